package solver

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/coolx-project/cool/coolx/internal/dense"
	"github.com/coolx-project/cool/coolx/internal/isa"
	"github.com/coolx-project/cool/coolx/ising"
)

func terrains(t *testing.T, model *ising.Model) []terrain {
	facts, set := newSurvey(model), isa.Supported()[0]
	all := []terrain{newGraph(model, facts), must(newMatrix(t.Context(), model, wideGrain(model, facts), dense.Wide(set), wideLock))}
	if g, ok := narrowGrain(model, facts); ok {
		all = append(all, must(newMatrix(t.Context(), model, g, dense.Narrow(set), narrowLock)))
	}
	return all
}

func TestWalkersKeepTrueEnergiesAndCosts(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		model, random := drawModel(r, 2, 40)
		for _, ground := range terrains(t, model) {
			w, units := ground.minimumNear(t.Context(), randomState(model.Spins(), random), random), ground.units()
			for range 20 {
				before, first := w.committed(), random.IntN(model.Spins())
				if kick(w, &watch{ctx: context.Background()}, first, w.partner(first)); !slices.Equal(w.committed(), before) {
					r.Fatalf("%T shows flips that are on trial", ground)
				}
				if random.IntN(2) == 0 {
					slide(w, &watch{ctx: context.Background()})
					w.commit()
				} else if w.undo(); !slices.Equal(w.committed(), before) {
					r.Fatalf("%T does not undo its flips", ground)
				}
				state, allowed := w.committed(), 1000*slack(model)
				if got, want := units.offset+w.energy()/units.perUnit, energyOf(model, state); math.Abs(got-want) > allowed {
					r.Fatalf("%T has the energy %v, not %v", ground, got, want)
				}
				for i := range state {
					if got, want := w.cost(i)/units.perUnit, flipCost(model, state, i); math.Abs(got-want) > allowed || got < -allowed {
						r.Fatalf("%T has the cost %v at spin %d, not %v, and it must not be negative", ground, got, i, want)
					}
				}
			}
		}
	})
}

func TestOnlyCouplingsThatSurviveItAreRoundedTo16Bits(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for penalty, want := range map[float64]bool{0: true, 1e4: false} {
		bonds := slices.Collect(must(ising.SherringtonKirkpatrick(300, 1)).Bonds())
		for k := range bonds {
			bonds[k].Weight = random.NormFloat64() - penalty
		}
		model := must(ising.New(300, bonds, nil, 0))
		if g, ok := narrowGrain(model, newSurvey(model)); ok != want || g.exact {
			t.Errorf("under a penalty of %v the grain is %+v, %v", penalty, g, ok)
		}
	}
}
