package solver

import (
	"context"
	"math"
	"math/bits"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/ising"
)

// renormalise improves best by a search over blocks of spins. A block flips in one step where
// single spins would have to climb a barrier.
func (r *run) renormalise(ctx context.Context, model *ising.Model, best ising.State, final anneal.Snapshot, sweeps int) error {
	const smallest = 16 // 64 replicas solve such a model as it is
	if model.Spins() <= smallest || ctx.Err() != nil {
		return nil
	}
	blocks := agreedBlocks(model, best, final, model.Spins()*3/5)
	if blocks == nil {
		return nil
	}
	coarse, err := contract(ctx, model, best, blocks)
	if err != nil || coarse.model == nil {
		return err
	}
	core, err := presolve(ctx, coarse.model)
	if err != nil {
		return err
	}
	var found ising.State
	if core.model != nil {
		found, err = r.search(ctx, core.model, newSchedule(ctx, core.model, r.random), sweeps)
		if found == nil || err != nil {
			return err
		}
	}
	crossover(model, best, coarse.expand(core.expand(found)))
	return nil
}

// agreedBlocks freezes bonds and fields as they lie in best: first those on which no replica
// disagrees with it, then those with one dissenter, and so on until few enough blocks are left.
// It returns nil if the model has too many separate parts for that.
func agreedBlocks(model *ising.Model, best ising.State, final anneal.Snapshot, most int) *partition {
	blocks := newPartition(model.Spins())
	present := uint64(math.MaxUint64) >> (replicas - final.Replicas)
	opposed := func(i int) uint64 { return (final.Down[i] ^ uint64(best[i]>>1)) & present }
	var byDissent [replicas + 1][][2]int32
	add := func(i, j int32, dissenters uint64) {
		count := bits.OnesCount64(dissenters)
		byDissent[count] = append(byDissent[count], [2]int32{i, j})
	}
	for bond := range model.Bonds() {
		if bond.Weight != 0 {
			add(int32(bond.I), int32(bond.J), opposed(bond.I)^opposed(bond.J))
		}
	}
	for i := range best {
		if model.Field(i) != 0 {
			add(int32(i), blocks.anchor(), opposed(i))
		}
	}
	for _, terms := range byDissent {
		for _, ends := range terms {
			blocks.join(ends[0], ends[1])
		}
		if blocks.free <= most {
			return blocks
		}
	}
	return nil
}
