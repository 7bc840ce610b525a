package master

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// A Distribution gives the chance of each class of states for one replica. It never changes.
// The zero Distribution belongs to no equation, and its methods return NaN.
type Distribution struct {
	equation *Equation
	chances  []float64
}

// Ground returns the chance that the replica is in a ground state.
func (d Distribution) Ground() (chance float64) {
	if d.equation == nil {
		return math.NaN()
	}
	for class, ground := range d.equation.ground {
		if ground {
			chance += d.chances[class]
		}
	}
	return min(chance, 1)
}

// Success returns the chance that at least one of so many independent replicas is in a ground state.
func (d Distribution) Success(replicas int) float64 {
	return 1 - math.Pow(1-d.Ground(), float64(replicas))
}

// Energy returns the mean total energy.
func (d Distribution) Energy() float64 {
	if d.equation == nil {
		return math.NaN()
	}
	return floats.Dot(d.chances, d.equation.energies)
}
