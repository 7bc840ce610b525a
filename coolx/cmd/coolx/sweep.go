package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/coolx-project/cool/coolx/formats"
	"github.com/coolx-project/cool/coolx/outside"
	"github.com/coolx-project/cool/coolx/sweep"
)

type sweeping struct {
	folder                    string
	options                   sweep.Options
	task                      int
	slurm, wait, status, json bool
}

func sweepCommand() *cobra.Command {
	s := sweeping{task: -1}
	command := &cobra.Command{
		Use:   "sweep FILE",
		Short: "Train and evaluate a grid of problems, settings and seeds, here or on Slurm",
		Long: "Train and evaluate the grids of a TOML file, and gather the results in one CSV file.\n" +
			"Running it again does only what is missing. A small file:\n\n" +
			"  [[grid]]\n  problems = [\"glass:4\", \"glass:6\"]\n  seeds = [1, 2, 3]\n" +
			"  settings = { episodes = 1000, clip = [0.1, 0.2] }",
		Args: oneFile,
		RunE: action(s.run),
	}
	command.Flags().BoolVar(&s.slurm, "slurm", false, "submit the jobs as a Slurm job array, and return at once")
	command.Flags().BoolVar(&s.wait, "wait", false, "with --slurm: return when the jobs have ended")
	command.Flags().BoolVar(&s.status, "status", false, "start nothing: list the state of each point, and write the table")
	pathsFlag(command, &s.folder, "folder", "DIR", "folder for the results (default the file's own choice, or NAME.results beside it)",
		func() []usedPath { return s.paths(command.Flags().Arg(0)) })
	threadsFlag(command, &s.options.Threads)
	jsonFlag(command, &s.json)
	countFlag(command, &s.task, "task", 0, "run one task of a job array's record")
	cobra.CheckErr(command.Flags().MarkHidden("task"))
	return command
}

// paths sets the table against all that the plan reads. The other results are named by hashes.
func (s *sweeping) paths(file string) []usedPath {
	plan, _ := sweep.Load(file) // run reports the error
	folder, base := cmp.Or(s.folder, plan.Folder), filepath.Dir(file)
	if folder == "" {
		return nil
	}
	var paths []usedPath
	for _, grid := range plan.Grids {
		for _, name := range grid.Problems {
			paths = append(paths, problemPaths(base, name, formats.Options{})...)
		}
		for _, path := range (outside.Command{Line: grid.AnnealerCommand, Folder: base}).Files() {
			paths = append(paths, usedPath{path: path, use: reads})
		}
		for _, name := range slices.Concat(grid.Schedules, grid.Agents) {
			paths = append(paths, usedPath{path: within(base, name), use: reads})
		}
	}
	for i := range paths {
		paths[i].by = file
	}
	return append(paths, usedPath{filepath.Join(folder, "results.csv"), writes, "the table of results"})
}

func (s *sweeping) run(ctx context.Context, args []string) error {
	var bar progress
	s.options.Warn = func(err error) {
		bar.clear()
		fmt.Fprintln(os.Stderr, "coolx: warning:", oneLine(err.Error()))
	}
	if s.task >= 0 {
		s.options.Progress = taskLog()
		return sweep.RunTask(ctx, args[0], s.task, s.options)
	}
	if s.wait && !s.slurm {
		return misuse{errors.New("--wait needs --slurm")}
	}
	plan, err := sweep.Load(args[0])
	if err != nil {
		return err
	}
	if s.folder != "" {
		plan.Folder = s.folder
	}
	s.options.Progress = func(p sweep.Progress) {
		description := "results"
		if len(p.History) > 0 {
			description += fmt.Sprintf("; %s at %d episodes", p.Point.Problem, p.History[len(p.History)-1].Episodes)
		}
		bar.show(p.Done, p.Total, description)
	}
	results, err := s.work(ctx, plan)
	bar.clear()
	switch {
	case errors.Is(err, context.Canceled) && s.slurm:
		return fmt.Errorf("%w; the jobs in Slurm's queue go on", err)
	case errors.Is(err, context.Canceled):
		return fmt.Errorf("%w; the same command resumes", err)
	case results == nil:
		return err
	case err != nil:
		return fmt.Errorf("%w (%v)", err, results)
	}
	return show(newSweepReport(results, s.status), s.json)
}

func (s *sweeping) work(ctx context.Context, plan sweep.Plan) (results *sweep.Results, err error) {
	switch {
	case !s.slurm && s.status:
		return sweep.Gather(plan)
	case !s.slurm:
		return sweep.Run(ctx, plan, s.options)
	case s.status:
		results, err = sweep.Status(ctx, plan)
	default:
		if s.options.Program, err = os.Executable(); err == nil {
			results, err = sweep.Submit(ctx, plan, s.options)
		}
	}
	if err != nil || !s.wait {
		return results, err
	}
	final, err := sweep.Wait(ctx, plan, s.options)
	if final != nil {
		final.Started = results.Started
	}
	return final, err
}

// taskLog prints a training's first update, then one a minute, and each result.
func taskLog() func(sweep.Progress) {
	var printed time.Time
	return func(p sweep.Progress) {
		switch {
		case len(p.History) > 0 && time.Since(printed) > time.Minute:
			last := p.History[len(p.History)-1]
			fmt.Printf("%v: %d %s\n", p.Point, last.Episodes, describeUpdate(last))
			printed = time.Now()
		case len(p.History) == 0 && p.Point.Problem != "":
			fmt.Printf("%v: done\n", p.Point)
		}
	}
}

type sweepReport struct {
	Done    int    `json:"done"`
	Queued  int    `json:"queued"`
	Missing int    `json:"missing"`
	Started int    `json:"started"`
	Table   string `json:"table"`

	results *sweep.Results
	listing bool
}

func newSweepReport(r *sweep.Results, listing bool) sweepReport {
	return sweepReport{r.Count(sweep.Done), r.Count(sweep.Queued), r.Count(sweep.Missing), r.Started, r.Table, r, listing}
}

func (r sweepReport) String() string {
	if !r.listing {
		return fmt.Sprintf("%s: %v; jobs started: %d", r.Table, r.results, r.Started)
	}
	var text strings.Builder
	for _, row := range r.results.Rows {
		fmt.Fprintf(&text, "%-8s %v", row.State, row.Point)
		if row.Evaluation != nil {
			fmt.Fprint(&text, ": ", row.Evaluation)
		} else if !missing(row.Log) {
			fmt.Fprint(&text, ": see ", row.Log)
		}
		text.WriteString("\n")
	}
	return fmt.Sprintf("%s%s: %v", &text, r.Table, r.results)
}
