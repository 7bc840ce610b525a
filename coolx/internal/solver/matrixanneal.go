package solver

import (
	"context"
	"math/rand/v2"

	"github.com/coolx-project/cool/coolx/ising"
)

// schedule is newSchedule at the speed of the kernels. Its β is for the matrix's whole numbers.
func (m *matrix[C, F]) schedule(ctx context.Context, random *rand.Rand) schedule {
	var walkers []walker
	var minima []ising.State
	for len(minima) < 2 || len(minima) < 4 && ctx.Err() == nil {
		w := m.minimumNear(ctx, randomState(m.size, random), random)
		walkers, minima = append(walkers, w), append(minima, w.committed())
	}
	costs := flipCosts(ctx, minima, func(minimum, i int) float64 { return walkers[minimum].cost(i) })
	if len(costs) == 0 {
		costs.add(1, 1)
	}
	// Without renormalisation to finish its work, an anneal does better somewhat colder.
	const hotFactor = 1.15
	const coldFactor = 1.5
	s := scheduleFor(costs)
	return schedule{hotFactor * s.first, hotFactor * s.hot, coldFactor * s.cold, coldFactor * s.last}
}

// anneal cools one replica by Metropolis sweeps in order.
func (m *matrix[C, F]) anneal(ctx context.Context, r *run, temperatures schedule, sweeps int) {
	start, skipped := r.begin(m.size)
	w := m.walkerAt(start, r.random)
	// A flip is accepted if it costs less than T times an exponential number. Each sweep reads these
	// from another place of one table. The shift keeps a spin that costs nothing from flipping every time.
	const places, shift = 4096, 1.0 / 32
	noise := make([]float64, m.size+places)
	for k := range noise {
		noise[k] = r.random.ExpFloat64() - shift
	}
	late := r.pace()
	for sweep, done := 1, 0.0; done < 1 && ctx.Err() == nil; sweep++ {
		done = max(float64(sweep)/float64(sweeps), late())
		w.sweep(1/temperatures.beta(skipped+(1-skipped)*done), noise[r.random.IntN(places):])
		r.proposals += int64(m.size)
		if done > 0.5 {
			r.note(w, m.grain, w.level)
		}
	}
	w.settle(watchAfter(ctx, 4*m.size*m.flipWork())) // which is much quicker here than on the model
	r.note(w, m.grain, w.level)
}

func (w *matrixWalker[C, F]) sweep(temperature float64, noise []float64) {
	spins, fields, half := w.spins[:w.size], w.fields[:w.size], temperature/2
	for i, allowed := range noise[:w.size] {
		if float64(spins[i]*fields[i]) < half*allowed {
			w.move(i)
		}
	}
}
