package baseline_test

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/baseline"
	"github.com/coolx-project/cool/coolx/ising"
)

// A bowl's chance of success is highest if its first knob stays at 0.3, and its second at 5.
type bowl struct{ miss float64 }

func (bowl) Describe() anneal.Description {
	return anneal.Description{Name: "bowl", Steps: 6, Sweeps: 1, Knobs: []anneal.Knob{
		{Name: "s", High: 1, Start: 0.1, End: 1, OneWay: true, MustEnd: true},
		{Name: "gain", High: anneal.Unbounded, Start: 2, End: 2, Scale: anneal.Logarithmic},
	}}
}

func (bowl) Prepare(*ising.Model, int) (anneal.Run, error) { return &bowl{}, nil }
func (b *bowl) Restart(uint64)                             { b.miss = 0 }
func (b *bowl) GroundChance() float64                      { return 0.1 * math.Exp(-b.miss) }

func (b *bowl) Advance(_ context.Context, leg anneal.Leg) error {
	s, gain := leg.From[0]-0.3, math.Log(leg.To[1]/5)
	b.miss += 3*s*s + gain*gain/3
	return nil
}

func (b *bowl) Look(context.Context) (anneal.Snapshot, error) {
	return anneal.NewSnapshot(slices.Repeat([]ising.State{slices.Repeat(ising.State{1}, 16)}, 64))
}

func TestKnobsAreTunedWithinTheirReach(t *testing.T) {
	problem, _ := coolx.OpenProblem("wsc")
	tuning, err := baseline.Tune(t.Context(), baseline.Knobs, problem, baseline.TuneConfig{Annealer: bowl{}, Episodes: 600})
	if err != nil {
		t.Fatal(err)
	}
	p := tuning.Parameters
	if math.Abs(p["s.0"]-0.3) > 0.1 || p["s.0"] > p["s.1"] || p["s.1"] > p["s.2"] || p["s.2"] > 0.4 || p["s.3"] != 1 || math.Abs(p["gain.1"]-5) > 1 {
		t.Errorf("got %v; want s to wait near 0.3 and end at 1, and the gain near 5", p)
	}
	policy, err := tuning.Policy()
	if err != nil {
		t.Fatal(err)
	}
	if result, err := coolx.Evaluate(t.Context(), problem, policy, coolx.EvalConfig{Annealer: bowl{}, Runs: 1}); err != nil || result.Chance() < 0.06 {
		t.Errorf("the tuned schedule gives %v, %v; want a chance above 0.06", result, err)
	}
	for _, method := range append(baseline.Methods(), baseline.Blind) {
		if _, err := baseline.Tune(t.Context(), method, problem, baseline.TuneConfig{Annealer: bowl{}}); err == nil || !strings.Contains(err.Error(), "tune knobs") {
			t.Errorf("%s: got %v, want the advice to tune knobs", method, err)
		}
	}
}
