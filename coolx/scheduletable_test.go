package coolx

import (
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/coolx-project/cool/coolx/internal/spreadsheet"
)

func readBetas(text string) (betas []float64, notes string, err error) {
	table, err := spreadsheet.Read(strings.NewReader(text), nil)
	if err != nil {
		return nil, "", err
	}
	betas, list, err := betasOf(table)
	return betas, strings.Join(list, "; "), err
}

func TestARowOrPairsAreThePlainSchedule(t *testing.T) {
	for kind, values := range map[string]int{"betas": 11, "pairs": 41} {
		want := must(OpenSchedule("testdata/schedules/" + kind + "-plain.txt")).Betas
		paths := must(filepath.Glob("testdata/schedules/" + kind + "*"))
		if len(want) != values || len(paths) != 4 {
			t.Fatalf("%s: %d values in %d files", kind, len(want), len(paths))
		}
		for _, path := range paths {
			if got := must(OpenSchedule(path)).Betas; !slices.Equal(got, want) {
				t.Errorf("%s reads as %v", path, got)
			}
		}
	}
}

func TestAScheduleSaysWhatItPassedOver(t *testing.T) {
	for text, want := range map[string]string{
		"```csv\n0.5\n2\n2\n```\n":                  "",
		"betas = np.array([0.5, 2. ,\n 2. ])\n":     "",
		"[np.float64(0.5), 2, np.int64(2)] # hot":   "",
		"beta;0,5;2;2\n":                            "",
		"0,5;\n2;\n2;\n":                            "",
		"Inverse temperature (1/J)\n0.5\n2\n2\n":    "",
		"t,beta\n0,0.5\n0.1,2\n1,2\n":               `the column "t" is not used`,
		"sweeps,beta\n0,0.5\n10,2\n20,2\n":          `the column "sweeps" is not used`,
		"My run\nbeta\n0.5\n2\n2\n":                 `line 1, "My run", is taken as a title`,
		"Kehrwert\n0.5\n2\n2\n":                     `line 1, "Kehrwert", is taken as a header, and column 1 as β`,
		",0\n0,0.5\n1,2\n2,2\n":                     `line 1, ",0", is taken as a header, and column 2 as β; column 1 is not used`,
		"0.5,hot\n2,cold\n2,\n":                     "column 2 is not used",
		"[(0.5, 1), (2, 2)]":                        "each β stands as often as column 2 says, which makes 3 values",
		"num_sweeps;beta;by\n1;0,5;me\n2;2;\n":      `each β stands as often as column 1 says, which makes 3 values; the column "by" is not used`,
		"\"beta\" \"my note\"\n0.5 a\n2 b\n2 \"c\"": `the column "my note" is not used`,
	} {
		if betas, notes, err := readBetas(text); err != nil || !slices.Equal(betas, []float64{0.5, 2, 2}) || notes != want {
			t.Errorf("%q reads as %v with the notes %q, %v", text, betas, notes, err)
		}
	}
}

func TestADamagedScheduleIsRefused(t *testing.T) {
	for text, want := range map[string]string{
		"1\n#DIV/0!\n2\n":           `line 2: "#`,
		"step,beta\n0,#N/A\n1,2\n":  `line 2: "#`,
		"beta\n0.5\n\"\"\n2\n":      "line 3: the value is missing",
		"O.5\n1\n2\n":               `line 1: "O.5" is not a number`,
		"T\n2\n1\n":                 "other values than β",
		"step\n0\n1\n2\n":           `the column "step" is no β`,
		"t,s\n0,0.1\n1,0.9\n":       "other values than β",
		"0,5\n1,2\n2,5\n":           "decimal comma",
		"0,5\n":                     "decimal comma",
		"1 5\n2 7\n":                `call a column "beta"`,
		"0.1 0.2\n0.3 0.4\n":        "a whole number of sweeps",
		"0.1 2\n0.3\n":              `line 1: "0.1 2" is not a number`,
		"beta,sweeps\n1,2.5\n":      "line 2: the number of sweeps is 2.5",
		"beta,sweeps\n1,1e9\n2,1\n": "the limit of 16,777,216",
		"[[0.1, 2], [0.3, 4]":       "not closed",
		"[0.1 0.2 ... 0.9]":         `"..." is not a number`,
	} {
		_, _, err := readBetas(text)
		wantError(t, err, want)
	}
}

func FuzzScheduleTable(f *testing.F) {
	for _, text := range []string{"sep=;\nTitle\nstep;beta\n0;0,5\n1;2,0\n", "[[0.1, 2], (3, 4)]", "beta 1 2 # a\n", ",0\n0,\"0.5\"\n1,2\n", "0.1\t2\n0.2\t3\n"} {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		_, notes, err := readBetas(text)
		if err != nil {
			notes = err.Error()
		}
		if strings.ContainsAny(notes, "\r\n") {
			t.Errorf("%q is not one line", notes)
		}
	})
}
