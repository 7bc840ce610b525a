package quantumgain

import (
	"math"
	"slices"
	"testing"

	"github.com/coolx-project/cool/coolx"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func measure(t *testing.T, set Set, policy coolx.Policy, time float64) []float64 {
	return Chances(must(coolx.Evaluate(t.Context(), must(set.Problem()), policy, Config(policy, time, 1))))
}

func TestStoredRowsBelongToTheirInstances(t *testing.T) {
	linear := coolx.KnobSchedule{Knobs: []string{"s"}, Rows: [][]float64{{0}, {1}}}
	for _, set := range Sets() {
		stored, fresh := must(Linear.Chances(set, 5)), measure(t, set, linear, 5)
		if !slices.EqualFunc(stored, fresh, func(a, b float64) bool { return math.Abs(a-b) < 2e-4 }) {
			t.Errorf("%s: the stored chances are %v, and today's %v", set, stored, fresh)
		}
	}
	if _, err := Single.Chances(Trained, 7); err == nil {
		t.Error("a time that is not stored gave no error")
	}
}

func TestBuiltinAgentGainsByWhatItSees(t *testing.T) {
	agent, single := must(coolx.BuiltinAgent("quantum")), must(Single.Chances(SetAside, 10))
	seeing := must(Gain(measure(t, SetAside, agent, 10), single))
	blind := must(Gain(measure(t, SetAside, coolx.Blindfold(agent), 10), single))
	if !(seeing.Low > 1.1 && blind.High < 1) {
		t.Errorf("over the single schedule the agent gains %v, and blindfolded %v", seeing, blind)
	}
}

func TestMonotoneKeepsSFromFalling(t *testing.T) {
	agent, problem := must(coolx.BuiltinAgent("quantum")), must(Trained.Problem()).First(2)
	for _, monotone := range []bool{false, true} {
		config := Config(agent, 5, 1)
		config.Env.Monotone, config.Traces = monotone, 1
		traces := must(coolx.Evaluate(t.Context(), problem, agent, config)).Traces
		if falls := slices.ContainsFunc(traces, func(t coolx.Trace) bool { return !slices.IsSorted(t.Knob("s")) }); falls == monotone {
			t.Errorf("with monotone %v, that s falls is %v", monotone, falls)
		}
	}
}

func TestGainIsAGeometricMeanOfTheInstancesThatHaveBoth(t *testing.T) {
	chance := func(efficiency float64) float64 { return 1 - math.Exp(-efficiency) }
	gain := must(Gain([]float64{chance(2), chance(0.8), 0.5}, []float64{chance(1), chance(0.1), math.NaN()}))
	if math.Abs(gain.Value-4) > 1e-9 {
		t.Errorf("the gain is %v, want 4", gain)
	}
	if _, err := Gain([]float64{0.5}, nil); err == nil {
		t.Error("lists of two lengths gave no error")
	}
}
