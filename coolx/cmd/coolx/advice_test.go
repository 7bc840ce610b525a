package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// openReadings are files, each with flags under which coolx refuses it or doubts its own reading.
var openReadings = []struct{ flags, content string }{
	{"", "0 1 2\n1 2 3\n"},
	{"", "0 1\n1 2\n0 2\n"},
	{"", "[[1, 2], [3, 4]]"},
	{"", "{(0, 1): 2}"},
	{"", "p edge 2 1\ne 1 2\n"},
	{"", "0,1,2\n1,2,3\n"},
	{"", "2\n0 1 2\n"},
	{"", "1\n2 1\n1 2 3\n"},
	{"", "2 1\n1 2 3\n"},
	{"", "2 1\n0 1 3\n"},
	{"", "2 2\n1 1 1\n1 2 3\n"},
	{"", "0,3,1\n3,0,2\n1,2,0\n"},
	{"", "# vartype=SPIN\np qubo 0 2 0 1\n0 1 1\n"},
	{"--format orlib", "2\n1 1\n1 1 4\n1 1\n1 1 7\n"},
	{"--maximize", "2 2\n1 1 1\n1 2 3\n"},
	{"--as qubo", "2 2\n1 1 1\n1 2 3\n"},
	{"--as qubo", "0 1\n1 2\n0 2\n"},
	{"--as qubo", "0 0 1\n0 1 2\n2 1 3\n"},
	{"--as qubo", ",a,b,c\n0,0,1,5\n1,1,2,5\n2,0,2,5\n"},
	{"--as qubo", "# vartype=SPIN\n0 1 1\n"},
	{"--as cut", "[[0, 1, 5], [1, 2, 3]]"},
	{"--as cut", "# vartype=BINARY\n0,1,1\n"},
	{"--as cut", "0,3,1\n3,0,2\n1,2,0\n"},
	{"--as cut", "3 2\n1 2\n1 3\n"},
	{"--as cut", "4 6\n1 2\n2 3\n3 4\n"},
	{"--as cut", "3 4 1\n1 2 1\n2 3 1\n1 3 1\n1 1 1\n"},
	{"--as cut", "0 1 1\n1 0 1\n1 2 5\n2 1 5\n"},
	{"--as qubo", "0\t1\t2\n1\t2\t2\n0\t2\t2\n1\t-2"},
	{"--as qubo", "0 1 2 5\n0 1 3 -1\n0 2 3 2\n1 2 3 7\n"},
	{"--as qubo", "0\t1\t2\t5\n0\t1\t3\t-1\n0\t2\t3\t2\n1\t2\t3\t7\n"},
	{"--as qubo", "6 3 1 0\n15 3 -1 0\n9 -3 2 0\n13 -3 -2 0\n"},
	{"--as ising", `{"variable_domain": "spin", "variable_ids": [0], "scale": 1, "offset": 0, "linear_terms": [], "quadratic_terms": []}`},
	{"--format csv", "%%MatrixMarket matrix coordinate real general\n2 2 1\n1 2 3\n"},
	{"--format csv", "\x93NUMPY\x01\x00\x3c\x00{'descr': '|u1', 'fortran_order': False, 'shape': (1, 1), }\n\x07"},
}

var advisedFlag = regexp.MustCompile(`--(as|format) (qubo|cut|ising-plus|ising|[a-z]{3,}\b)|--mirrored|--problem N`)

// An adviceTrail follows advice, and keeps every message that it meets.
type adviceTrail struct {
	*testing.T
	messages strings.Builder
}

func (a *adviceTrail) run(flags []string) (message string, advice []string, solved bool) {
	var stderr strings.Builder
	command := exec.Command("coolx", append([]string{"exact", "problem"}, flags...)...)
	command.Stderr = &stderr
	err := command.Run()
	a.messages.WriteString(stderr.String())
	advice = advisedFlag.FindAllString(stderr.String(), -1)
	advice = slices.DeleteFunc(advice, func(flag string) bool { return flag == "--as reads" }) // a sentence
	return stderr.String(), advice, err == nil
}

// follow adds each flag that a message names. That must settle the doubt. It may leave a second one:
// a layout that is settled may still need a meaning.
func (a *adviceTrail) follow(flags []string, rounds int) {
	message, advice, _ := a.run(flags)
	if len(advice) == 0 || rounds == 0 {
		a.Fatalf("with %q, the advice leads nowhere: %s", flags, message)
	}
	for _, flag := range advice {
		followed := slices.Concat(flags, strings.Fields(strings.Replace(flag, " N", " 1", 1)))
		next, more, solved := a.run(followed)
		if slices.Contains(more, flag) && strings.Contains(next, "guess:") || slices.Contains(more, flag) && !solved {
			a.Errorf("%q is advised again: %s", followed, next)
		} else if !solved || strings.Contains(next, "guess:") {
			a.follow(followed, rounds-1)
		}
	}
}

func TestTheAdviceOfEachMessageWorks(t *testing.T) {
	fragments := flagFragments(t, "../../formats")
	t.Chdir(t.TempDir())
	trail := &adviceTrail{T: t}
	for _, reading := range openReadings {
		write(t, "problem", reading.content)
		trail.follow(strings.Fields(reading.flags), 2)
	}
	for _, fragment := range fragments {
		if !strings.Contains(trail.messages.String(), fragment) {
			t.Errorf("no file draws the message with %q", fragment)
		}
	}
}

// flagFragments returns the fixed parts of a package's strings that name a flag.
func flagFragments(t *testing.T, folder string) (fragments []string) {
	paths, err := filepath.Glob(filepath.Join(folder, "*.go"))
	check(t, err)
	verb, flag := regexp.MustCompile(`%(\[\d\])?[a-z]`), regexp.MustCompile(`--[a-z]`)
	for _, path := range slices.DeleteFunc(paths, func(path string) bool { return strings.HasSuffix(path, "_test.go") }) {
		file, err := parser.ParseFile(token.NewFileSet(), path, nil, 0)
		check(t, err)
		for node := range ast.Preorder(file) {
			if literal, ok := node.(*ast.BasicLit); ok && literal.Kind == token.STRING {
				text, err := strconv.Unquote(literal.Value)
				check(t, err)
				fragments = append(fragments, verb.Split(text, -1)...)
			}
		}
	}
	fragments = slices.DeleteFunc(fragments, func(fragment string) bool { return !flag.MatchString(fragment) })
	if len(fragments) == 0 {
		t.Fatalf("no message in %s names a flag", folder)
	}
	return fragments
}
