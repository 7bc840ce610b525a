package wanglandau

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// A Spectrum is g(E), the number of states at each energy of a model, with a total of 2^N.
type Spectrum struct {
	Spins int
	// BinWidth is 0 if each bin is one exact level.
	BinWidth float64
	// Bins are those that hold states, by rising energy. The first is the lowest that the walk
	// reached, which in a large model need not be the ground state.
	Bins []Bin
}

// A Bin gives the logarithm of the number of states in a range of energy.
type Bin struct {
	// E is the mean total energy of these states, which lie from Low to High.
	E, Low, High float64
	LnG          float64
	// Error is the standard error of LnG, from the scatter of the walkers. It is NaN where unknown.
	Error float64
}

// Thermodynamics holds the quantities per spin at one inverse temperature, with Boltzmann's constant 1.
type Thermodynamics struct {
	Beta, Energy, Entropy, FreeEnergy, SpecificHeat float64
}

// At returns the thermodynamics at any β, infinite or negative too. The free energy is −Inf at β = 0.
// Bins hide what happens at temperatures below their width.
func (s *Spectrum) At(beta float64) Thermodynamics {
	if len(s.Bins) == 0 || math.IsNaN(beta) {
		return Thermodynamics{beta, math.NaN(), math.NaN(), math.NaN(), math.NaN()}
	}
	// Energies count from the end that β favours, so that no weight overflows.
	origin := s.Bins[0].E
	if beta < 0 {
		origin = s.Bins[len(s.Bins)-1].E
	}
	excess, lnWeights := make([]float64, len(s.Bins)), make([]float64, len(s.Bins))
	for k, bin := range s.Bins {
		if excess[k], lnWeights[k] = bin.E-origin, bin.LnG; excess[k] != 0 {
			lnWeights[k] -= beta * excess[k]
		}
	}
	lnZ, chances, entropy := floats.LogSumExp(lnWeights), make([]float64, len(s.Bins)), 0.0
	for k, bin := range s.Bins {
		if chances[k] = math.Exp(lnWeights[k] - lnZ); chances[k] > 0 {
			entropy += chances[k] * (bin.LnG - (lnWeights[k] - lnZ))
		}
	}
	mean, variance := stat.PopMeanVariance(excess, chances)
	n := float64(s.Spins)
	t := Thermodynamics{Beta: beta, Energy: (origin + mean) / n, Entropy: entropy / n, FreeEnergy: (origin - lnZ/beta) / n}
	if variance > 0 {
		t.SpecificHeat = beta * beta * variance / n
	}
	return t
}

// LargestError returns the greatest standard error of ln g in any bin.
func (s *Spectrum) LargestError() (largest float64) {
	for _, bin := range s.Bins {
		largest = max(largest, bin.Error)
	}
	return largest
}

// String says what the spectrum covers.
func (s *Spectrum) String() string {
	if len(s.Bins) == 0 {
		return "an empty spectrum"
	}
	kind := "levels"
	if s.BinWidth > 0 {
		kind = fmt.Sprintf("bins of width %.3g", s.BinWidth)
	}
	text := fmt.Sprintf("%d %s from E = %.8g to %.8g", len(s.Bins), kind, s.Bins[0].E, s.Bins[len(s.Bins)-1].E)
	if largest := s.LargestError(); !math.IsNaN(largest) {
		text += fmt.Sprintf(", with a standard error in ln g of at most %.2g", largest)
	}
	return text
}

// String gives the four quantities.
func (t Thermodynamics) String() string {
	return fmt.Sprintf("at β = %g, per spin: energy %.5g, entropy %.4g, free energy %.5g, specific heat %.4g",
		t.Beta, t.Energy, t.Entropy, t.FreeEnergy, t.SpecificHeat)
}
