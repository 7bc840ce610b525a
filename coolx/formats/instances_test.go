package formats

import (
	"fmt"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/coolx-project/cool/coolx/ising"
)

// describe gives each instance as "name spins ground-energy start".
func describe(t *testing.T, dir string, options Options) string {
	t.Helper()
	instances, err := ReadInstancesWith(dir, options)
	if err != nil {
		t.Fatal(err)
	}
	var lines []string
	for _, instance := range instances {
		ground := "?"
		if instance.Solved {
			ground = fmt.Sprint(instance.GroundEnergy)
		}
		if instance.Reading == "" {
			t.Errorf("%s has no reading", instance.Name)
		}
		lines = append(lines, fmt.Sprint(instance.Name, " ", instance.Model.Spins(), " ", ground, " ", instance.Start))
	}
	return strings.Join(lines, "; ")
}

var userFiles = map[string]string{
	"cut":           "3 3\n1 2 1\n2 3 1\n1 3 1\n",
	"edges.csv.gz":  gzipped("0,1,1.5\n"),
	"one/latfile":   "2\n0 1 3\n",
	"set":           "2\n1 1\n1 1 5\n2 1\n1 2 3\n",
	"README.md":     "Notes",
	".DS_Store":     "\x00",
	"cut~":          "a backup",
	"__MACOSX/._it": "\x00",
}

func userFolder(t *testing.T, more map[string]string) string {
	files := maps.Clone(userFiles)
	maps.Copy(files, more)
	return folderWith(t, files)
}

func TestAUsersFolder(t *testing.T) {
	for _, c := range []struct {
		more map[string]string
		want string
	}{
		{nil, "cut 3 ? []; edges.csv.gz 2 ? []; one 2 ? []; set#1 1 ? []; set#2 2 ? []"},
		{map[string]string{optimaFile: "name,value\ncut,2\nedges.csv.gz,-1.5\none,-3\nset#1,\nset#2,6\n"},
			"cut 3 -2 []; edges.csv.gz 2 -1.5 []; one 2 -3 []; set#1 1 ? []; set#2 2 -6 []"},
		{map[string]string{optimaFile: utf16LE("edges.csv.gz;−1,5\r\n"), "one/gs_energy": "-1.5", "one/latinit": "-1\n1.0\n"},
			"cut 3 ? []; edges.csv.gz 2 -1.5 []; one 2 -3 [-1 1]; set#1 1 ? []; set#2 2 ? []"},
	} {
		if got := describe(t, userFolder(t, c.more), Options{}); got != c.want {
			t.Errorf("with %q:\ngot  %s\nwant %s", c.more, got, c.want)
		}
	}
}

func TestOptionsApplyToEveryFileOfAFolder(t *testing.T) {
	dir := folderWith(t, map[string]string{"q": matrixSample, optimaFile: "q 8\n"})
	_, err := ReadInstances(dir)
	wantError(t, err, ErrAmbiguous.Error(), filepath.Join(dir, "q"))
	if got := describe(t, dir, Options{Format: MQLib}); got != "q 3 -8 []" {
		t.Errorf("got %s", got)
	}
	dir = folderWith(t, map[string]string{"set": userFiles["set"], optimaFile: "set#1,5\nset#2,6\n"})
	if got := describe(t, dir, Options{Problem: 2}); got != "set#2 2 -6 []" {
		t.Errorf("got %s", got)
	}
}

func TestABadFolderIsRefused(t *testing.T) {
	for want, more := range map[string]map[string]string{
		"notes.txt: line 1":                       {"notes.txt": "Some prose"},
		"neither a problem file nor a folder":     {"deep/er/latfile": "1\n"},
		`line 1: the folder has no instance name`: {optimaFile: "cutt,2\n"},
		`line 2: a second optimum for "cut"`:      {optimaFile: "cut,2\ncut,2\n"},
		`optima.csv: line 1: "two" is not a`:      {optimaFile: "cut,two\n"},
		`line 1: expected "name,value"`:           {optimaFile: "cut,2,3\n"},
		"gs_energy: the file is empty":            {"one/gs_energy": ""},
		"gs_energy: line 2: expected one number":  {"one/gs_energy": "1\n2\n"},
		"overflows the total energy":              {"one/gs_energy": "1e308"},
	} {
		_, err := ReadInstances(userFolder(t, more))
		wantError(t, err, want)
	}
	dir := folderWith(t, map[string]string{"README": ""})
	for name, want := range map[string]string{"": "holds no instances", "README": "README", "missing": "missing"} {
		_, err := ReadInstances(filepath.Join(dir, name))
		wantError(t, err, want)
	}
}

func TestOnlyThePublishedClustersMayHaveTooLongAStart(t *testing.T) {
	wsc := ising.WeakStrongClusters()
	var latfile strings.Builder
	if err := Write(&latfile, FromModel(wsc.Model), Latfile); err != nil {
		t.Fatal(err)
	}
	readWith := func(latfile string, entries int) ([]ising.Instance, error) {
		return ReadInstances(folderWith(t, map[string]string{"latfile": latfile, "latinit": strings.Repeat("1\n", entries)}))
	}
	got, err := readWith(latfile.String(), 64)
	if err != nil || !slices.Equal(got[0].Start, wsc.Start) || !strings.Contains(got[0].Reading, "latinit has 64 entries") {
		t.Errorf("got %v, %v", got, err)
	}
	if got, err = readWith(latfile.String(), 16); err != nil || got[0].Start.Magnetisation() != 16 {
		t.Errorf("got %v, %v", got, err)
	}
	_, err = readWith(latfile.String(), 17)
	wantError(t, err, "17 entries for 16 spins")
	_, err = readWith(strings.Replace(latfile.String(), "0.44", "0.45", 1), 64)
	wantError(t, err, "64 entries for 16 spins")
}
