package coolx

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/coolx-project/cool/coolx/internal/reference"
	"github.com/coolx-project/cool/coolx/ising"
)

var ignoreTimes = cmpopts.IgnoreFields(Evaluation{}, "Commit", "Seconds", "CoreSeconds")

func TestConcurrentEvaluationGivesTheSameResult(t *testing.T) {
	forEachVariant(t, func(t *testing.T, config Config) {
		agent := must(Train(t.Context(), config))
		evaluate := func(threads int) *Evaluation {
			return must(Evaluate(t.Context(), config.Problem, agent, EvalConfig{Runs: 2, Traces: 1, Threads: threads}))
		}
		if diff := cmp.Diff(evaluate(1), evaluate(2), ignoreTimes); diff != "" {
			t.Error(diff)
		}
	})
}

func TestEpisodesShareNoMemory(t *testing.T) {
	config := tinyConfig("wsc", "learning-rate", "0.05")
	// Every episode starts from the same spins, so only a leak could change the first action.
	traces := must(Evaluate(t.Context(), config.Problem, must(Train(t.Context(), config)), EvalConfig{Runs: 5, Traces: 5, Threads: 1})).Traces
	for _, trace := range traces {
		if trace.Action[0] != traces[0].Action[0] || trace.Action[0] == trace.Action[1] {
			t.Errorf("actions %v after %v", trace.Action, traces[0].Action)
		}
	}
}

// Fig. 3b of the paper gives these rates, to about 0.015.
func TestLinearSchedulesMatchThePaperOnTheClusters(t *testing.T) {
	for _, c := range []struct{ from, to, want float64 }{{0.5, 8, 1}, {0.8, 2, 0.72}, {0.75, 6, 0.46}, {1.05, 4, 0.01}} {
		got := must(Evaluate(t.Context(), must(OpenProblem("wsc")), Linear(c.from, c.to), EvalConfig{Runs: 200})).Rate()
		if math.Abs(got.P()-c.want) > 0.15 {
			t.Errorf("β from %v to %v: p = %v, and the paper has %v", c.from, c.to, got, c.want)
		}
	}
}

func TestGeneratedTestSetIsThePapers(t *testing.T) {
	evaluate := func(name string) *Evaluation {
		config := EvalConfig{Env: DefaultEnv(nil), Runs: 1}
		config.Env.Sweeps, config.Env.Start = 1, BiasedStart
		return must(Evaluate(t.Context(), must(OpenProblem(name)), Linear(1, 4), config))
	}
	ours, theirs := evaluate("glass:8"), evaluate(reference.Path(t, "instances", "cool", "8x8"))
	if rate := ours.Rate(); !slices.Equal(ours.Rates(), theirs.Rates()) || rate.Successes == 0 || rate.Successes == 100 {
		t.Errorf("%v on ours, and %v on theirs", ours, theirs)
	}
}

func TestSetsOfAFamilyAreDisjoint(t *testing.T) {
	problem, seen := must(OpenProblem("glass:4")), map[float64]bool{}
	instances := slices.Concat(must(problem.Instances()), must(problem.Validation().Instances()))
	for group := range 100 {
		instances = append(instances, must(problem.families[0].draw(randomFor(0, "group", group))))
	}
	for i, instance := range instances {
		if seen[instance.Model.Scale()] = true; instance.Solved != (i < 200) {
			t.Errorf("%s: solved: %v", instance.Name, instance.Solved)
		}
	}
	if len(seen) != 300 {
		t.Errorf("300 instances, %d different", len(seen))
	}
}

func TestUnknownOptimaCountNoTrials(t *testing.T) {
	solved := firstInstance("wsc")
	result := must(Evaluate(t.Context(), must(NewProblem("mixed", solved, ising.Instance{Model: solved.Model})), Linear(0.3, 5), EvalConfig{Runs: 3}))
	if rate := result.Rate(); rate.Successes != 3 || rate.Trials != 3 || math.Abs(result.Energy().Mean+40.48/16) > 1e-9 || result.Proposals != 6*4000*64*16 {
		t.Errorf("%v, energy %v, %d proposals", result, result.Energy(), result.Proposals)
	}
}

func TestEvaluationSurvivesItsFile(t *testing.T) {
	want := must(Evaluate(t.Context(), must(OpenProblem("wsc")), Linear(0.3, 5), EvalConfig{Runs: 2, Traces: 1, Snapshots: true}))
	path := filepath.Join(t.TempDir(), "result.json")
	must(0, want.Save(path))
	if diff := cmp.Diff(want, must(LoadEvaluation(path))); diff != "" {
		t.Error(diff)
	}
	for content, words := range map[string]string{"{}": "its format is", `{"format":`: "end of JSON", `{"format":"coolx-evaluation","format_version":9}`: "version is 9"} {
		must(0, os.WriteFile(path, []byte(content), 0o666))
		wantError(t, errorOf(LoadEvaluation(path)), words)
	}
}

func TestBadProblemsAndEvaluationsAreNamed(t *testing.T) {
	for name, words := range map[string]string{"glass:x": "whole number", "glass:1": "side", "ferro:-3": "side", "spam": "no folder", "": "no folder", "wsc+": "no folder"} {
		wantError(t, errorOf(OpenProblem(name)), words)
	}
	wantError(t, errorOf(NewProblem("empty", ising.Instance{})), "no model")
	wsc := must(OpenProblem("wsc"))
	wantError(t, errorOf(Evaluate(t.Context(), wsc, nil, EvalConfig{})), "no policy")
	wantError(t, errorOf(Evaluate(t.Context(), wsc, Linear(1, 2), EvalConfig{Runs: -1})), "runs is -1")
	wantError(t, errorOf(Evaluate(t.Context(), wsc, Linear(1, math.NaN()), EvalConfig{})), "β = NaN")
}
