package solver

import (
	"context"
	"slices"

	"github.com/coolx-project/cool/coolx/internal/memory"
	"github.com/coolx-project/cool/coolx/ising"
)

// A partition groups spins into blocks that flip as one. It is a union-find forest with one more
// node, the anchor, whose block never flips.
type partition struct {
	parent []int32
	free   int // the number of blocks besides the anchor's
}

func newPartition(spins int) *partition {
	p := &partition{parent: make([]int32, spins+1), free: spins}
	for i := range p.parent {
		p.parent[i] = int32(i)
	}
	return p
}

func (p *partition) anchor() int32 { return int32(len(p.parent) - 1) }

func (p *partition) root(i int32) int32 {
	for p.parent[i] != i {
		p.parent[i] = p.parent[p.parent[i]]
		i = p.parent[i]
	}
	return i
}

// join keeps the higher root, so that the anchor stays one.
func (p *partition) join(i, j int32) {
	if i, j = p.root(i), p.root(j); i != j {
		p.parent[min(i, j)] = max(i, j)
		p.free--
	}
}

// A contraction is a model with one spin for each free block of a larger model. Their energies
// differ by a constant, and the state with every spin up stands for the reference.
type contraction struct {
	model     *ising.Model // nil if no block is free
	block     []int32      // of each spin of the larger model, or pinned
	reference ising.State
}

const pinned = -1

// contract freezes the spins of each block as they lie in the reference state.
func contract(ctx context.Context, model *ising.Model, reference ising.State, p *partition) (contraction, error) {
	c := contraction{block: make([]int32, len(reference)+1), reference: slices.Clone(reference)}
	c.block[p.anchor()] = pinned
	next := int32(p.free)
	for i := p.anchor() - 1; i >= 0; i-- {
		if root := p.root(i); root != i {
			c.block[i] = c.block[root]
		} else {
			next--
			c.block[i] = next
		}
	}
	if p.free == 0 {
		return c, nil
	}
	var err error
	c.model, err = unlessCancelled(ctx, model, func() (*ising.Model, error) { return c.build(model, p.free) })
	return c, err
}

func (c contraction) build(model *ising.Model, blocks int) (*ising.Model, error) {
	const perSpin, perBond = 32, 128 // for the list of terms as it grows, its sorted copy and the model
	if err := memory.Check(perSpin*blocks+perBond*min(model.NumBonds(), blocks*blocks), "the reduced problem"); err != nil {
		return nil, err
	}
	fields := make([]float64, blocks)
	for i, spin := range c.reference {
		if a := c.block[i]; a != pinned {
			fields[a] += model.Field(i) * float64(spin)
		}
	}
	bonds := make([]ising.Bond, 0, min(model.NumBonds(), 4*blocks))
	for bond := range model.Bonds() {
		a, b := int(c.block[bond.I]), int(c.block[bond.J])
		weight := bond.Weight * float64(c.reference[bond.I]*c.reference[bond.J])
		switch {
		case a == b || weight == 0:
		case a == pinned || b == pinned:
			fields[max(a, b)] += weight
		default:
			bonds = append(bonds, ising.Bond{I: a, J: b, Weight: weight})
		}
	}
	return ising.New(blocks, bonds, fields, 0)
}

// expand returns the state of the larger model that a state of the blocks stands for.
func (c contraction) expand(blocks ising.State) ising.State {
	state := slices.Clone(c.reference)
	for i := range state {
		if a := c.block[i]; a != pinned {
			state[i] *= blocks[a]
		}
	}
	return state
}

// reduce lets the spins of each block vote on its direction.
func (c contraction) reduce(state ising.State) ising.State {
	votes, blocks := make([]int, c.model.Spins()), allUp(c.model.Spins())
	for i, spin := range state {
		if a := c.block[i]; a != pinned {
			votes[a] += int(spin * c.reference[i])
		}
	}
	for a, vote := range votes {
		if vote < 0 {
			blocks[a] = -1
		}
	}
	return blocks
}

func allUp(spins int) ising.State { return slices.Repeat(ising.State{1}, spins) }
