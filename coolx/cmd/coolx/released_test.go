package main

import (
	"encoding/json"
	"flag"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/coolx-project/cool/coolx/internal/safetensors"
)

const releases = "../../testdata/releases"

var release = flag.String("release", "", "record the flags and keys as the release of this name")

// A surface is a set of lines, each naming something that a user's script may rely on.
type surface map[string]bool

func (s surface) add(words ...any) { s[strings.TrimSpace(fmt.Sprintln(words...))] = true }

func TestReleasedFlagsAndKeysAreKept(t *testing.T) {
	folder, err := filepath.Abs(releases)
	check(t, err)
	now := surface{}
	now.addFlags()
	now.addFieldKeys(t, "../..")
	now.addOutputKeys(t)
	if *release != "" {
		write(t, filepath.Join(folder, *release+".txt"), strings.Join(slices.Sorted(maps.Keys(now)), "\n")+"\n")
	}
	lists, _ := filepath.Glob(filepath.Join(folder, "*.txt"))
	if len(lists) == 0 {
		t.Fatal("no release is recorded")
	}
	for _, list := range lists {
		for line := range strings.Lines(read(t, list)) {
			if line = strings.TrimSpace(line); !now[line] {
				t.Errorf("%s promises what is gone: %s", filepath.Base(list), line)
			}
		}
	}
}

func (s surface) addFlags() {
	for _, command := range rootCommand().Commands() {
		command.Flags().VisitAll(func(f *pflag.Flag) {
			if f.NoOptDefVal == "" {
				s.add("flag", command.Name(), "--"+f.Name, "VALUE")
			} else {
				s.add("flag", command.Name(), "--"+f.Name)
			}
		})
	}
}

// addFieldKeys lists the JSON and TOML keys of every exported struct, which apidiff does not compare.
func (s surface) addFieldKeys(t *testing.T, library string) {
	check(t, filepath.WalkDir(library, func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil:
			return err
		case slices.Contains([]string{"internal", "testdata", "cmd"}, entry.Name()):
			return filepath.SkipDir
		case !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go"):
			return nil
		}
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
		if err != nil {
			return err
		}
		for node := range ast.Preorder(file) {
			if spec, ok := node.(*ast.TypeSpec); ok && spec.Name.IsExported() {
				s.addTags(file.Name.Name, spec)
			}
		}
		return nil
	}))
}

func (s surface) addTags(pkg string, spec *ast.TypeSpec) {
	for node := range ast.Preorder(spec) {
		field, ok := node.(*ast.Field)
		if !ok || field.Tag == nil {
			continue
		}
		for _, format := range []string{"json", "toml"} {
			key, _, _ := strings.Cut(reflect.StructTag(strings.Trim(field.Tag.Value, "`")).Get(format), ",")
			if key != "" && key != "-" {
				s.add(format, pkg+"."+spec.Name.Name, key)
			}
		}
	}
}

// addOutputKeys runs each command, and lists the keys of what it prints and writes.
func (s surface) addOutputKeys(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "triangle", triangle)
	write(t, "plan.toml", "[[grid]]\nproblems = ['wsc']\nschedules = ['linear:1:2']\nruns = 1\n")
	for _, arguments := range [][]string{
		tinyTraining("--episodes", "8", "--out", "agent", "--history", "history.csv"),
		tinyTraining("--dry-run"),
		strings.Fields("eval --problem wsc --agent agent --runs 1 --save evaluation.json --traces traces.csv"),
		strings.Fields("solve triangle --format maxcut --target 5"),
		strings.Fields("exact triangle --format maxcut"),
		strings.Fields("schedule triangle --format maxcut --out betas"),
		strings.Fields("dos --size 2 --out dos.csv"),
		strings.Fields("sweep plan.toml --folder sweep"),
	} {
		name := arguments[0]
		if slices.Contains(arguments, "--dry-run") {
			name += " --dry-run"
		}
		s.addJSONKeys(t, "output "+name+" ", output(t, "coolx", append(arguments, "--json")...))
	}
	s.addJSONKeys(t, "file evaluation ", read(t, "evaluation.json"))
	for _, table := range []string{"history.csv", "traces.csv", "sweep/results.csv"} {
		header, _, _ := strings.Cut(read(t, table), "\n")
		for column := range strings.SplitSeq(header, ",") {
			s.add("column", table, column)
		}
	}
	agent, err := safetensors.Parse([]byte(read(t, "agent")))
	check(t, err)
	for key := range agent.Metadata {
		s.add("file agent", key)
	}
}

func (s surface) addJSONKeys(t *testing.T, prefix, text string) {
	var walk func(prefix string, value any)
	walk = func(prefix string, value any) {
		switch value := value.(type) {
		case []any:
			for _, element := range value {
				walk(prefix, element)
			}
		case map[string]any:
			for key, element := range value {
				s.add(prefix + key)
				walk(prefix+key+".", element)
			}
		}
	}
	var value any
	check(t, json.Unmarshal([]byte(text), &value))
	walk(prefix, value)
}

// The folder holds results of a training, an agent and a schedule, as release 643430f wrote them.
func TestSweepFolderOfFirstReleaseIsFinished(t *testing.T) {
	folder := t.TempDir()
	check(t, os.CopyFS(folder, os.DirFS(filepath.Join(releases, "643430f-sweep"))))
	t.Chdir(folder)
	table := read(t, "plan.results/results.csv")
	check(t, os.Remove("plan.results/results.csv"))
	report := output(t, "coolx", "sweep", "plan.toml", "--json")
	wantText(t, report, `"done":5,`)
	wantText(t, report, `"started":0,`)
	if again := read(t, "plan.results/results.csv"); again != table {
		t.Errorf("the table was\n%s\nand is\n%s", table, again)
	}
}
