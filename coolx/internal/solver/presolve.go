package solver

import (
	"context"
	"math"
	"slices"

	"github.com/coolx-project/cool/coolx/ising"
)

// A core is what is left of a model without the spins that merely follow a neighbour or a field.
// Its ground states expand to ground states of the whole.
type core struct {
	model *ising.Model // nil if every spin is decided
	steps []contraction
}

// presolve contracts dominant terms for as long as that pays and the context lasts.
func presolve(ctx context.Context, model *ising.Model) (core, error) {
	const maxSteps = 16
	c := core{model: model}
	for c.model != nil && len(c.steps) < maxSteps && ctx.Err() == nil {
		reference := allUp(c.model.Spins())
		descend(ctx, c.model, reference)
		blocks, steep := dominantBlocks(c.model, reference)
		if removed := 1 - float64(blocks.free)/float64(c.model.Spins()); !steep && removed < worthRemoving(c.model) {
			break
		}
		step, err := contract(ctx, c.model, reference, blocks)
		if err != nil {
			return c, unlessEnded(ctx, err)
		}
		c.model, c.steps = step.model, append(c.steps, step)
	}
	return c, nil
}

// worthRemoving is the share of spins that a step must remove. Blocks have more neighbours than
// spins do, and the sampler is several times faster while no spin has more than four terms.
func worthRemoving(model *ising.Model) float64 {
	const huge = 1 << 22 // bonds, of which a second copy takes long and fills the memory
	if isLattice(model) || isDense(model) && model.NumBonds() > huge {
		return 0.5
	}
	return 0.02
}

func isLattice(model *ising.Model) bool {
	for i := range model.Spins() {
		if neighbours, _ := model.Neighbours(i); len(neighbours) > 4 || len(neighbours) == 4 && model.Field(i) != 0 {
			return false
		}
	}
	return true
}

// dominantBlocks ties each spin to a term that outweighs all its others together, and that the
// reference satisfies. Some ground state satisfies all such terms. They are steep if one of them
// dwarfs the terms that remain, whose temperatures the sampler could then not resolve.
func dominantBlocks(model *ising.Model, reference ising.State) (blocks *partition, steep bool) {
	blocks = newPartition(model.Spins())
	var largestTied, largestFree float64
	for i, spin := range reference {
		leader, strongest, others := blocks.anchor(), model.Field(i)*float64(spin), 0.0
		neighbours, couplings := model.Neighbours(i)
		for k, j := range neighbours {
			weight := couplings[k] * float64(spin*reference[j])
			if math.Abs(weight) > math.Abs(strongest) {
				leader, strongest, weight = j, weight, strongest
			}
			others += math.Abs(weight)
		}
		if strongest >= others {
			blocks.join(int32(i), leader)
			largestTied = max(largestTied, strongest)
		} else {
			largestFree = max(largestFree, math.Abs(strongest))
		}
	}
	return blocks, largestTied > 100*largestFree
}

// expand returns a new state of the whole model.
func (c core) expand(state ising.State) ising.State {
	state = slices.Clone(state)
	for _, step := range slices.Backward(c.steps) {
		state = step.expand(state)
	}
	return state
}

// reduce returns the state of the core that is nearest to one of the whole model.
func (c core) reduce(state ising.State) ising.State {
	state = slices.Clone(state)
	for _, step := range c.steps {
		state = step.reduce(state)
	}
	return state
}
