package solver

import (
	"context"
	"math/rand/v2"
	"sync"

	"github.com/coolx-project/cool/coolx/internal/memory"
	"github.com/coolx-project/cool/coolx/ising"
)

const (
	firstSweeps   = 32
	firstBreeding = parents * leastSweeps
)

// methods returns the ways of searching that suit a model.
func methods(ctx context.Context, model *ising.Model, facts survey, random *rand.Rand) ([]*method, error) {
	matrix, err := newDenseModel(ctx, model, facts)
	if err != nil {
		return nil, err
	}
	var all []*method
	if matrix != nil {
		all = append(all, matrixAnnealing(matrix, matrix.schedule(ctx, random)), tabuSearch(matrix, model.Spins()))
		all = append(all, basinHopping(func() terrain { return matrix }, model.Spins()))
	}
	if matrix == nil || !isDense(model) {
		// The collector lets the heap grow to twice what is in use.
		if err := memory.Check(2*samplerBytes(model), "the search"); err != nil {
			return nil, err
		}
		temperatures := newSchedule(ctx, model, random)
		replicas := replicaAnnealing(model, temperatures)
		all = append(all, replicas)
		if matrix == nil {
			all = append(all, breeding(model, temperatures, replicas))
		}
	}
	if matrix == nil && mayHidePenalties(model, facts) {
		all = append(all, basinHopping(sync.OnceValue(func() terrain { return newGraph(model, facts) }), model.Spins()))
	}
	return all, nil
}

// mayHidePenalties is for a sparse model, in which a constraint always leaves fields. One walker
// would be lost in a huge model.
func mayHidePenalties(model *ising.Model, facts survey) bool {
	const mostSpins, mostBonds = 1 << 16, 1 << 22
	return facts.hasField && !isLattice(model) && model.Spins() <= mostSpins && model.NumBonds() <= mostBonds
}

func replicaAnnealing(model *ising.Model, temperatures schedule) *method {
	return &method{shortest: firstSweeps, growth: 2, usesSampler: true, paired: true, search: func(ctx context.Context, r *run, sweeps int) error {
		r.method = "simulated annealing with renormalisation"
		if r.resample {
			r.method = "population annealing with renormalisation"
		}
		return r.searchAndList(ctx, model, temperatures, sweeps)
	}}
}

// breeding waits until the runs of plain annealing are as long as its own first.
func breeding(model *ising.Model, temperatures schedule, annealing *method) *method {
	waits := func() bool { return annealing.length < firstBreeding }
	return &method{shortest: firstBreeding, growth: 2, usesSampler: true, waits: waits, search: func(ctx context.Context, r *run, length int) error {
		r.method = "genetic renormalisation"
		return r.breed(ctx, model, temperatures, length)
	}}
}

// A run of one replica succeeds more by luck than one of 64, so these grow slowly and try more often.
const singleGrowth = 1.4

func matrixAnnealing(matrix denseModel, temperatures schedule) *method {
	return &method{shortest: 64, growth: singleGrowth, search: func(ctx context.Context, r *run, sweeps int) error {
		r.method = "simulated annealing on local fields"
		matrix.anneal(ctx, r, temperatures, sweeps)
		r.measure(matrix)
		return nil
	}}
}

func tabuSearch(matrix denseModel, spins int) *method {
	return &method{shortest: 500 + 2*spins, growth: singleGrowth, search: func(ctx context.Context, r *run, steps int) error {
		r.method = "tabu search"
		matrix.tabuSearch(ctx, r, steps)
		r.measure(matrix)
		return nil
	}}
}

func basinHopping(ground func() terrain, spins int) *method {
	return &method{shortest: 500 + spins/2, growth: singleGrowth, search: func(ctx context.Context, r *run, moves int) error {
		r.method = "basin hopping"
		r.hop(ctx, ground(), spins, moves)
		r.measure(ground())
		return nil
	}}
}
