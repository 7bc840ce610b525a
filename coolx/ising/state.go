package ising

import (
	"fmt"
	"math"
)

// A State gives each spin the value +1 or −1.
type State []int8

// Check returns an error unless s holds the given number of spins, each +1 or −1.
func (s State) Check(spins int) error {
	if len(s) != spins {
		return fmt.Errorf("the state has %d entries for %d spins", len(s), spins)
	}
	for i, v := range s {
		if (v+1)&^2 != 0 { // with no branch on the sign, which cannot be predicted
			return fmt.Errorf("entry %d of the state is %d, not +1 or -1", i, v)
		}
	}
	return nil
}

// Magnetisation returns Σ s_i.
func (s State) Magnetisation() int {
	sum := 0
	for _, v := range s {
		sum += int(v)
	}
	return sum
}

// An Instance is a model together with what is known about it.
type Instance struct {
	Name  string
	Model *Model
	// Start is the state in which every replica begins, or nil for random starts.
	Start State
	// GroundEnergy is the lowest total energy. It means something only if Solved is set.
	GroundEnergy float64
	Solved       bool
	// Reading says how the instance's files were understood, if it came from any. Show it to the user.
	Reading string
	// BestKnown says that GroundEnergy is the lowest that a search found, and is not proven.
	BestKnown bool
	// Doubts are the guesses and warnings of the Reading, which the user should check.
	Doubts []string
	// Maximized says that the objective of the instance's file is minus the energy, as a cut is. Otherwise it is the energy.
	Maximized bool
}

// IsGround is the test of success: it reports whether the ground energy is known, and an energy lies
// within 1e-5 per spin of it. That is the paper's tolerance, made smaller for tiny coefficients and
// larger for huge energies.
func (i Instance) IsGround(energy float64) bool {
	if !i.Solved || i.Model == nil {
		return false
	}
	tolerance := 1e-5*float64(i.Model.Spins())*min(1, 4*i.Model.Scale()) + 1e-12*math.Abs(i.GroundEnergy)
	return energy <= i.GroundEnergy+tolerance
}
