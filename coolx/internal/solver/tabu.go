package solver

import (
	"context"
	"math"
	"math/rand/v2"

	"github.com/coolx-project/cool/coolx/internal/dense"
	"github.com/coolx-project/cool/coolx/ising"
)

// tabuSearch makes short tabu searches, from random states until it has a pool of their results and
// then from blends of two of these. It follows Lü, Glover and Hao's memetic algorithm.
func (m *matrix[C, F]) tabuSearch(ctx context.Context, r *run, steps int) {
	const poolSize = 8
	pool := newShortlist(poolSize)
	start, _ := r.begin(m.size)
	for episode := 1; steps > 0 && (episode == 1 || ctx.Err() == nil); episode++ {
		t := tabuWalker[C, F]{matrixWalker: m.walkerAt(start, r.random)}
		pool.add(t.search(ctx, r, steps))
		steps -= t.step + m.size/2 // for setting up the walker
		r.proposals += int64(t.step+m.size/2) * int64(m.flipWork())
		if episode < poolSize {
			start = randomState(m.size, r.random)
		} else {
			start = blend(pool, m.size, r.random)
		}
	}
}

// blend draws the spins on which two states of the pool differ, and some others so that a pool of
// like states still leads somewhere new.
func blend(pool *shortlist, spins int, random *rand.Rand) ising.State {
	pick := func() ising.State { return pool.entries[random.IntN(len(pool.entries))].state.unpack(spins) }
	child, other, shaken := pick(), pick(), logUniform(0.02, 0.5, random)
	for i := range child {
		if child[i] != other[i] || random.Float64() < shaken {
			child[i] = int8(random.Uint64()&2) - 1
		}
	}
	return child
}

func logUniform(low, high float64, random *rand.Rand) float64 {
	return low * math.Pow(high/low, random.Float64())
}

// A tabuWalker always takes the cheapest flip, uphill if it must, and then locks that spin for a while.
type tabuWalker[C dense.Coupling, F dense.Field] struct {
	*matrixWalker[C, F]
	step   int
	barred []bar
}

type bar struct{ spin, until int }

// search returns the lowest state that it saw. It ends when that has not improved for long.
func (t *tabuWalker[C, F]) search(ctx context.Context, r *run, steps int) (best ising.State, lowest float64) {
	const patiencePerSpin = 5
	const tenurePerSpin = 0.02
	patience := 500 + patiencePerSpin*t.size
	// No one tenure suits all problems, so each search draws its own.
	tenure := int(logUniform(0.5, 2, t.random) * (2 + tenurePerSpin*float64(t.size)))
	spread := min(10, t.size/4)
	watch := watch{ctx: ctx}
	lowest = math.Inf(1)
	for improved := 0; ; t.step++ {
		i := t.choose(lowest)
		over := t.step-improved > patience || watch.endedAfter(t.flipWork())
		if t.cost(i) >= 0 || over { // and not at every step of a descent
			r.note(t, t.grain, t.level)
			if t.level < lowest {
				best, lowest, improved = t.committed(), t.level, t.step
			}
			if over || t.step >= steps {
				return best, lowest
			}
		}
		t.move(i)
		t.lock(i)
		t.barred = append(t.barred, bar{i, t.step + 1 + min(tenure, t.size/2) + t.random.IntN(1+spread)})
	}
}

// choose frees the spins whose time is up, or whose flip would beat the record, and returns the
// cheapest free one.
func (t *tabuWalker[C, F]) choose(record float64) int {
	still, beats := t.barred[:0], min(record-t.level, 0)+2*float64(t.locked)
	for _, b := range t.barred {
		if b.until <= t.step || t.cost(b.spin) < beats {
			t.unlock(b.spin)
		} else {
			still = append(still, b)
		}
	}
	t.barred = still
	return t.find(t.kernels.Lowest(t.fields, t.spins))
}
