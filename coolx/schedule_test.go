package coolx

import (
	"os"
	"path/filepath"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

func TestSchedulesGiveTheirBetas(t *testing.T) {
	for name, want := range map[string][]float64{
		"linear:0:4":            {0, 1, 2, 3, 4},
		"linear:1:3:2":          {1, 2, 3, 2.5, 2},
		"geometric:1:81":        {1, 3, 9, 27, 81},
		"reciprocal:0.2:1":      {0.2, 0.25, 1.0 / 3, 0.5, 1},
		"linear:0.8:2:quench=9": {0.8, 1.2, 1.6, 2, 9},
	} {
		schedule, problem := must(OpenSchedule(name)), must(OpenProblem("wsc"))
		config := EvalConfig{Env: EnvFor(problem, schedule), Runs: 1, Traces: 1}
		config.Env.Steps = 4
		got := must(Evaluate(t.Context(), problem, schedule, config)).Traces[0].Beta
		if diff := cmp.Diff(want, got, cmpopts.EquateApprox(0, 1e-12)); diff != "" || schedule.String() != name {
			t.Errorf("%s reads as %v: %s", name, schedule, diff)
		}
	}
}

func TestScheduleFiles(t *testing.T) {
	path := filepath.Join(t.TempDir(), "schedule")
	open := func(content string) (Schedule, error) {
		must(0, os.WriteFile(path, []byte(content), 0o666))
		return OpenSchedule(path)
	}
	for _, content := range []string{"0.5\n2\n", "\ufeffBeta\r\n5e-1 # hot\r\n\r\n2", "step,beta\n0,0.5\n1,2\n", "\xff\xfe.\x005\x00\n\x002\x00"} {
		if got := must(open(content)).String(); got != "linear:0.5:2" {
			t.Errorf("%q reads as %s", content, got)
		}
	}
	for content, words := range map[string]string{"": "no β", "0,5\n2,0": "line 1 has 2 values", "1\nhot": "line 2", "1\n-1": "β = -1"} {
		wantError(t, errorOf(open(content)), words)
	}
	for name, content := range map[string]string{
		"a title":                     "Cooling of run 7, March\nstep,beta\n0,0.5\n1,2\n",
		"titles with a year and beta": "2024 results,\nbeta schedule,\n,\nstep,beta\n0,0.5\n1,2\n",
		"a title over one column":     "My schedule\nbeta\n0.5\n2\n",
		"Excel's hint":                "sep=,\nstep,beta\n0,0.5\n1,2\n",
		"Excel's hint, no header":     "sep=;\n0,5\n2\n",
		"decimal commas":              "sep=;\nTitle\nstep;beta\n0;0,5\n1;2,0\n",
		"tabs and decimal commas":     "step\tbeta\n0\t0,5\n1\t2\n",
		"pandas":                      ",beta\n0,0.5\n1,2\n",
		"remarks":                     "beta,my remark\n0.5,\"hot, at first\"\n2,\n",
		"a header of another make":    "step, beta\n0 0.5\n1\t2\n",
	} {
		if got, err := open(content); err != nil || got.String() != "linear:0.5:2" {
			t.Errorf("%s: it reads as %v, %v", name, got, err)
		}
	}
	for content, words := range map[string]string{
		"temperature\n2\n0.5":            `a line "beta"`,
		"1\nbeta\n2":                     "line 2",
		"step,beta\n0,0,5\n1,2,0":        "line 2 has 3 values",
		"Title\nstep,beta\n0,1\n1,\n2,3": "line 4",
		"step\tbeta\n0\t0.5\n1\t1,000":   "thousands",
		"step;beta\n0;0,5\n1;1.000":      "thousands",
	} {
		wantError(t, errorOf(open(content)), words)
	}
	for name, words := range map[string]string{"linear:1": "first and a last", "geometric:0:1": "β = 0", "linear:1:x": `"x"`, "cubic:1:2": "no file"} {
		wantError(t, errorOf(OpenSchedule(name)), words)
	}
}
