package solver

import (
	"container/heap"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/coolx-project/cool/coolx/ising"
)

// roundoff bounds the relative error of a sum of k terms, divided by k.
const roundoff = 0x1p-52

// flipCost returns the energy that flipping spin i adds, or 0 if rounding could hide its sign.
func flipCost(model *ising.Model, state ising.State, i int) float64 {
	field := model.Field(i)
	size := math.Abs(field)
	neighbours, couplings := model.Neighbours(i)
	for k, j := range neighbours {
		field += couplings[k] * float64(state[j])
		size += math.Abs(couplings[k])
	}
	if math.Abs(field) <= roundoff*float64(len(neighbours))*size {
		return 0
	}
	return 2 * float64(state[i]) * field
}

// descend flips single spins until no flip lowers the energy, or until the context ends.
func descend(ctx context.Context, model *ising.Model, state ising.State) {
	descendWatched(&watch{ctx: ctx}, model, state)
}

// finish is a descent that outlives the context, since a state that was cut off while warm gains much
// from it. It gets ten times the usual work, and no more: some models make every descent exponential.
func finish(ctx context.Context, model *ising.Model, state ising.State) {
	const passes = 32
	descendWatched(watchAfter(ctx, passes*passWork(model)), model, state)
}

// descendWatched takes the spins in turn, which mostly ends within three passes. But where weights rise
// along a chain, each domain wall walks to its light end, one step in each pass. So a descent that lasts
// goes on with the heaviest spin first, and sweeps the walls before it until they cancel.
func descendWatched(watch *watch, model *ising.Model, state ising.State) {
	const passesInTurn = 6
	d := descent{model, state, slices.Repeat([]float64{math.Inf(-1)}, len(state)), make([]int32, len(state))}
	for i := range d.waiting {
		d.waiting[i] = int32(i)
	}
	for left := passesInTurn * passWork(model); len(d.waiting) > 0 && left > 0; {
		i := d.waiting[0]
		d.waiting = d.waiting[1:]
		work := d.look(i)
		if left -= work; watch.endedAfter(work) {
			return
		}
	}
	if len(d.waiting) == 0 {
		return
	}
	for queue := newHeaviestFirst(model); len(d.waiting)+queue.Len() > 0; {
		for _, i := range d.waiting {
			heap.Push(queue, i)
		}
		d.waiting = d.waiting[:0]
		if watch.endedAfter(d.look(heap.Pop(queue).(int32))) {
			return
		}
	}
}

type descent struct {
	model *ising.Model
	state ising.State
	// A running cost only says which spins to look at again. It is summed afresh before a flip, so
	// that rounding cannot make a cycle. It is −∞ while the spin waits for a look.
	costs   []float64
	waiting []int32
}

// look flips a spin if that gains, and lets the neighbours wait that may then gain too. It returns its work.
func (d *descent) look(i int32) (work int) {
	neighbours, couplings := d.model.Neighbours(int(i))
	state, costs := d.state, d.costs
	if costs[i] = flipCost(d.model, state, int(i)); costs[i] < 0 {
		state[i], costs[i] = -state[i], -costs[i]
		step := 4 * float64(state[i])
		for k, j := range neighbours {
			cost := costs[j] + step*couplings[k]*float64(state[j])
			if cost < 0 && costs[j] >= 0 {
				cost, d.waiting = math.Inf(-1), append(d.waiting, j)
			}
			costs[j] = cost
		}
	}
	return 1 + len(neighbours)
}

// heaviestFirst is a heap of spins, by the magnitude of their couplings.
type heaviestFirst struct {
	spins   []int32
	weights []float64
}

func newHeaviestFirst(model *ising.Model) *heaviestFirst {
	h := &heaviestFirst{weights: make([]float64, model.Spins())}
	for i := range h.weights {
		_, couplings := model.Neighbours(i)
		h.weights[i] = floats.Norm(couplings, 1)
	}
	return h
}

func (h *heaviestFirst) Len() int           { return len(h.spins) }
func (h *heaviestFirst) Less(a, b int) bool { return h.weights[h.spins[a]] > h.weights[h.spins[b]] }
func (h *heaviestFirst) Swap(a, b int)      { h.spins[a], h.spins[b] = h.spins[b], h.spins[a] }
func (h *heaviestFirst) Push(spin any)      { h.spins = append(h.spins, spin.(int32)) }

func (h *heaviestFirst) Pop() any {
	last := h.spins[len(h.spins)-1]
	h.spins = h.spins[:len(h.spins)-1]
	return last
}

func randomState(spins int, random *rand.Rand) ising.State {
	state := make(ising.State, spins)
	for i := range state {
		state[i] = int8(random.Uint64()&2) - 1
	}
	return state
}

// energyOf is for the solver's own states, which are all valid.
func energyOf(model *ising.Model, state ising.State) float64 {
	energy, _ := model.Energy(state)
	return energy
}
