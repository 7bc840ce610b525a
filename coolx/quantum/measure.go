package quantum

import (
	"math"
	"math/bits"
	"math/cmplx"
	"math/rand/v2"
	"slices"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/ising"
	"github.com/coolx-project/cool/coolx/quantum/internal/kernel"
)

// Measure measures Z on every qubit of so many copies of the state, and leaves the state as it is.
// A real machine would have to prepare each copy from the start.
func (psi *State) Measure(shots int, random *rand.Rand) anneal.Snapshot {
	shots, qubits := max(0, shots), psi.system.model.Spins()
	seen := anneal.Snapshot{Replicas: shots, Spins: qubits, Down: make([]uint64, (shots+63)/64*qubits)}
	total := psi.totalWeight()
	for shot := range shots {
		k, down := psi.stateAt(total*(1-random.Float64())), seen.Down[shot/64*qubits:][:qubits]
		for i := range down {
			down[i] |= uint64(k>>i&1) << (shot % 64)
		}
	}
	return seen
}

// stateAt returns the state at which the running sum of the weights reaches a level above 0.
func (psi *State) stateAt(level float64) int {
	block, _ := slices.BinarySearch(psi.cumulative, level)
	if block > 0 {
		level -= psi.cumulative[block-1]
	}
	k := block * kernel.Block
	for last := min(k+kernel.Block, len(psi.re)) - 1; k < last; k++ {
		if level -= psi.weight(k); level <= 0 {
			break
		}
	}
	return k
}

func (psi *State) weight(k int) float64 {
	re, im := float64(psi.re[k]), float64(psi.im[k])
	return re*re + im*im
}

// totalWeight is 1 but for rounding, which every result divides out.
func (psi *State) totalWeight() float64 {
	if len(psi.cumulative) == 0 {
		size, total := min(kernel.Block, len(psi.re)), 0.0
		psi.cumulative = slices.Grow(psi.cumulative, len(psi.re)/size)
		for at := 0; at < len(psi.re); at += size {
			var sum float32
			im := psi.im[at:][:size]
			for k, re := range psi.re[at:][:size] {
				sum += float32(re*re) + float32(im[k]*im[k])
			}
			total += float64(sum)
			psi.cumulative = append(psi.cumulative, total)
		}
	}
	return psi.cumulative[len(psi.cumulative)-1]
}

// GroundChance returns p, the exact chance that one shot is a ground state of the model.
func (psi *State) GroundChance() float64 {
	sum := 0.0
	for k := range psi.system.groundStates() {
		sum += psi.weight(k)
	}
	return min(1, sum/psi.totalWeight())
}

// MeanEnergy returns the exact mean of the model's energy over shots, in the model's own units.
func (psi *State) MeanEnergy() float64 {
	h, sum := psi.system, 0.0
	for k, energy := range h.energy {
		sum += psi.weight(k) * float64(energy)
	}
	return h.model.Offset() + h.unit*sum/psi.totalWeight()
}

// Amplitude returns ⟨spins|ψ⟩, up to a phase that all amplitudes share.
func (psi *State) Amplitude(spins ising.State) (complex128, error) {
	if err := spins.Check(psi.system.model.Spins()); err != nil {
		return 0, err
	}
	var k uint
	for i, spin := range spins {
		if spin < 0 {
			k |= 1 << i
		}
	}
	angle := math.Pi/2*float64(bits.OnesCount(k)) - psi.owed*float64(psi.system.energy[k])
	return complex128(complex(psi.re[k], psi.im[k])) * cmplx.Rect(1/math.Sqrt(psi.totalWeight()), angle), nil
}
