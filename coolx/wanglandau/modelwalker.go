package wanglandau

import (
	"context"
	"encoding/binary"
	"math/rand/v2"

	"github.com/coolx-project/cool/coolx/ising"
)

// A modelWalker is a state of any model, with what it takes to propose flips quickly.
type modelWalker struct {
	binning
	model  *ising.Model
	random *rand.Rand
	state  ising.State
	fields []float64 // h_i + Σ_j J_ij s_j
	energy float64   // without the offset
	bin    int
}

// newModelWalker moves the given state. Its random numbers depend on nothing but the seed, the round and its index.
func newModelWalker(model *ising.Model, bins binning, state ising.State, seed uint64, round, index int) *modelWalker {
	keys := rand.NewChaCha8(streamKey(seed, round, index))
	w := &modelWalker{
		binning: bins, model: model, random: rand.New(rand.NewPCG(keys.Uint64(), keys.Uint64())),
		state: state, fields: make([]float64, len(state)),
	}
	w.measure()
	return w
}

func streamKey(seed uint64, round, index int) (key [32]byte) {
	for k, word := range []uint64{seed, uint64(round), uint64(index)} {
		binary.LittleEndian.PutUint64(key[8*k:], word)
	}
	return key
}

// measure computes the fields and the energy afresh, which rids them of rounding errors.
func (w *modelWalker) measure() {
	w.energy = 0
	for i, spin := range w.state {
		neighbours, couplings := w.model.Neighbours(i)
		coupled := 0.0
		for k, j := range neighbours {
			coupled += couplings[k] * float64(w.state[j])
		}
		w.fields[i] = coupled + w.model.Field(i)
		w.energy -= float64(spin) * (coupled/2 + w.model.Field(i))
	}
	w.bin = w.index(w.energy)
}

// step proposes the flip of a random spin, and accepts it by Metropolis's rule for the weights
// exp(−height). It always enters a bin whose height is NaN.
func (w *modelWalker) step(heights landscape) {
	i := int(w.random.Uint64() >> 32 * uint64(len(w.state)) >> 32)
	twice := 2 * float64(w.state[i])
	energy := w.energy + twice*w.fields[i]
	bin := w.index(energy)
	if climb := heights[bin] - heights[w.bin]; climb > 0 && climb > w.random.ExpFloat64() {
		return
	}
	w.state[i], w.energy, w.bin = -w.state[i], energy, bin
	neighbours, couplings := w.model.Neighbours(i)
	for k, j := range neighbours {
		w.fields[j] -= twice * couplings[k]
	}
}

// walk makes so many steps, and calls visit after each with the bin that it started from.
func (w *modelWalker) walk(ctx context.Context, steps int, heights landscape, visit func(from int)) error {
	const stepsBetweenChecks = 1 << 16
	for left := steps; left > 0 && ctx.Err() == nil; left -= stepsBetweenChecks {
		for range min(left, stepsBetweenChecks) {
			from := w.bin
			w.step(heights)
			visit(from)
		}
		w.measure()
	}
	return ctx.Err()
}
