package solver

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/ising"
)

// parents is the number of states that make one child.
const parents = 12

// breed makes a pool of different good states by short runs, and then ever smaller generations of
// their children. The length counts the sweeps of all those runs.
func (r *run) breed(ctx context.Context, model *ising.Model, temperatures schedule, length int) error {
	// Many rough founders give a better last child than a few good ones.
	const sweepsPower = 0.15
	const mostBytes = 64 << 20
	sweeps := int(leastSweeps * math.Pow(float64(length)/firstBreeding, sweepsPower))
	members := max(min(length/sweeps, mostBytes/(1+model.Spins()/8)), 2)
	sweeps = length / members
	pool, err := r.founders(ctx, model, temperatures, members, sweeps)
	for len(pool.entries) > 1 && err == nil && ctx.Err() == nil {
		children := len(pool.entries) / 2
		if len(pool.entries) <= parents { // all would have the same family
			children = 1
		}
		pool, err = r.generation(ctx, model, pool, children, 2*sweeps)
	}
	return err
}

// founders stops early if the clock would leave no time for their children.
func (r *run) founders(ctx context.Context, model *ising.Model, temperatures schedule, members, sweeps int) (*shortlist, error) {
	const share = 0.75
	pool, late := newShortlist(members), r.pace()
	for member := 0; member < members && late() < share && ctx.Err() == nil; member++ {
		variant, err := unlessCancelled(ctx, model, shaken(model, r.random.Uint64()))
		if err != nil {
			return pool, unlessEnded(ctx, err)
		}
		state, err := r.search(ctx, variant, temperatures, sweeps)
		if state == nil || err != nil {
			return pool, err
		}
		descend(ctx, model, state)
		r.enter(pool, model, state)
	}
	return pool, nil
}

// shaken builds the model with some noise in its couplings. On the model itself all founders would
// fall into the widest valleys, and the deepest is often not among them.
func shaken(model *ising.Model, seed uint64) func() (*ising.Model, error) {
	const noise = 0.2 // at most, as a share of the coupling
	return func() (*ising.Model, error) {
		if hasOneMagnitude(model) { // whose many ties make the founders differ enough
			return model, nil
		}
		random := rand.New(rand.NewPCG(seed, 0))
		bonds, fields := make([]ising.Bond, 0, model.NumBonds()), make([]float64, model.Spins())
		for bond := range model.Bonds() {
			bond.Weight *= 1 + noise*(2*random.Float64()-1)
			bonds = append(bonds, bond)
		}
		for i := range fields {
			fields[i] = model.Field(i)
		}
		variant, err := ising.New(len(fields), bonds, fields, 0)
		if err != nil { // the noise has made couplings at the edge of float64 overflow
			return model, nil
		}
		return variant, nil
	}
}

func hasOneMagnitude(model *ising.Model) bool {
	seen := 0.0
	for bond := range model.Bonds() {
		if magnitude := math.Abs(bond.Weight); seen == 0 {
			seen = magnitude
		} else if magnitude != 0 && magnitude != seen {
			return false
		}
	}
	return true
}

// generation gives each of the best states of the pool a child with random others.
func (r *run) generation(ctx context.Context, model *ising.Model, pool *shortlist, children, sweeps int) (*shortlist, error) {
	next := newShortlist(children)
	for k := 0; k < children && ctx.Err() == nil; k++ {
		family := []ising.State{pool.entries[k].state.unpack(model.Spins())}
		for _, other := range r.random.Perm(len(pool.entries)) {
			if other != k && len(family) < parents {
				family = append(family, pool.entries[other].state.unpack(model.Spins()))
			}
		}
		child, err := r.merge(ctx, model, family, sweeps)
		if err != nil {
			return nil, err
		}
		r.enter(next, model, child)
	}
	return next, nil
}

func (r *run) enter(pool *shortlist, model *ising.Model, state ising.State) {
	member := entry{pack(state), energyOf(model, state)}
	pool.insert(member)
	r.found.insert(member)
}

// merge improves the first state of a family by a search over the blocks on which they all agree.
func (r *run) merge(ctx context.Context, model *ising.Model, family []ising.State, sweeps int) (ising.State, error) {
	child := family[0]
	all := anneal.Snapshot{Replicas: len(family), Spins: len(child), Down: make([]uint64, len(child))}
	for member, state := range family {
		for i, spin := range state {
			all.Down[i] |= uint64(uint8(spin)>>7) << member
		}
	}
	for _, other := range family[1:] {
		if ctx.Err() == nil {
			crossover(model, child, other)
		}
	}
	if err := r.renormalise(ctx, model, child, all, sweeps); err != nil {
		return child, unlessEnded(ctx, err)
	}
	descend(ctx, model, child)
	return child, nil
}
