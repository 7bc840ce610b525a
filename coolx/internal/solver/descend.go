package solver

import (
	"context"
	"math"
	"math/rand/v2"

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
	// A running cost only says which spins to look at again. It is summed afresh before a flip, so
	// that rounding cannot make a cycle. It is −∞ while the spin waits for a look.
	costs, waiting := make([]float64, len(state)), make([]int32, len(state))
	for i := range state {
		costs[i], waiting[i] = math.Inf(-1), int32(i)
	}
	for watch := (watch{ctx: ctx}); len(waiting) > 0; waiting = waiting[1:] {
		i := waiting[0]
		neighbours, couplings := model.Neighbours(int(i))
		if watch.endedAfter(1 + len(neighbours)) {
			return
		}
		if costs[i] = flipCost(model, state, int(i)); costs[i] >= 0 {
			continue
		}
		state[i], costs[i] = -state[i], -costs[i]
		step := 4 * float64(state[i])
		for k, j := range neighbours {
			cost := costs[j] + step*couplings[k]*float64(state[j])
			if cost < 0 && costs[j] >= 0 {
				cost, waiting = math.Inf(-1), append(waiting, j)
			}
			costs[j] = cost
		}
	}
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
