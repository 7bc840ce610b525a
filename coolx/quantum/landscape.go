package quantum

import (
	"iter"
	"math"
	"math/bits"
	"slices"

	"github.com/coolx-project/cool/coolx/ising"
)

// A landscape knows the energy of every state. Bit i of a state's number is set if spin i is −1.
type landscape struct {
	energy     []float32 // over M, and without the offset, which would cost digits
	ground     []uint64  // a bit for each ground state
	degeneracy int
}

func survey(model *ising.Model, unit float64) landscape {
	size := 1 << model.Spins()
	l := landscape{energy: make([]float32, size), ground: make([]uint64, (size+63)/64)}
	lowest := math.Inf(1)
	for first, energies := range energyRuns(model) {
		for k, energy := range energies {
			l.energy[first+k] = float32(energy / unit)
			if energy < lowest {
				lowest = energy
			}
		}
	}
	// The test of success is slow, so it is asked only about energies that its answers so far leave open.
	solved := ising.Instance{Model: model, Solved: true, GroundEnergy: lowest + model.Offset()}
	passed, failed := lowest, math.Inf(1)
	for first, energies := range energyRuns(model) {
		for k, energy := range energies {
			if energy >= failed {
				continue
			}
			if energy > passed && !solved.IsGround(energy+model.Offset()) {
				failed = energy
				continue
			}
			passed = max(passed, energy)
			l.ground[(first+k)/64] |= 1 << ((first + k) % 64)
			l.degeneracy++
		}
	}
	return l
}

// groundStates yields the numbers of the ground states.
func (l landscape) groundStates() iter.Seq[int] {
	return func(yield func(int) bool) {
		for i, word := range l.ground {
			for ; word != 0; word &= word - 1 {
				if !yield(64*i + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}

// energyRuns yields the energies of all states, without the offset, in runs that share their high
// spins. Each comes with the number of its first state. Within a run the high spins are only a field
// on the low ones, so a state costs two additions.
func energyRuns(model *ising.Model) iter.Seq2[int, []float64] {
	low := model.Spins()/2 + 1
	spin := func(state, i int) float64 { return float64(1 - 2*(state>>i&1)) }
	bonds := slices.Collect(model.Bonds())
	inner := make([]float64, 1<<low) // of the bonds between low spins
	for _, bond := range bonds {
		if bond.J < low {
			for k := range inner {
				inner[k] -= bond.Weight * spin(k, bond.I) * spin(k, bond.J)
			}
		}
	}
	return func(yield func(int, []float64) bool) {
		run, fields := make([]float64, 1<<low), make([]float64, model.Spins())
		for first := 0; first < 1<<model.Spins(); first += len(run) {
			for i := range fields {
				fields[i] = model.Field(i)
			}
			for _, bond := range bonds {
				if bond.J >= low {
					fields[bond.I] += bond.Weight * spin(first, bond.J)
				}
			}
			run[0] = 0
			for i, field := range fields {
				run[0] -= field * spin(first, i)
			}
			for i, field := range fields[:low] {
				for k, energy := range run[:1<<i] {
					run[1<<i+k] = energy + 2*field
				}
			}
			for k, energy := range inner {
				run[k] += energy
			}
			if !yield(first, run) {
				return
			}
		}
	}
}
