package sweep

import (
	"context"
	"path/filepath"
	"strings"
	"testing"
)

func TestEachWarningOfTheTrainingsIsPassedOnOnce(t *testing.T) {
	plan := tinyPlan(t, Settings{"scaled": []bool{true, false}, "absolute": []bool{false, true}, "persistence": 0})
	plan.Grids[0].Seeds = []uint64{1, 2}
	plan.Grids = append(plan.Grids, Grid{Problems: []string{"ferro:4"}, Schedules: []string{"linear:0.1:3"}})
	stopped, stop := context.WithCancel(t.Context())
	stop() // the warnings come before any work
	for name, start := range map[string]func(context.Context, Plan, Options) (*Results, error){"Run": Run, "Submit": Submit} {
		var warnings []string
		_, _ = start(stopped, plan, Options{Warn: func(err error) { warnings = append(warnings, err.Error()) }})
		text := strings.Join(warnings, "\n")
		if len(warnings) != 2 || !strings.Contains(text, "set scaled to true") || !strings.Contains(text, "set persistence to") {
			t.Errorf("%s warns of %q, want scaled and persistence once each", name, warnings)
		}
	}
}

func TestAColumnThatIsPassedOverIsNamedOnce(t *testing.T) {
	path := write(t, filepath.Join(t.TempDir(), "schedule.csv"), "beta,remark\n1,hot\n3,cold\n")
	plan := Plan{Folder: t.TempDir(), Grids: []Grid{{Problems: []string{"ferro:4"}, Schedules: []string{path}, Seeds: []uint64{1, 2}, Runs: 1}}}
	var warnings []string
	_, err := Run(t.Context(), plan, Options{Warn: func(err error) { warnings = append(warnings, err.Error()) }})
	if check(t, err); len(warnings) != 1 || !strings.Contains(warnings[0], "remark") {
		t.Errorf("got the warnings %q, want one that names the column", warnings)
	}
}
