package solver

import "github.com/coolx-project/cool/coolx/ising"

// satisfiesAll reports whether every term has its lowest value, which proves the state optimal.
func satisfiesAll(model *ising.Model, state ising.State) bool {
	for bond := range model.Bonds() {
		if bond.Weight*float64(state[bond.I]*state[bond.J]) < 0 {
			return false
		}
	}
	for i, spin := range state {
		if model.Field(i)*float64(spin) < 0 {
			return false
		}
	}
	return true
}
