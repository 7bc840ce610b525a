package main

import (
	"maps"
	"testing"

	"github.com/coolx-project/cool/coolx/formats"
	"github.com/coolx-project/cool/coolx/ising"
)

func TestValuesAsSpreadsheetsSaveThem(t *testing.T) {
	t.Chdir(t.TempDir())
	problem, err := formats.Ising(formats.Terms{Labels: []string{"0", "Zoë", "2"}})
	check(t, err)
	for _, text := range []string{
		"Zoë,-1\n2,1\n", "Zoe\u0308 -1\n2.0 +1\n", "Spin\tWert\r\nZoë\t−1\r\n2\t1\r\n", "sep=;\nlabel;value\nZoë;-1,0\n2;1,0\n",
		"My start\n\nvalue,label,why\n-1,Zoë,given\n,,\n1,2,\n", ",0\nZoë,-1\n2,1\n", ",spin,s\n0,Zoë,-1\n1,2,1\n",
		"# fixed\n\"Zoë\", \"-1\" # down\n2,1,\n", "\xff\xfeZ\x00o\x00\xeb\x00,\x00-\x001\x00\n\x002\x00,\x001\x00",
	} {
		write(t, "values", text)
		if got, err := readAssignments("values", problem); err != nil || !maps.Equal(got, map[int]int{1: -1, 2: 1}) {
			t.Errorf("%q reads as %v, %v", text, got, err)
		}
	}
	for _, text := range []string{"Zoë,l\n2,1\n", "Zoe,-1\n2,1\n", "Zoë\n2,1\n", "1\n-1\n1\n", "label,value\n2,\n", ""} {
		write(t, "values", text)
		if got, err := readAssignments("values", problem); err == nil {
			t.Errorf("%q reads as %v", text, got)
		}
	}
}

func TestEveryLabelOfAnAnswerIsFoundAgain(t *testing.T) {
	t.Chdir(t.TempDir())
	labels := []string{"#1", "label", "a b", " a  b", "two\nlines", "", "x;y", `say "a"`, "(0, 1)", "{}", "3.0", "3", "a # b"}
	problem, err := formats.Ising(formats.Terms{Labels: labels})
	check(t, err)
	state, want := make(ising.State, len(labels)), map[int]int{}
	for i := range state {
		state[i] = int8(i%2*2 - 1)
		want[i] = int(state[i])
	}
	for _, path := range []string{"answer.csv", "answer.json"} {
		check(t, formats.WriteAnswerFile(path, problem, state))
		if got, err := readAssignments(path, problem); err != nil || !maps.Equal(got, want) {
			t.Errorf("%s reads as %v, %v", path, got, err)
		}
	}
}
