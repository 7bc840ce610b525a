package solver

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"github.com/coolx-project/cool/coolx/ising"
)

// risingShapes gives the earlier spins to which spin i is joined, by a bond of weight −i.
var risingShapes = map[string]func(i int) []int{
	"path":   func(i int) []int { return []int{i - 1} },
	"star":   func(int) []int { return []int{0} },
	"ladder": func(i int) []int { return []int{i - 1, max(i-2, 0)} },
	"wheel":  func(i int) []int { return []int{i - 1, 0} },
}

func rising(shape string, spins int) *ising.Model {
	var bonds []ising.Bond
	for i := 1; i < spins; i++ {
		for _, j := range risingShapes[shape](i) {
			bonds = append(bonds, ising.Bond{I: i, J: j, Weight: -float64(i)})
		}
	}
	return must(ising.New(spins, bonds, nil, 0))
}

func ended(t *testing.T) context.Context {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	return ctx
}

// The context has ended, so the descent has a fixed number of passes.
func TestTheDescentOfRisingWeightsIsLinear(t *testing.T) {
	const spins = 20_000
	for shape := range risingShapes {
		model := rising(shape, spins)
		for _, state := range []ising.State{allUp(spins), randomState(spins, rand.New(rand.NewPCG(1, 2)))} {
			finish(ended(t), model, state)
			for i := range state {
				if flipCost(model, state, i) < 0 {
					t.Fatalf("%s: spin %d can still gain", shape, i)
				}
			}
		}
	}
}

func TestASlideEndsWithItsContext(t *testing.T) {
	const spins = 20_000
	model := rising("star", spins)
	w := newGraph(model, newSurvey(model)).minimumNear(t.Context(), allUp(spins), rand.New(rand.NewPCG(1, 2)))
	if flips := kick(w, &watch{ctx: ended(t)}, 0, 0); flips > spins/10 {
		t.Errorf("%d flips after the end", flips)
	}
}

func TestSpinsInNoTermAreSetAside(t *testing.T) {
	const spins = 1 << 16
	model := must(ising.New(spins, []ising.Bond{{I: 5, J: 900, Weight: -2}, {I: 900, J: 901, Weight: 1}}, nil, 0))
	held := make([]int8, spins)
	held[7], held[5] = -1, -1
	got := must(Solve(t.Context(), model, Config{Proposals: 1, Threads: 1, Keep: 20, Held: held, Start: allUp(spins)}))
	distinct := map[packed]bool{}
	for _, kept := range got.Kept {
		distinct[pack(kept.State)] = true
		if kept.Energy != -3 || energyOf(model, kept.State) != -3 || kept.State[7] != -1 || kept.State[5] != -1 {
			t.Errorf("a state of energy %v starts with %v", kept.Energy, kept.State[:8])
		}
	}
	if !got.Optimal || len(distinct) != 20 || slices.Contains(held[8:], 1) {
		t.Errorf("%d states, proven: %v", len(distinct), got.Optimal)
	}
}

func TestKeptEnergiesAreTrueWhereTheMatrixIsRounded(t *testing.T) {
	model := must(ising.SherringtonKirkpatrick(300, 1))
	if g, ok := narrowGrain(model, newSurvey(model)); !ok || !g.coarse {
		t.Fatal("the test needs a rounded matrix")
	}
	for k, kept := range must(Solve(t.Context(), model, Config{Proposals: 3e6, Threads: 1, Keep: 200})).Kept {
		if want := energyOf(model, kept.State); math.Abs(kept.Energy-want) > 1e-9 {
			t.Fatalf("state %d has the energy %v, not %v", k, want, kept.Energy)
		}
	}
}

// Each search should take little more than its limit, and ten times the size about ten times as long.
func BenchmarkRisingWeights(b *testing.B) {
	for _, shape := range []string{"path", "star", "ladder", "wheel"} {
		for _, spins := range []int{20_000, 200_000} {
			model := rising(shape, spins)
			for name, config := range map[string]Config{"10ms": {Time: 10 * time.Millisecond, Threads: 1}, "shortest": {Proposals: 1, Threads: 1}} {
				b.Run(fmt.Sprint(shape, "/", spins, "/", name), func(b *testing.B) {
					for b.Loop() {
						must(Solve(b.Context(), model, config))
					}
				})
			}
		}
	}
}

func BenchmarkKeep10000In100ms(b *testing.B) {
	model := must(ising.Glass(70, 1))
	for b.Loop() {
		must(Solve(b.Context(), model, Config{Time: 100 * time.Millisecond, Threads: 1, Keep: 10_000}))
	}
}
