package baseline

import (
	"math"
	"strings"
	"testing"

	"github.com/coolx-project/cool/coolx"
)

func TestTuneImprovesAPolicyOfYourOwn(t *testing.T) {
	problem, _ := coolx.OpenProblem("glass:6")
	hold := func(p map[string]float64) coolx.Policy {
		return coolx.Geometric(p["first"], p["first"]*math.Exp(p["rise"]))
	}
	config := TuneConfig{Episodes: 400, Env: coolx.DefaultEnv(problem), Policy: hold, From: map[string]float64{"first": 0.4, "rise": 0}}
	config.Env.Sweeps = 2
	tuning, err := Tune(t.Context(), "mine", problem, config)
	if err != nil || tuning.Parameters["first"] < 0.6 || tuning.Parameters["rise"] < 0.4 {
		t.Errorf("got %+v and %v", tuning, err)
	}
	if _, err := Tune(t.Context(), Linear, problem, config); err == nil || !strings.Contains(err.Error(), "another name") {
		t.Errorf("a built-in name gives %v", err)
	}
	config.From = nil
	if _, err := Tune(t.Context(), "mine", problem, config); err == nil || !strings.Contains(err.Error(), "From") {
		t.Errorf("no parameters give %v", err)
	}
}

func TestBlindScheduleFindsBetaWithoutSeeingIt(t *testing.T) {
	problem, _ := coolx.OpenProblem("wsc")
	config := coolx.EvalConfig{Env: coolx.DefaultEnv(nil), Runs: 50, Traces: 50}
	config.Env.Sweeps = 1
	tuning, err := Tune(t.Context(), Blind, problem, TuneConfig{Episodes: 100, Env: config.Env})
	if err != nil || tuning.Parameters["top"] < config.Env.StartBeta.High-0.01 {
		t.Fatalf("got %+v and %v", tuning, err)
	}
	blind := BlindSchedule{Top: config.Env.StartBeta.High, Pins: 4, Schedule: coolx.Linear(1, 3).WithQuench(20)}
	act, _ := blind.Begin()
	result, err := coolx.Evaluate(t.Context(), problem, blind, config)
	if err != nil {
		t.Fatal(err)
	}
	for step := range 40 {
		want, _ := act(coolx.Observation{Step: step, Steps: 40, MaxBeta: 20})
		for _, trace := range result.Traces {
			if trace.Action[step] != want.DeltaBeta || math.Abs(trace.Beta[5]-1) > blind.Top/32 || trace.Beta[40] < 19.8 {
				t.Fatalf("the actions %v give β %v", trace.Action, trace.Beta)
			}
		}
	}
}
