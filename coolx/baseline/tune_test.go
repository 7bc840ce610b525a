package baseline_test

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/baseline"
	"github.com/coolx-project/cool/coolx/ising"
)

func shortEnv(sweeps int) coolx.EnvConfig {
	env := coolx.DefaultEnv(nil)
	env.Sweeps = sweeps
	return env
}

func TestTuningRaisesSuccessOnTheTestInstances(t *testing.T) {
	problem := must(coolx.OpenProblem("glass:6"))
	for method, from := range map[baseline.Method]map[string]float64{
		baseline.Linear:     {"first": 0.2, "last": 1},
		baseline.Population: {"first": 0.3, "middle": 0.45, "last": 0.6, "resample": 0.1, "quench": 0.8},
	} {
		success := func(tuning baseline.Tuning) float64 {
			policy := must(tuning.Policy())
			env := policy.(coolx.EnvChooser).ChooseEnv(shortEnv(2))
			return must(coolx.Evaluate(t.Context(), problem, policy, coolx.EvalConfig{Env: env, Runs: 2})).Rate().P()
		}
		tuning := must(baseline.Tune(t.Context(), method, problem, baseline.TuneConfig{Episodes: 600, From: from, Env: shortEnv(2)}))
		if before, after := success(baseline.Tuning{Method: method, Parameters: from}), success(tuning); after < before+0.3 {
			t.Errorf("%+v takes p from %v to %v", tuning, before, after)
		}
	}
}

func TestTuningReadsTheValidationInstancesOnAnyThreads(t *testing.T) {
	problem := must(coolx.OpenProblem("glass:6"))
	tune := func(p *coolx.Problem, threads int) map[string]float64 {
		config := baseline.TuneConfig{Episodes: 100, Env: shortEnv(1), Threads: threads}
		return must(baseline.Tune(t.Context(), baseline.Geometric, p, config)).Parameters
	}
	got := tune(problem, 2)
	if want := tune(must(coolx.NewProblem("validation", must(problem.Validation().Instances())...)), 1); !maps.Equal(got, want) {
		t.Errorf("got %v, and the validation instances give %v", got, want)
	}
	if maps.Equal(got, tune(first(100, "glass:6"), 1)) {
		t.Errorf("the test instances give %v too", got)
	}
}

func TestEveryMethodTunesInAnyUnitWithoutGroundEnergies(t *testing.T) {
	scaled := func(unit float64) *coolx.Problem {
		bonds := slices.Collect(must(ising.Glass(4, 1)).Bonds())
		for i := range bonds {
			bonds[i].Weight *= unit
		}
		return must(coolx.NewProblem("scaled", ising.Instance{Model: must(ising.New(16, bonds, nil, 0))}))
	}
	for _, method := range baseline.Methods() {
		config := baseline.TuneConfig{Episodes: 100, Env: shortEnv(1)}
		config.Env.Steps = 8
		plain := must(baseline.Tune(t.Context(), method, scaled(1), config))
		for _, unit := range []float64{1.0 / 1024, 1024} {
			for name, got := range must(baseline.Tune(t.Context(), method, scaled(unit), config)).Parameters {
				if !slices.Contains([]string{"acceptance", "ratio", "length", "resample", "rounds", "exchanges"}, name) {
					got *= unit
				}
				if want := plain.Parameters[name]; math.Abs(got/want-1) > 0.02 {
					t.Errorf("%s in unit %v: %s amounts to %v, want %v", method, unit, name, got, want)
				}
			}
		}
	}
}

func TestTuneNamesWhatIsWrong(t *testing.T) {
	problem := must(coolx.OpenProblem("glass:4"))
	for want, config := range map[string]baseline.TuneConfig{
		"episodes is 5":   {Episodes: 5},
		"threads is -1":   {Threads: -1},
		"last is missing": {From: map[string]float64{"first": 1}},
		"last is NaN":     {From: map[string]float64{"first": 1, "last": math.NaN()}},
		"lost":            {From: map[string]float64{"first": 1, "last": 2, "lost": 3}},
		"replicas":        {Env: coolx.EnvConfig{Steps: 1}},
	} {
		if _, err := baseline.Tune(t.Context(), baseline.Linear, problem, config); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want %q", err, want)
		}
	}
	if _, err := baseline.Tune(t.Context(), baseline.Linear, nil, baseline.TuneConfig{}); err == nil {
		t.Error("there was no problem, and no error")
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := baseline.Tune(ctx, baseline.Linear, problem, baseline.TuneConfig{}); !errors.Is(err, context.Canceled) {
		t.Errorf("a cancelled search returns %v", err)
	}
}

func TestEveryMethodShipsForEverySize(t *testing.T) {
	for _, method := range baseline.Methods() {
		for side := 4; side <= 16; side += 2 {
			problem := must(coolx.OpenProblem(fmt.Sprint("glass:", side)))
			if _, err := must(baseline.Tuned(method, problem.Validation())).Begin(); err != nil {
				t.Errorf("%s on %v: %v", method, problem, err)
			}
		}
	}
}

func TestTunedServesTheFirstInstancesOfAFamily(t *testing.T) {
	glass := must(coolx.OpenProblem("glass:6"))
	whole, part := must(baseline.Tuned(baseline.Linear, glass)), must(baseline.Tuned(baseline.Linear, glass.Validation().First(3)))
	if !reflect.DeepEqual(whole, part) {
		t.Errorf("three instances get %v, and all get %v", part, whole)
	}
}

func TestTunedRefusesWhatDoesNotShip(t *testing.T) {
	for _, problem := range []*coolx.Problem{nil, must(coolx.OpenProblem("glass:5")), first(1, "glass:4")} {
		if _, err := baseline.Tuned(baseline.Linear, problem); err == nil || !strings.Contains(err.Error(), "call Tune") {
			t.Errorf("%v: the error is %v", problem, err)
		}
	}
	if _, err := baseline.Tuned("cosine", nil); err == nil || !strings.Contains(err.Error(), "cosine") {
		t.Errorf("the error is %v", err)
	}
}
