package baseline

import (
	"encoding/json"
	"math"
	"os"
	"testing"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/ising"
	"github.com/coolx-project/cool/coolx/stats"
)

func scaledEnv() coolx.EnvConfig {
	env := coolx.DefaultEnv(nil)
	env.Scaled, env.Start, env.StartBeta, env.MaxBeta, env.Sweeps = true, coolx.UniformStart, coolx.At(1), 1e4, 5
	return env
}

func TestLamRuleHoldsItsPlateau(t *testing.T) {
	problem, _ := coolx.OpenProblem("glass:8")
	result, err := coolx.Evaluate(t.Context(), problem.First(3), LamRule{0.44, 0.001, 0.5}, coolx.EvalConfig{Env: scaledEnv(), Runs: 1, Traces: 1})
	if err != nil {
		t.Fatal(err)
	}
	for _, trace := range result.Traces {
		if math.Abs(trace.Acceptance[22]-0.44) > 0.03 || trace.Acceptance[39] > 0.02 {
			t.Errorf("the acceptance runs through %v", trace.Acceptance)
		}
	}
}

// One spin in a field h is up with probability 1/(1 + exp(−2βh)), and its scale is h/2.
func TestReplicaRatesOfOneSpin(t *testing.T) {
	model, _ := ising.New(1, nil, []float64{6}, 0)
	problem, _ := coolx.NewProblem("spin", ising.Instance{Model: model, GroundEnergy: -6, Solved: true})
	rates, err := ReplicaRates(t.Context(), problem, coolx.Linear(0.25, 0.25), coolx.EvalConfig{Env: scaledEnv(), Runs: 100})
	if err != nil || rates[0].Trials != 6400 || math.Abs(rates[0].P()-1/(1+math.Exp(-1))) > 0.02 {
		t.Errorf("got %v and %v", rates, err)
	}
}

func TestSearchByFactorsFindsADistantMinimum(t *testing.T) {
	want := []float64{0.1, 40, 300, 2000}
	got, _ := rules[Knots].descendByFactors(func(v []float64) (sum float64, _ error) {
		for i := range v {
			sum += math.Pow(math.Log(v[i]/want[i]), 2)
		}
		return sum, nil
	})
	for i := range want {
		if math.Abs(math.Log(got[i]/want[i])) > 0.1 {
			t.Fatalf("got %v, want %v", got, want)
		}
	}
}

func TestShippedRulesRun(t *testing.T) {
	var tunings []Tuning
	content, _ := os.ReadFile("../../data/rules.json")
	if err := json.Unmarshal(content, &tunings); err != nil || len(tunings) != 18 {
		t.Fatalf("read %d tunings: %v", len(tunings), err)
	}
	problem, _ := coolx.OpenProblem("qubo:16")
	for _, tuning := range tunings[:6] {
		policy, err := tuning.Policy()
		if err != nil {
			t.Fatal(err)
		}
		if rates, err := ReplicaRates(t.Context(), problem.First(5), policy, coolx.EvalConfig{Env: scaledEnv(), Runs: 1}); err != nil || stats.Pool(rates).P() < 0.5 {
			t.Errorf("%s: got %v and %v", tuning.Method, rates, err)
		}
	}
}

func TestShippedRulesGivePolicies(t *testing.T) {
	tuning, err := TunedRule(Knots, "glass:12")
	if err != nil || tuning.Episodes == 0 {
		t.Fatal(tuning, err)
	}
	if _, err := tuning.Policy(); err != nil {
		t.Error(err)
	}
	if _, err := TunedRule(Lam, "glass:12"); err == nil {
		t.Error("Lam's rule was tuned only for the mixture")
	}
}
