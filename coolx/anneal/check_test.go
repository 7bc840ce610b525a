package anneal

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/coolx-project/cool/coolx/ising"
)

// A flawed annealer is Metropolis with one fault.
type flawed struct {
	fault  string
	shared *Ensemble
	seeds  uint64
}

func (f *flawed) Describe() Description {
	d := Metropolis{}.Describe()
	d.Steps, d.Sweeps = 4, 2
	switch f.fault {
	case "idle knob":
		d.Knobs = append(d.Knobs, Knob{Name: "idle", High: 1})
	case "start out of bounds":
		d.Knobs = append(d.Knobs, Knob{Name: "pump", High: 1, Start: 2})
	case "twin knobs":
		d.Knobs = append(d.Knobs, d.Knobs[0])
	case "no gauge":
		d.Gauges = []string{"heat"}
	}
	return d
}

func (f *flawed) Prepare(model *ising.Model, replicas int) (Run, error) {
	if f.fault == "64 replicas" {
		replicas = 64
	}
	ensemble, err := NewEnsemble(model, Config{Replicas: replicas})
	if f.fault != "shared state" || f.shared == nil {
		f.shared = ensemble
	}
	return flawedRun{f.shared, f}, err
}

type flawedRun struct {
	*Ensemble
	*flawed
}

func (r flawedRun) Restart(seed uint64) {
	switch r.seeds++; r.fault {
	case "own seeds":
		seed = r.seeds
	case "one seed":
		seed = 0
	}
	r.Ensemble.Restart(seed)
}

func (r flawedRun) Advance(ctx context.Context, leg Leg) error {
	switch {
	case r.fault == "bound" && leg.To[0] == 0:
		return errors.New("division by zero")
	case r.fault == "panic":
		_ = make([]int, r.seeds)[r.seeds]
	}
	return r.Ensemble.Advance(ctx, leg)
}

func (r flawedRun) Look(context.Context) (Snapshot, error) {
	if r.fault == "one replica" {
		return NewSnapshot(slices.Repeat([]ising.State{r.State(0)}, r.Replicas()))
	}
	return r.Snapshot(), nil
}

func TestCheckNamesEachFault(t *testing.T) {
	if err := errors.Join(Check(t.Context(), &flawed{}, nil), Check(t.Context(), Metropolis{}, nil)); err != nil {
		t.Errorf("a sound annealer: %v", err)
	}
	for fault, want := range map[string]string{
		"idle knob": "the knob idle has no effect", "start out of bounds": "pump starts at 2", "twin knobs": "two knobs called beta",
		"no gauge": "no method Gauges", "64 replicas": "has 64 replicas of 16 spins, and must hold 67", "shared state": "two runs share state",
		"own seeds": "the same seed gives other replicas", "one seed": "two seeds give the same replicas",
		"bound": "with beta at 0, which is within its bounds: leg 1 fails: division by zero", "panic": "check_test.go:",
		"one replica": "all replicas are the same",
	} {
		err := Check(t.Context(), &flawed{fault: fault}, nil)
		if err == nil || !strings.Contains(err.Error(), want) || strings.Count(err.Error(), "\n") > 1 {
			t.Errorf("%s: got %v, want %q and no other fault", fault, err, want)
		}
	}
}

func TestAKnobsPositionAndValueAreInverses(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		knob := Knob{Low: rapid.Float64Range(0.01, 5).Draw(t, "low"), Scale: rapid.SampledFrom([]Scale{Linear, Logarithmic, Odds}).Draw(t, "scale")}
		knob.High = knob.Low + rapid.Float64Range(0.1, 100).Draw(t, "width")
		value := rapid.Float64Range(knob.Low, knob.High).Draw(t, "value")
		if back := knob.Value(knob.Position(value)); math.Abs(back-value) > 1e-9 || knob.Value(1e3) != knob.High || knob.Value(-1e3) != knob.Low {
			t.Fatalf("%v comes back as %v, and the ends are %v and %v", value, back, knob.Value(-1e3), knob.Value(1e3))
		}
	})
}

func TestLoadedStatesHaveTheirEnergies(t *testing.T) {
	model, _ := ising.Glass(5, 1)
	source, _ := NewEnsemble(model, Config{Replicas: 70, Seed: 3})
	target, _ := NewEnsemble(model, Config{Replicas: 70})
	var states []ising.State
	for replica := range 70 {
		states = append(states, source.State(replica))
	}
	packed, err := NewSnapshot(states)
	if err := errors.Join(err, target.Load(packed)); err != nil {
		t.Fatal(err)
	}
	for replica, got := range target.Energies() {
		if want, _ := model.Energy(states[replica]); math.Abs(got-want) > 1e-9 {
			t.Errorf("replica %d has the energy %v, want %v", replica, got, want)
		}
	}
}
