package main

import (
	"io"
	"os"
	"slices"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"
)

// namesNoFile lists the flags that take any text and still name no file.
var namesNoFile = []string{"train --preset", "train --backend", "train --knobs"}

// A flag that accepts a path must have told the guard what it does with it.
func TestEveryFlagThatTakesAPathDeclaresItsUse(t *testing.T) {
	t.Chdir(t.TempDir())
	const path = "./some.file"
	write(t, path, triangle)
	for _, command := range rootCommand().Commands() {
		command.Flags().VisitAll(func(flag *pflag.Flag) {
			name := command.Name() + " --" + flag.Name
			if flag.Value.Set(path) != nil || slices.Contains(namesNoFile, name) {
				return
			}
			value, declared := flag.Value.(*nameValue)
			if !declared || !slices.ContainsFunc(value.paths(), func(p usedPath) bool { return p.use != noFile }) {
				t.Errorf("%s takes a path: add it with nameFlag or pathsFlag, as one that reads or writes", name)
			}
		})
	}
}

func TestNoOutputOfAnyCommandReplacesAnotherOfItsFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "precious", triangle)
	check(t, os.Link("precious", "alias"))
	pairs := 0
	for _, command := range rootCommand().Commands() {
		uses := declaredUses(command, "precious")
		for out := range uses {
			for other, use := range uses {
				if uses[out] != writes || other == out || use == continues && out == "--out" {
					continue
				}
				for _, spelling := range []string{"precious", "alias", "new/../precious"} {
					args := []string{command.Name(), out, spelling, other, "precious"}
					if _, takesFile := uses["--"]; other != "--" && takesFile {
						args = append(args, "problem")
					}
					wantText(t, runWithoutRequiredFlags(args), "two purposes")
				}
				pairs++
			}
		}
	}
	if entries, _ := os.ReadDir("."); pairs < 20 || len(entries) != 2 || read(t, "precious") != triangle {
		t.Errorf("%d pairs of flags left %v, and %q", pairs, entries, read(t, "precious"))
	}
}

// declaredUses gives the use of each flag that stands for the path it is given. "--" is the argument.
func declaredUses(command *cobra.Command, path string) map[string]use {
	uses := map[string]use{}
	if command.ValidateArgs(nil) != nil {
		uses["--"] = reads
	}
	command.Flags().VisitAll(func(flag *pflag.Flag) {
		if value, ok := flag.Value.(*nameValue); ok && value.Set(path) == nil {
			for _, p := range value.paths() {
				if p.path == path && p.use != noFile {
					uses["--"+flag.Name] = p.use
				}
			}
		}
	})
	return uses
}

func runWithoutRequiredFlags(args []string) (message string) {
	root := rootCommand()
	for _, command := range root.Commands() {
		command.Flags().VisitAll(func(flag *pflag.Flag) { flag.Annotations = nil })
	}
	root.SetArgs(args)
	root.SetOut(io.Discard)
	if err := root.Execute(); err != nil {
		return err.Error()
	}
	return ""
}
