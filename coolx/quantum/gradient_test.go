package quantum

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/coolx-project/cool/coolx/ising"
)

func TestGradientAgreesWithFiniteDifferences(t *testing.T) {
	const nudge = 2e-3
	random := rand.New(rand.NewPCG(8, 8))
	for qubits := 1; qubits <= 11; qubits += 2 {
		options := Options{Tolerance: 1e-5}
		if qubits%3 == 0 {
			options.Curves = bent
		}
		h := must(NewSystem(randomModel(qubits, random), options))
		schedule := Schedule{{0, 0.1}, {0.5, 0.3}, {1.5, 0.6}, {1.5, 0.4}, {3, 0.9}}
		chance := func(point int, by float64) float64 {
			nudged := slices.Clone(schedule)
			nudged[point].S += by
			return must(h.Anneal(t.Context(), nudged)).GroundChance()
		}
		p, slopes, err := h.Gradient(t.Context(), schedule)
		if err != nil {
			t.Fatal(err)
		}
		near(t, "p", p, chance(0, 0), 0)
		for point, slope := range slopes {
			near(t, fmt.Sprintf("slope %d for %d qubits", point, qubits), slope, (chance(point, nudge)-chance(point, -nudge))/(2*nudge), 5e-4+2e-3*math.Abs(slope))
		}
	}
}

// One spin can be turned from X to Z in a time of 1, where a straight line is far too fast.
func TestOptimiseFindsTheShortcutForOneSpin(t *testing.T) {
	h, start := must(NewSystem(must(ising.New(1, nil, []float64{1}, 0)), Options{})), Linear(1, 6)
	best := must(Optimise(t.Context(), []*System{h}, start, 60))
	before, after := must(h.Anneal(t.Context(), start)).GroundChance(), must(h.Anneal(t.Context(), best)).GroundChance()
	if before > 0.9 || after < 0.998 {
		t.Errorf("p went from %v to %v", before, after)
	}
}
