package notebook

import (
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/coolx-project/cool/coolx"
)

func TestEvaluationIsKeyedByItsArgumentsAlone(t *testing.T) {
	emptyCache(t)
	glass, schedule := Must(coolx.OpenProblem("glass:4")), coolx.Linear(0.1, 3)
	agent := func(seed uint64) *coolx.Agent {
		config := shortTraining(nil)
		config.Seed = seed
		return Must(coolx.NewTrainer(config)).Agent()
	}
	quick := coolx.DefaultEnv(glass)
	quick.Steps, quick.Sweeps = 2, 1

	for i, test := range []struct {
		problem  *coolx.Problem
		policy   coolx.Policy
		config   coolx.EvalConfig
		computes bool
	}{
		{clusters, schedule, coolx.EvalConfig{Runs: 2}, true},
		{clusters, schedule, coolx.EvalConfig{Runs: 2, Threads: 1}, false},
		{Must(coolx.OpenProblem("wsc")), coolx.Linear(0.1, 3), coolx.EvalConfig{Runs: 2}, false},
		{clusters, schedule, coolx.EvalConfig{Runs: 2, Env: coolx.EnvFor(clusters, schedule)}, false},
		{clusters, schedule, coolx.EvalConfig{Runs: 2, Seed: 1}, true},
		{clusters, coolx.Geometric(0.1, 3), coolx.EvalConfig{Runs: 2}, true},
		{glass, schedule, coolx.EvalConfig{Runs: 1, Env: quick}, true},
		{glass.Validation(), schedule, coolx.EvalConfig{Runs: 1, Env: quick}, true},
		{clusters, agent(1), coolx.EvalConfig{Runs: 2}, true},
		{clusters, agent(1), coolx.EvalConfig{Runs: 2}, false},
		{clusters, agent(2), coolx.EvalConfig{Runs: 2}, true},
	} {
		t.Setenv(budgetVariable, []string{"smoke", "full"}[i%2])
		computed := false
		test.config.Progress = func(int, int) { computed = true }
		if Evaluate(test.problem, test.policy, test.config); computed != test.computes {
			t.Errorf("case %d: computed is %v", i, computed)
		}
	}
}

func TestCachedEvaluationComesBackWhole(t *testing.T) {
	cache := emptyCache(t)
	config := coolx.EvalConfig{Runs: 2, Traces: 1, Snapshots: true}
	first := Evaluate(clusters, coolx.Linear(0.1, 3), config)
	second := Evaluate(clusters, coolx.Linear(0.1, 3), config)
	if diff := cmp.Diff(first, second); diff != "" || len(storedEntries(cache)) != 1 {
		t.Errorf("%d entries, and the second result differs by:\n%s", len(storedEntries(cache)), diff)
	}
}

func TestOwnPolicyIsNeverStale(t *testing.T) {
	emptyCache(t)
	var step float64
	policy := coolx.PolicyFunc(func(coolx.Observation) coolx.Action { return coolx.Action{DeltaBeta: step} })
	for _, step = range []float64{0.01, 0.02} {
		if got := Evaluate(clusters, policy, coolx.EvalConfig{Runs: 1, Traces: 1}).Traces[0].Action[0]; got != step {
			t.Errorf("the policy steps by %v, and its trace by %v", step, got)
		}
	}
	// A type from outside coolx may have methods that read anything.
	cache, foreign := emptyCache(t), struct{ coolx.Schedule }{coolx.Linear(1, 2)}
	for _, policy := range []coolx.Policy{foreign, &foreign, coolx.Blindfold(foreign)} {
		if Evaluate(clusters, policy, coolx.EvalConfig{Runs: 1}); len(storedEntries(cache)) > 0 {
			t.Errorf("a %T passes for the library's", policy)
		}
	}
}
