package solver

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/coolx-project/cool/coolx/ising"
)

// A graph is the terrain of a sparse model.
type graph struct {
	grain
	model     *ising.Model
	couplings [][]float64 // to the model's neighbours of each spin
}

func newGraph(model *ising.Model, facts survey) *graph {
	g := &graph{wideGrain(model, facts), model, make([][]float64, model.Spins())}
	all := make([]float64, 0, 2*model.NumBonds())
	for i := range g.couplings {
		_, couplings := model.Neighbours(i)
		for _, weight := range couplings {
			all = append(all, g.whole(weight))
		}
		g.couplings[i] = all[len(all)-len(couplings):]
	}
	return g
}

func (g *graph) flipWork() int { return 4 + meanDegree(g.model)/2 }

// A graphWalker pays only for the neighbours of the spins that it flips. As it commits only local
// minima, no other spin can gain.
type graphWalker struct {
	*graph
	random       *rand.Rand
	spins, costs []float64
	level        float64
	gaining      []int32 // holds every spin whose cost is negative, and some whose cost was
	trial        []int
}

func (g *graph) minimumNear(ctx context.Context, state ising.State, random *rand.Rand) walker {
	state = slices.Clone(state)
	descend(ctx, g.model, state)
	w := &graphWalker{graph: g, random: random, spins: make([]float64, len(state)), costs: make([]float64, len(state))}
	for i, spin := range state {
		bias, fromNeighbours := g.whole(g.model.Field(i)), 0.0
		neighbours, _ := g.model.Neighbours(i)
		for k, j := range neighbours {
			fromNeighbours += g.couplings[i][k] * float64(state[j])
		}
		w.spins[i] = float64(spin)
		w.costs[i] = 2 * w.spins[i] * (bias + fromNeighbours)
		w.level -= w.spins[i] * (bias + fromNeighbours/2)
	}
	return w
}

func (w *graphWalker) cost(i int) float64 { return w.costs[i] }
func (w *graphWalker) energy() float64    { return w.level }
func (w *graphWalker) lock(i int)         { w.costs[i] += 2 * wideLock }
func (w *graphWalker) commit()            { w.trial, w.gaining = w.trial[:0], w.gaining[:0] }

func (w *graphWalker) unlock(i int) {
	w.costs[i] -= 2 * wideLock
	w.gaining = append(w.gaining, int32(i))
}

func (w *graphWalker) partner(i int) int {
	neighbours, _ := w.model.Neighbours(i)
	if len(neighbours) == 0 {
		return i
	}
	return int(neighbours[w.random.IntN(len(neighbours))])
}

// steepest looks only among the spins that were unsettled last. A hub unsettles all others, and a
// search through those for each of their flips would be quadratic.
func (w *graphWalker) steepest() int {
	const window = 1024
	for len(w.gaining) > 0 {
		if i := w.steepestFrom(max(len(w.gaining)-window, 0)); i >= 0 {
			return i
		}
	}
	return -1
}

func (w *graphWalker) steepestFrom(first int) int {
	steepest, lowest, ties, still := -1, 0.0, 0, w.gaining[:first]
	for _, i := range w.gaining[first:] {
		cost := w.costs[i]
		if cost >= 0 {
			continue
		}
		still = append(still, i)
		if cost < lowest {
			steepest, lowest, ties = int(i), cost, 1
		} else if cost == lowest {
			if ties++; w.random.IntN(ties) == 0 {
				steepest = int(i)
			}
		}
	}
	w.gaining = still
	return steepest
}

func (w *graphWalker) flip(i int) {
	w.trial = append(w.trial, i)
	w.level += w.costs[i]
	w.spins[i], w.costs[i] = -w.spins[i], -w.costs[i]
	neighbours, _ := w.model.Neighbours(i)
	step, couplings, costs, spins := 4*w.spins[i], w.couplings[i][:len(neighbours)], w.costs, w.spins[:len(w.costs)]
	for k, j := range neighbours {
		cost := costs[j] + step*couplings[k]*spins[j]
		costs[j] = cost
		if cost < 0 {
			w.gaining = append(w.gaining, j)
		}
	}
}

func (w *graphWalker) undo() {
	for _, i := range slices.Backward(w.trial) {
		w.flip(i)
	}
	w.commit()
}

func (w *graphWalker) committed() ising.State {
	state := make(ising.State, len(w.spins))
	for i, spin := range w.spins {
		state[i] = int8(spin)
	}
	for _, i := range w.trial {
		state[i] = -state[i]
	}
	return state
}
