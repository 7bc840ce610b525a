package solver

import (
	"math/rand/v2"
	"slices"
	"time"

	"github.com/coolx-project/cool/coolx/ising"
)

// A run is one search by one method, on one goroutine.
type run struct {
	model    *ising.Model
	random   *rand.Rand
	resample bool        // for the sampler, as in population annealing
	from     ising.State // for a single replica, or nil to start at random
	deadline time.Time   // zero if there is none

	method    string
	found     *shortlist
	coarse    bool // the energies found are those of rounded terms, all but the first
	proposals int64
}

// begin returns the first state of a single replica, and the share of an anneal to skip so that a
// given state does not melt.
func (r *run) begin(spins int) (state ising.State, skipped float64) {
	if r.from == nil {
		return randomState(spins, r.random), 0
	}
	return slices.Clone(r.from), 0.5
}

// pace returns a function that says which share of an anneal must be done by now. An anneal that
// falls behind skips temperatures, since one that is cut off while hot is worth nothing.
func (r *run) pace() func() float64 {
	if r.deadline.IsZero() {
		return func() float64 { return 0 }
	}
	const share = 0.85 // the rest is for coarser models, and for finishing
	start := time.Now()
	allowed := max(share*r.deadline.Sub(start).Seconds(), 1e-9)
	return func() float64 { return min(time.Since(start).Seconds()/allowed, 1) }
}

// measure gives the best state its true energy, if the terrain's is rounded.
func (r *run) measure(ground terrain) {
	r.coarse = ground.units().coarse
	if !ground.units().exact {
		best := &r.found.entries[0]
		best.energy = energyOf(r.model, best.state.unpack(r.model.Spins()))
	}
}
