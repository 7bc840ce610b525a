package solver

import (
	"context"
	"slices"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/ising"
)

const (
	replicas    = 64 // one block of the sampler, and one word of a snapshot
	leastSweeps = 16
)

// search anneals the model and then ever coarser versions of it, and returns a low state. If the
// context ends it returns what it has, which is nil if annealing had not begun.
func (r *run) search(ctx context.Context, model *ising.Model, temperatures schedule, sweeps int) (ising.State, error) {
	best, final, err := r.anneal(ctx, model, temperatures, sweeps)
	if err != nil || ctx.Err() != nil {
		return best, unlessEnded(ctx, err)
	}
	return best, r.refine(ctx, model, best, final, sweeps)
}

// searchAndList is search for the run's list, which gets the other replicas too if it has room.
func (r *run) searchAndList(ctx context.Context, model *ising.Model, temperatures schedule, sweeps int) error {
	best, final, err := r.anneal(ctx, model, temperatures, sweeps)
	if err == nil && ctx.Err() == nil {
		err = r.refine(ctx, model, best, final, sweeps)
	}
	if best != nil {
		r.found.add(best, energyOf(model, best))
	}
	for replica := 0; r.found.room > 1 && replica < final.Replicas && ctx.Err() == nil; replica++ {
		state := final.State(replica)
		descend(ctx, model, state)
		r.found.add(state, energyOf(model, state))
	}
	return unlessEnded(ctx, err)
}

// refine improves the best state of an anneal with what its final replicas know.
func (r *run) refine(ctx context.Context, model *ising.Model, best ising.State, final anneal.Snapshot, sweeps int) error {
	descend(ctx, model, best)
	const sweepsPerCrossover = 16 // which cost about the same
	for replica := 0; replica < min(sweeps/sweepsPerCrossover, replicas) && ctx.Err() == nil; replica++ {
		crossover(model, best, final.State(replica))
	}
	if err := r.renormalise(ctx, model, best, final, max(sweeps/2, leastSweeps)); err != nil {
		return unlessEnded(ctx, err)
	}
	descend(ctx, model, best)
	return nil
}

// anneal returns the lowest state that it saw between two temperatures, and the final replicas.
func (r *run) anneal(ctx context.Context, model *ising.Model, temperatures schedule, sweeps int) (best ising.State, final anneal.Snapshot, err error) {
	config := anneal.Config{Replicas: replicas, Order: anneal.InOrder, Seed: r.random.Uint64()}
	ensemble, err := unlessCancelled(ctx, model, func() (*anneal.Ensemble, error) { return anneal.NewEnsemble(model, config) })
	if err != nil {
		return nil, final, err
	}
	// Resampling stops early, so that the copies have time to grow apart again.
	const selection, selectionEnds = 0.7, 0.6
	const sweepsPerLook = 128 // a look costs several sweeps
	steps, late := min(max(sweeps/16, 8), 100), r.pace()
	var lowest record
	for step, unseen, beta := 0, 0, temperatures.first; step < steps && err == nil; {
		step = min(max(step+1, int(late()*float64(steps))), steps)
		done := float64(step) / float64(steps)
		next, length := temperatures.beta(done), sweeps*step/steps-sweeps*(step-1)/steps
		if r.resample && done < selectionEnds {
			if err := ensemble.Resample(selection * max(next-beta, 0)); err != nil {
				return nil, final, err
			}
		}
		beta = next
		if _, err = ensemble.Sweep(ctx, beta, length); err == nil {
			r.proposals += int64(length) * int64(model.Spins()) * replicas
		}
		if unseen += length; unseen >= sweepsPerLook || step == steps || err != nil {
			lowest.look(ensemble)
			unseen = 0
		}
	}
	if err != nil {
		return lowest.state, final, err
	}
	return lowest.state, ensemble.Snapshot(), nil
}

// A record is the lowest replica so far.
type record struct {
	state  ising.State
	energy float64
}

func (r *record) look(ensemble *anneal.Ensemble) {
	energies := ensemble.Energies()
	if lowest := slices.Min(energies); r.state == nil || lowest <= r.energy {
		r.state, r.energy = ensemble.State(slices.Index(energies, lowest)), lowest
	}
}
