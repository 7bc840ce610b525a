package sweep

import (
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/coolx-project/cool/coolx"
)

func TestMistakesAreNamedBeforeAnyWork(t *testing.T) {
	const grid = "[[grid]]\nproblems = ['wsc']\n"
	many := "[" + strings.Join(strings.Fields(strings.Trim(fmt.Sprint(sequence(400)), "[]")), ",") + "]"
	for _, c := range [][2]string{
		{"", "no grid"},
		{"[[grid]]", "grid 1: it has no problems"},
		{"[[grid]\n", "line "},
		{"foldr = 'x'\n" + grid, "no key foldr"},
		{"checkpoint-every = 30\n" + grid, "write a unit"},
		{grid + "clip = 0.1", "no key grid.clip"},
		{grid + "seeds = [-1]", "seeds"},
		{grid + "seeds = [1, 1]", "seeds holds 1 twice"},
		{grid + "runs = -1", "runs is -1"},
		{grid + "format = 'pdf'", "pdf"},
		{grid + "settings = {clipp = 0.1}", `no setting "clipp"`},
		{grid + "settings = {clip = [0.1, nan]}", "clip is NaN"},
		{grid + "settings = {clip = []}", "clip has no values"},
		{grid + "settings = {clip = [[0.1]]}", "clip must be a value or a list"},
		{grid + "settings = {episodes = 1.5}", "whole number"},
		{grid + "settings = {seed = 1}", "seeds"},
		{grid + "settings = {init = 'nobody'}", "nobody"},
		{grid + "settings = {steps = " + many + ", sweeps = " + many + "}", "more than 100000 combinations"},
		{grid + "evaluation = {clip = 0.1}", `evaluation: there is no setting "clip"`},
		{grid + "evaluation = {beta0 = 30}", "beta0 is 30"},
		{grid + "schedules = ['linear:1']", "first and a last"},
		{grid + "schedules = ['']", "empty"},
		{grid + "schedules = ['linear:1:2']\nsettings = {sweeps = 1}", "under evaluation"},
		{grid + "[[grid]]\nproblems = ['glas:4']", `grid 2: problem "glas:4"`},
		{grid + "[slurm]\ntime = '1:00'", "no key slurm.time"},
		{grid + "[slurm]\noptions = ['-p', 'main']", "--name=value"},
		{grid + "[slurm]\noptions = ['--arr=1-2']", "cannot take"},
		{grid + "[slurm]\nat-once = -1", "at-once"},
	} {
		plan, err := Load(write(t, filepath.Join(t.TempDir(), "study.toml"), c[0]))
		if err == nil {
			_, err = Gather(plan)
		}
		wantError(t, err, c[1])
		if exists(plan.Folder) {
			t.Errorf("work began on %q", c[0])
		}
	}
}

func sequence(n int) []int {
	numbers := make([]int, n)
	for i := range numbers {
		numbers[i] = i + 1
	}
	return numbers
}

func TestEveryCombinationAppearsOnce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		size := func(name string) int { return rapid.IntRange(1, 3).Draw(t, name) }
		problems, steps, sweeps, betas, seeds := size("problems"), size("steps"), size("sweeps"), size("betas"), size("seeds")
		plan := Plan{Folder: "unused", Grids: []Grid{{
			Problems:   []string{"wsc", "ferro:4", "glass:4"}[:problems],
			Settings:   Settings{"steps": sequence(steps), "sweeps": sequence(sweeps), "episodes": 1e6},
			Evaluation: Settings{"beta0": []coolx.Range{coolx.At(1), coolx.At(2), coolx.Between(1, 2)}[:betas]},
			Seeds:      []uint64{0, 1, 1 << 63}[:seeds],
		}}}
		rows, err := plan.rows()
		if err != nil {
			t.Fatal(err)
		}
		keys := map[string]bool{}
		for _, r := range rows {
			keys[r.key] = true
		}
		trainings := problems * steps * sweeps * seeds
		if len(rows) != trainings*betas || len(keys) != len(rows) || len(jobsOf(rows)) != trainings {
			t.Fatalf("%d rows, %d keys and %d jobs for %d trainings × %d", len(rows), len(keys), len(jobsOf(rows)), trainings, betas)
		}
	})
}

func TestShippedPlans(t *testing.T) {
	trainings := func(name string) (configs []*coolx.Config) {
		plan, err := Load("../../data/sweeps/" + name)
		check(t, err)
		rows, err := plan.rows()
		check(t, err)
		for _, j := range jobsOf(rows) {
			if j[0].trains() {
				configs = append(configs, j[0].config)
			}
		}
		return configs
	}
	if n := len(trainings("example.toml")); n != 4 {
		t.Errorf("the example trains %d agents, not 4", n)
	}
	paper := trainings("paper.toml")
	if want := 1 + 7 + 7 + 1 + 1; len(paper) != want {
		t.Errorf("the paper's plan trains %d agents, not %d", len(paper), want)
	}
	for _, config := range paper {
		if want := coolx.PaperConfig(config.Problem); config.PPO != want.PPO || config.Episodes != want.Episodes {
			t.Errorf("%v is not trained as in the paper", config.Problem)
		}
	}
}

// Other names would make users' finished sweeps start again, so these must never change.
func TestResultsKeepTheirNames(t *testing.T) {
	agent, err := filepath.Abs("../testdata/v1/compact.safetensors")
	check(t, err)
	rows, err := Plan{Folder: t.TempDir(), Grids: []Grid{
		{Problems: []string{"glass:4"}, Settings: Settings{"network": []string{"paper", "compact"}, "control": []string{"beta", "population"}}},
		{Problems: []string{"wsc"}, Agents: []string{agent}, Schedules: []string{"linear:1:2"}},
	}}.rows()
	check(t, err)
	var names []string
	for _, r := range rows {
		names = append(names, r.key)
	}
	const want = "faacb481a2acd4dcd6ef 765520fbe5573264e927 52e8925b9a479794ab0b 38b71ad71576fd12da4a e5f2d941e4c249273f83 0684253dcf67c6c47a6a"
	if got := strings.Join(names, " "); got != want {
		t.Errorf("the results are named %s, and were %s", got, want)
	}
}
