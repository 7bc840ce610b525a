package ising

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

func TestFixingSpinsKeepsTheEnergy(t *testing.T) {
	model := WeakStrongClusters().Model
	rapid.Check(t, func(t *rapid.T) {
		state := State(rapid.SliceOfN(rapid.SampledFrom([]int8{-1, 1}), model.Spins(), model.Spins()).Draw(t, "state"))
		held, free := slices.Clone(state), State{}
		for i, spin := range state {
			if rapid.Bool().Draw(t, "free") || i == 5 {
				held[i], free = 0, append(free, spin)
			}
		}
		rest, err := model.Fix(held)
		if err != nil {
			t.Fatal(err)
		}
		want, _ := model.Energy(state)
		if got, err := rest.Energy(free); err != nil || math.Abs(got-want) > 1e-12 {
			t.Fatalf("the free spins have %v, not %v: %v", got, want, err)
		}
	})
}

func TestFixNamesWhatIsWrong(t *testing.T) {
	model, err := New(2, nil, nil, 0)
	if err != nil {
		t.Fatal(err)
	}
	for want, held := range map[string][]int8{"1 entries for 2": {0}, "entry 1 of held is 2": {0, 2}, "every spin": {1, -1}} {
		if _, err := model.Fix(held); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, without %q", err, want)
		}
	}
}
