package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/coolx-project/cool/coolx/formats"
	"github.com/coolx-project/cool/coolx/internal/atomicfile"
)

// A use is what a command does with a file or a folder.
type use int

const (
	noFile use = iota
	reads
	continues // reads, and --out may then replace it, so that the same command goes on from its result
	writes
)

// A usedPath is a file or a folder that a command is about to use.
type usedPath struct {
	path string
	use  use
	by   string // the flag or argument, as the user knows it
}

// A nameValue is a flag that takes any text, and so has to say which files that text stands for.
type nameValue struct {
	value
	paths func() []usedPath
}

// nameFlag adds a flag whose text is one name.
func nameFlag(command *cobra.Command, target *string, use use, name, placeholder, help string) {
	pathsFlag(command, target, name, placeholder, help, func() []usedPath { return []usedPath{{path: *target, use: use}} })
}

// pathsFlag adds a flag that stands for other files than its text, or for some even when it is not given.
// It refuses the empty text that an unset shell variable leaves.
func pathsFlag(command *cobra.Command, target *string, name, placeholder, help string, paths func() []usedPath) {
	command.Flags().Var(&nameValue{value{placeholder, "", func(text string) error {
		if *target = text; text == "" {
			return errors.New("it is empty")
		}
		return nil
	}}, paths}, name, help)
}

// guardFiles makes a command check, before any work, all that it will write against all that it reads.
func guardFiles(command *cobra.Command) {
	run := command.RunE
	check := action(func(_ context.Context, args []string) error { return checkPaths(usedPaths(command, args)) })
	command.RunE = func(command *cobra.Command, args []string) error {
		if err := check(command, args); err != nil {
			return err
		}
		return run(command, args)
	}
}

func usedPaths(command *cobra.Command, args []string) (paths []usedPath) {
	for _, arg := range args {
		paths = append(paths, usedPath{arg, reads, "FILE"})
	}
	command.Flags().VisitAll(func(flag *pflag.Flag) {
		if name, ok := flag.Value.(*nameValue); ok {
			for _, p := range name.paths() {
				p.by = cmp.Or(p.by, "--"+flag.Name)
				paths = append(paths, p)
			}
		}
	})
	return slices.DeleteFunc(paths, func(p usedPath) bool { return p.path == "" || p.use == noFile })
}

func checkPaths(paths []usedPath) error {
	outputs := slices.DeleteFunc(slices.Clone(paths), func(p usedPath) bool { return p.use != writes })
	for _, out := range outputs {
		if err := atomicfile.CheckWritable(out.path); err != nil {
			return err
		}
		for _, other := range paths {
			if other != out && out.destroys(other) {
				return misuse{fmt.Errorf("%s is named for two purposes: %s would overwrite a file of %s", out.path, out.by, other.by)}
			}
		}
	}
	for _, out := range outputs {
		for _, in := range paths {
			if in.use == reads && out.joins(in.path) {
				fmt.Fprintf(os.Stderr, "warning: %s lies in the folder of %s, where the next command will take it for a problem\n", out.path, in.by)
			}
		}
	}
	return nil
}

// destroys says whether writing out would replace what other stands for.
func (out usedPath) destroys(other usedPath) bool {
	target := atomicfile.Resolve(out.path)
	if other.use == writes {
		second := atomicfile.Resolve(other.path)
		return target == second || isInside(second, target) || sameFile(target, second)
	}
	if other.use == continues && out.by == "--out" {
		return false
	}
	old, err := os.Stat(target)
	if err != nil || !old.Mode().IsRegular() {
		return false
	}
	if other.path == "-" {
		if piped, err := os.Stdin.Stat(); err == nil && os.SameFile(old, piped) {
			return true
		}
	}
	return slices.ContainsFunc(filesRead(other.path), func(path string) bool { return sameFile(target, path) })
}

// joins says whether out would become one of the problems in a folder.
func (out usedPath) joins(folder string) bool {
	target, folder := atomicfile.Resolve(out.path), atomicfile.Resolve(folder)
	return isInside(target, folder) && !isInstanceFolder(folder) && !strings.HasPrefix(target[len(folder)+1:], ".")
}

// filesRead lists the files behind a path, which may be a folder of problems.
func filesRead(path string) []string {
	files := instanceFiles(path)
	if isInstanceFolder(path) {
		return files
	}
	entries, _ := os.ReadDir(path) // a file has none
	for _, entry := range entries {
		if !strings.HasPrefix(entry.Name(), ".") {
			files = append(files, instanceFiles(filepath.Join(path, entry.Name()))...)
		}
	}
	return files
}

// instanceFiles lists one problem file, or those of an instance folder of the paper.
func instanceFiles(path string) []string {
	if !isInstanceFolder(path) {
		return []string{path}
	}
	var files []string
	for _, name := range []string{"latfile", "gs_energy", "latinit", "optima.csv"} {
		files = append(files, filepath.Join(path, name))
	}
	return files
}

func isInstanceFolder(path string) bool {
	_, err := os.Stat(filepath.Join(path, "latfile"))
	return err == nil
}

func isInside(path, folder string) bool {
	return strings.HasPrefix(path, folder+string(filepath.Separator))
}

// sameFile says whether two paths lead to the same existing file.
func sameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// fixedFamily matches the families whose names are never taken for a path.
var fixedFamily = regexp.MustCompile(`^(wsc$|(ferro|glass|pmj|cubic|sk):)`)

// problemPaths lists what the name of a problem stands for: a file with the optima beside it, a folder,
// or the parts of a mixture. Relative paths start at base.
func problemPaths(base, name string, options formats.Options) (paths []usedPath) {
	parts := []string{name}
	if missing(within(base, name)) {
		parts = strings.Split(name, "+")
	}
	for _, part := range parts {
		path := within(base, part)
		info, err := os.Stat(path)
		if err != nil || part == "" || options == (formats.Options{}) && fixedFamily.MatchString(part) {
			continue
		}
		paths = append(paths, usedPath{path: path, use: reads})
		if !info.IsDir() {
			for _, side := range formats.SideFiles(path) {
				paths = append(paths, usedPath{path: side, use: reads})
			}
		}
	}
	return paths
}

func within(base, path string) string {
	if base == "" || filepath.IsAbs(path) {
		return path
	}
	return filepath.Join(base, path)
}
