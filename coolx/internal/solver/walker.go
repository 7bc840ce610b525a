package solver

import (
	"context"
	"math/rand/v2"

	"github.com/coolx-project/cool/coolx/ising"
)

// A terrain is a model in whole numbers, prepared for walkers.
type terrain interface {
	// minimumNear returns a walker that has descended from the state.
	minimumNear(ctx context.Context, state ising.State, random *rand.Rand) walker
	units() grain
	// flipWork is the number of proposals that take about as long as one flip.
	flipWork() int
}

func (g grain) units() grain { return g }

// A walker is one state with the cost of every flip. Its flips are on trial until commit or undo.
// Costs and energies are in the terrain's whole numbers.
type walker interface {
	cost(i int) float64
	energy() float64
	// steepest returns a spin whose flip gains most, or −1 if none gains.
	steepest() int
	// partner returns a random spin that may be coupled to spin i.
	partner(i int) int
	flip(i int)
	// lock keeps steepest from choosing a spin that was just flipped, until unlock.
	lock(i int)
	unlock(i int)
	commit()
	undo()
	// committed returns a copy of the state without the flips on trial.
	committed() ising.State
}

// slide flips the steepest spin until none gains or the watch ends, and returns the number of flips.
func slide(w walker, watch *watch) (flips int) {
	const perFlip = 16 // terms, roughly
	for i := w.steepest(); i >= 0 && !watch.endedAfter(perFlip); i = w.steepest() {
		w.flip(i)
		flips++
	}
	return flips
}

// note puts the committed state of a walker, which has the given energy, on the run's list.
func (r *run) note(w walker, units grain, energy float64) {
	if energy = units.offset + energy/units.perUnit; r.found.admits(energy) {
		r.found.add(w.committed(), energy)
	}
}
