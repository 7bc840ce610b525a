package formats

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// A fileCase is a row of testdata/cases/INDEX.tsv: a file as people make it, its flags and its optimum,
// or words of its refusal.
type fileCase struct{ file, flags, right, refusal string }

func (c fileCase) content(t tester) []byte {
	content, err := os.ReadFile(filepath.Join("testdata", "cases", c.file))
	if err != nil {
		t.Fatalf("%v", err)
	}
	return content
}

func readCases(t tester) (cases []fileCase) {
	for line := range strings.Lines(string(fileCase{file: "INDEX.tsv"}.content(t))) {
		cells := strings.Split(strings.TrimRight(line, "\r\n"), "\t")
		cases = append(cases, fileCase{cells[0], cells[1], cells[2], cells[3]})
	}
	return cases[1:]
}

func optionsOf(flags string) (options Options) {
	for flag := range strings.SplitSeq(flags, "--") {
		switch name, value, _ := strings.Cut(strings.TrimSpace(flag), " "); name {
		case "as":
			options.As = Meaning(value)
		case "format":
			options.Format = Format(value)
		case "mirrored":
			options.Mirrored = true
		}
	}
	return options
}

func optimumOf(t tester, p *Problem) float64 { return objectiveOf(t, p, groundState(t, p.Model())) }

func TestEveryCaseHasItsOptimumOrIsRefused(t *testing.T) {
	for _, c := range readCases(t) {
		t.Run(c.file+c.flags, func(t *testing.T) {
			options := optionsOf(c.flags)
			contents := map[string][]byte{c.file: c.content(t), c.file + ".gz": []byte(gzipped(string(c.content(t))))}
			if filepath.Ext(c.file) == ".xz" {
				delete(contents, c.file+".gz")
			}
			if filepath.Ext(c.file) != ".sparse" && c.file != "first-edge-like-counts.edgelist" { // nothing else needs its name
				contents[""] = c.content(t)
			}
			for name, content := range contents {
				options.Name = name
				p, err := Read(bytes.NewReader(content), options)
				if c.refusal != "" {
					wantError(t, err, c.refusal)
					continue
				}
				if err != nil {
					t.Fatal(err)
				}
				want, _ := strconv.ParseFloat(c.right, 64)
				if got := optimumOf(t, p); math.Abs(got-want) > 1e-9 || isInDoubt(p) != (c.file == "header-counts-twice.col") {
					t.Errorf("%v has the optimum %v, want %v", p, got, want)
				}
			}
		})
	}
}

func isInDoubt(p *Problem) bool { return p.Doubts() != nil }

func TestPublishedFoldersHaveTheirOptima(t *testing.T) {
	for folder, want := range map[string]map[string]float64{
		"gs-energies":  {"planted_N_10_inst_1.txt": -3172, "planted_N_10_inst_2.txt": -2172, "planted_N_10_inst_10.txt": -2812},
		"sol-files":    {"00.txt": -10.75, "01.txt": -9.125, "02.txt": -7.5},
		"groundstates": {"001.txt": -8.48, "002.txt": -6.74, "003.txt": -9.56},
	} {
		dir := filepath.Join("testdata", "folders", folder)
		instances, err := ReadInstancesWith(dir, Options{As: AsIsingPlus})
		if err != nil || len(instances) != len(want) {
			t.Fatalf("%s: %d instances, %v", folder, len(instances), err)
		}
		for _, instance := range instances {
			lowest := energyOf(t, instance.Model, groundState(t, instance.Model))
			if !instance.Solved || instance.GroundEnergy != want[instance.Name] || math.Abs(lowest-instance.GroundEnergy) > 1e-9 || instance.Doubts != nil {
				t.Errorf("%+v has the lowest energy %v", instance, lowest)
			}
			path := filepath.Join(dir, instance.Name)
			if alone, err := ReadInstancesWith(path, Options{As: AsIsingPlus}); err != nil || alone[0].GroundEnergy != instance.GroundEnergy {
				t.Errorf("%s alone is %+v, %v", path, alone, err)
			}
			if negated, err := ReadInstancesWith(path, Options{As: AsIsing}); err != nil || negated[0].Solved || len(negated[0].Doubts) != 1 {
				t.Errorf("%s in the other sign is %+v, %v", path, negated, err)
			}
		}
	}
}

func TestTheLowestOfSeveralListsCounts(t *testing.T) {
	dir := folderWith(t, map[string]string{
		"001.txt": "1 2 3\n2 3 1\n", "001_J.mat": "", "max_energy.txt": "001.txt : 4\n",
		"groundstates_a.txt": "001.txt : -4 1 0 1\n002.txt : -9\n", "groundstates_b.txt": "001.txt: -2\n",
	})
	if got := describe(t, dir, Options{As: AsIsingPlus}); got != "001.txt 3 -4 []" {
		t.Errorf("got %s", got)
	}
}
