package sweep

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"sync"
	"testing"

	"github.com/coolx-project/cool/coolx"
)

func TestAJobIsTrainThenEvaluate(t *testing.T) {
	plan := tinyPlan(t, nil)
	plan.Grids[0].Problems, plan.Grids[0].Seeds, plan.Grids[0].Runs = []string{"glass:4"}, []uint64{7}, 2
	results := run(t, plan, 1)

	problem, err := coolx.OpenProblem("glass:4")
	check(t, err)
	config, err := coolx.NewConfig(problem, map[string]string{"network": "compact", "steps": "4", "sweeps": "1", "batch": "8", "episodes": "16", "seed": "7"})
	check(t, err)
	agent, err := coolx.Train(t.Context(), config)
	check(t, err)
	want, err := coolx.Evaluate(t.Context(), problem.Validation(), agent, coolx.EvalConfig{Runs: 2, Seed: 7})
	check(t, err)

	row := table(t, results)[0]
	if row["successes"] != fmt.Sprint(want.Rate().Successes) || row["trials"] != "200" || row["set"] != "validation" {
		t.Errorf("the row is %v, want %v", row, want)
	}
	if got := results.Rows[0].Evaluation.Energy(); got != want.Energy() {
		t.Errorf("the energy is %v, want %v", got, want.Energy())
	}
	stored, err := coolx.LoadAgent(filepath.Join(plan.Folder, row["agent_file"]))
	check(t, err)
	if stored.Fingerprint() != agent.Fingerprint() {
		t.Error("the table names another agent than Train makes")
	}
}

func TestOnlyWhatIsMissingIsDone(t *testing.T) {
	plan := tinyPlan(t, Settings{"clip": []float64{0.1, 0.3}})
	first := run(t, plan, 2)
	want := read(t, first.Table)
	run(t, plan, 0)

	write(t, store(plan.Folder).path(first.Rows[0].row.evaluationName()), `{"format": "coolx-ev`)
	write(t, first.Rows[0].AgentFile, "damaged")
	check(t, os.Remove(first.Rows[1].AgentFile))
	if got := read(t, run(t, plan, 2).Table); got != want {
		t.Errorf("after repairs the table is\n%swant\n%s", got, want)
	}

	grid := &plan.Grids[0]
	grid.Settings["clip"] = []any{"0.30", 0.5}
	run(t, plan, 1)
	grid.Settings["gamma"] = 0.5
	run(t, plan, 2)

	for _, change := range []func(){
		func() { grid.Runs++ },
		func() { grid.Test = true },
		func() { grid.Evaluation = Settings{"beta0": []int{1, 2}} },
	} {
		change()
		results, err := Run(t.Context(), plan, Options{Progress: func(p Progress) {
			if p.History != nil {
				t.Error("another evaluation made an agent train again")
			}
		}})
		if check(t, err); results.Started != 2 {
			t.Errorf("another evaluation started %d jobs, not 2", results.Started)
		}
	}
}

func TestInputsCountByContent(t *testing.T) {
	dir := filepath.Join(t.TempDir(), "my c++ study")
	file := write(t, filepath.Join(dir, "study.toml"), "\ufeff[[grid]]\r\nproblems = ['=mine']\r\nformat = 'maxcut'\r\nschedules = ['betas.txt']\r\nevaluation = {sweeps = 1}\r\nruns = 2\r\n")
	write(t, filepath.Join(dir, "=mine", "triangle"), "3 3\n1 2 1\n2 3 1\n1 3 1\n")
	write(t, filepath.Join(dir, "betas.txt"), "0.1\n3\n")
	plan, err := Load(file)
	check(t, err)
	row := table(t, run(t, plan, 1))[0]
	if row["problem"] != "'=mine" || row["p"] != "" || row["energy_per_spin"] == "" {
		t.Errorf("the row is %v, want a name that is no formula, and an energy but no p", row)
	}
	write(t, filepath.Join(dir, "betas.txt"), "0.1\n3.00001\n")
	run(t, plan, 1)
	write(t, filepath.Join(dir, "=mine", "triangle"), "3 3\n1 2 1\n2 3 1\n1 3 2\n")
	run(t, plan, 1)

	check(t, os.Rename(dir, dir+" moved"))
	plan, err = Load(filepath.Join(dir+" moved", "study.toml"))
	check(t, err)
	run(t, plan, 0)
}

func TestAnInterruptedJobResumes(t *testing.T) {
	plan := tinyPlan(t, Settings{"episodes": 40})
	ctx, interrupt := context.WithCancel(t.Context())
	defer interrupt()
	var updates []int
	options := Options{Progress: func(p Progress) {
		if len(p.History) > 0 {
			updates = append(updates, len(p.History))
		}
		if len(p.History) == 2 {
			interrupt()
		}
	}}
	results, err := Run(ctx, plan, options)
	if !errors.Is(err, context.Canceled) || results.Count(Missing) != 1 || table(t, results)[0]["p"] != "" {
		t.Fatalf("an interrupt gave %v and %v", err, results)
	}
	results, err = Run(t.Context(), plan, options)
	check(t, err)
	if !slices.Equal(updates, []int{1, 2, 3, 4, 5}) {
		t.Errorf("the updates were %v, want each once", updates)
	}
	unbroken := run(t, tinyPlan(t, Settings{"episodes": 40}), 1)
	if read(t, results.Rows[0].AgentFile) != read(t, unbroken.Rows[0].AgentFile) {
		t.Error("the agent differs from that of an unbroken run")
	}
	if exists(store(plan.Folder).path(results.Rows[0].row.checkpointName())) {
		t.Error("the checkpoint is still there")
	}
}

func TestAFailureSparesTheOtherJobs(t *testing.T) {
	plan := tinyPlan(t, Settings{"network": []string{"paper", "compact"}})
	plan.Grids[0].Problems = []string{"ferro:4+ferro:6"}
	results, err := Run(t.Context(), plan, Options{Threads: 1})
	wantError(t, err, "1 of 2 jobs failed")
	wantError(t, err, "instances of one size")
	if rows := table(t, results); rows[0]["p"] != "" || rows[1]["p"] == "" {
		t.Errorf("the table is %v, want a result in the second row alone", rows)
	}
}

func TestConcurrentRunsShareTheWork(t *testing.T) {
	plan := tinyPlan(t, Settings{"clip": []float64{0.1, 0.3}})
	var group sync.WaitGroup
	var updates, done [2]int
	for i := range updates {
		group.Go(func() {
			_, err := Run(t.Context(), plan, Options{Threads: i + 1, Progress: func(p Progress) {
				updates[i], done[i] = updates[i]+min(1, len(p.History)), p.Done
			}})
			if err != nil {
				t.Error(err)
			}
		})
	}
	group.Wait()
	if updates[0]+updates[1] != 4 || done != [2]int{2, 2} {
		t.Errorf("the runs made %v updates and counted %v results, want 4 in all and 2 each", updates, done)
	}
}

func TestColumnsHoldDefaults(t *testing.T) {
	plan := tinyPlan(t, Settings{"preset": "paper"})
	plan.Grids = append(plan.Grids,
		Grid{Problems: []string{"wsc"}, Settings: tiny(Settings{"clip": 0.3, "init": "compact"}), Runs: 1},
		Grid{Problems: []string{"wsc"}, Agents: []string{"compact"}, Evaluation: Settings{"sweeps": 2}, Runs: 1})
	results := run(t, plan, 3)
	var got []string
	for _, row := range table(t, results) {
		got = append(got, fmt.Sprint(row["policy"], "|", row["preset"], "|", row["clip"], "|", row["init"], "|", row["eval-sweeps"]))
	}
	if want := []string{"trained|paper|0.05||1", "trained|default|0.3|compact|1", "compact||||2"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
	_, err := results.Rows[2].History()
	wantError(t, err, "no learning curve")
}

func TestFewerInstancesAreAnotherResultOfTheSameTraining(t *testing.T) {
	all := Grid{Problems: []string{"glass:4"}, Settings: tiny(nil), Runs: 1}
	few := all
	few.Instances = 3
	rows := table(t, run(t, Plan{Folder: t.TempDir(), Grids: []Grid{all, few}}, 1))
	if rows[0]["trials"] != "100" || rows[0]["instances"] != "" || rows[1]["trials"] != "3" || rows[1]["instances"] != "3" {
		t.Errorf("the table is %v", rows)
	}
}
