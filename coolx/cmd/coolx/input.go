package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"regexp"
	"strings"

	"github.com/spf13/cobra"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/formats"
	"github.com/coolx-project/cool/coolx/internal/doubt"
	"github.com/coolx-project/cool/coolx/internal/generate"
)

func readingFlags(command *cobra.Command, options *formats.Options) {
	names := strings.ReplaceAll(strings.Trim(fmt.Sprint(formats.Formats()), "[]"), " ", ", ")
	formatFlag(command, &options.Format, "format", "format of a problem file (default: detect it): "+names)
	command.Flags().Var(&value{"MEANING", "", func(text string) (err error) {
		options.As, err = formats.ParseMeaning(text)
		return err
	}}, "as", "what a list or a matrix means: qubo, cut, ising (min −ΣJss − Σhs) or ising-plus (min ΣJss + Σhs)")
	command.Flags().BoolVar(&options.Mirrored, "mirrored", false, "a list gives each pair in both orders: count it as if given once")
	command.Flags().BoolVar(&options.Maximize, "maximize", false, "maximise a file's objective where its format would minimise it")
}

// problemFlags name the instances to train or evaluate on.
type problemFlags struct {
	name    string
	options formats.Options
}

func (p *problemFlags) addTo(command *cobra.Command) {
	pathsFlag(command, &p.name, "problem", "P", "a problem file, a folder of them, a mixture A+B, or a family: wsc, ferro:L, glass:L, pmj:L, cubic:L, sk:N,\n"+
		"or with N or LOW-HIGH variables "+strings.Join(generate.Names(), ":N, ")+":N",
		func() []usedPath { return problemPaths("", p.name, p.options) })
	readingFlags(command, &p.options)
	require(command, "problem")
}

var (
	familyName   = regexp.MustCompile(`^(ferro|glass|pmj|cubic|sk|` + strings.Join(generate.Names(), "|") + `):[^/\\]*$`)
	scheduleName = regexp.MustCompile(`^(linear|geometric|reciprocal|natural):`)
)

// open warns if the reading of the files is in doubt.
func (p *problemFlags) open(ctx context.Context) (*coolx.Problem, error) {
	problem, err := p.openQuietly(ctx)
	if err != nil {
		return nil, err
	}
	if missing(p.name) { // a family, whose instances would have to be made first
		return problem, nil
	}
	instances, err := abandonable(ctx, problem.Instances)
	if err != nil {
		return nil, err
	}
	if doubts := doubt.Among(instances); doubts != "" {
		fmt.Fprintln(os.Stderr, doubts)
	}
	return problem, nil
}

func (p *problemFlags) openQuietly(ctx context.Context) (*coolx.Problem, error) {
	return abandonable(ctx, func() (*coolx.Problem, error) {
		if p.options == (formats.Options{}) {
			problem, err := coolx.OpenProblem(p.name)
			if err != nil && familyName.MatchString(p.name) {
				return nil, misuse{err}
			}
			return problem, withHint(err)
		}
		if missing(p.name) {
			return nil, misuse{fmt.Errorf("--format, --as, --mirrored and --maximize are for problem files, and there is no folder or file %q", p.name)}
		}
		instances, err := formats.ReadInstancesWith(p.name, p.options)
		if err != nil {
			return nil, withHint(err)
		}
		return coolx.NewProblem(p.name, instances...)
	})
}

// fileFlags say how to read one problem file.
type fileFlags struct{ options formats.Options }

func (f *fileFlags) addTo(command *cobra.Command) {
	readingFlags(command, &f.options)
	countFlag(command, &f.options.Problem, "problem", 1, "which problem to take from a file that holds several, counted from 1")
}

// read takes "-" for standard input, and tells the user how the file was understood.
func (f *fileFlags) read(ctx context.Context, path string) (*formats.Problem, error) {
	problem, err := abandonable(ctx, func() (*formats.Problem, error) {
		if path != "-" {
			return formats.ReadFile(path, f.options)
		}
		f.options.Name = "standard input"
		return formats.Read(os.Stdin, f.options)
	})
	if err != nil {
		return nil, withHint(err)
	}
	fmt.Fprintln(os.Stderr, problem)
	return problem, nil
}

func withHint(err error) error {
	if errors.Is(err, formats.ErrSeveralProblems) {
		return fmt.Errorf("%w; use --problem N", err)
	}
	return err
}

func openSchedule(annealer anneal.Annealer, name string) (coolx.Policy, error) {
	schedule, notes, err := coolx.OpenScheduleFor(annealer, name)
	printNotes(name, notes)
	if err != nil && scheduleName.MatchString(name) {
		err = misuse{err}
	}
	return schedule, err
}

// printNotes tells what was assumed of a file, or passed over in it.
func printNotes(path string, notes []string) {
	if len(notes) > 0 {
		fmt.Fprintf(os.Stderr, "%s: %s\n", path, strings.Join(notes, "; "))
	}
}

func missing(path string) bool {
	_, err := os.Stat(path)
	return errors.Is(err, fs.ErrNotExist)
}
