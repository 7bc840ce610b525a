package formats

import (
	"bytes"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
)

// A fileCase is a row of testdata/cases/INDEX.tsv: a file as people make it, its flags and its optimum.
type fileCase struct{ file, flags, right string }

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
		cases = append(cases, fileCase{cells[0], cells[1], cells[2]})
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
	refusals := map[string]string{
		"graph-unweighted-index.csv": "give --as cut", "dimod-binary.bqm": "dimod's binary file",
		"model.lp": "an LP file", "model.qplib": "a QPLIB file",
	}
	for _, c := range readCases(t) {
		t.Run(c.file+c.flags, func(t *testing.T) {
			options := optionsOf(c.flags)
			contents := map[string][]byte{c.file: c.content(t), c.file + ".gz": []byte(gzipped(string(c.content(t))))}
			if filepath.Ext(c.file) != ".sparse" { // nothing else needs its name
				contents[""] = c.content(t)
			}
			for name, content := range contents {
				options.Name = name
				p, err := Read(bytes.NewReader(content), options)
				if c.right == "refusal" {
					wantError(t, err, refusals[c.file])
					continue
				}
				if err != nil {
					t.Fatal(err)
				}
				if got := strconv.FormatFloat(optimumOf(t, p), 'g', -1, 64); got != c.right || isInDoubt(p) {
					t.Errorf("%v has the optimum %s, want %s and no doubt", p, got, c.right)
				}
			}
		})
	}
}

func isInDoubt(p *Problem) bool {
	return strings.Contains(p.Reading(), "guess:") || strings.Contains(p.Reading(), "warning:")
}
