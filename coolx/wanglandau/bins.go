package wanglandau

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"github.com/coolx-project/cool/coolx/ising"
)

const maxBins = 1 << 16

// A binning divides all energies that a model could have, less its offset, into equal bins.
type binning struct {
	low, width float64
	bins       int
	// exact says that all energies lie at the centres of bins.
	exact bool
}

// newBinning takes a width of 0 to mean exact levels if they are few enough, and else a fine width.
func newBinning(model *ising.Model, width float64) (binning, error) {
	var terms []float64
	for bond := range model.Bonds() {
		terms = append(terms, math.Abs(bond.Weight))
	}
	for i := range model.Spins() {
		terms = append(terms, math.Abs(model.Field(i)))
	}
	reach := 0.0
	for _, term := range terms {
		reach += term
	}
	finest := 2 * reach / (maxBins - 3)
	if width == 0 {
		// Each term that a state leaves unsatisfied adds twice its size to −reach.
		if step := 2 * commonDivisor(terms, finest/2); step > 0 {
			return binning{-reach - step/2, step, int(math.Round(2*reach/step)) + 1, true}, nil
		}
		width = max(model.Scale()/4, finest)
	}
	if !(width >= finest && width > 0) || math.IsInf(width, 0) {
		return binning{}, fmt.Errorf("the width of a bin is %g, and for this model must be finite and at least %.2g", width, 1.05*finest)
	}
	// A round energy must not lie on an edge, where rounding errors would choose its bin.
	const nudge = 0x1p-20
	half := math.Floor(reach/width) + 1
	return binning{-(half + 0.5 + nudge) * width, width, 2*int(half) + 1, false}, nil
}

// commonDivisor is Euclid's algorithm up to rounding errors. It returns 0 if the divisor is below least.
func commonDivisor(terms []float64, least float64) float64 {
	largest, divisor := slices.Max(terms), 0.0
	if largest == 0 {
		return 1
	}
	for _, term := range terms {
		for term > 1e-9*largest {
			divisor, term = term, math.Abs(math.Remainder(divisor, term))
		}
		if 0 < divisor && divisor < least {
			return 0
		}
	}
	divisor = largest / math.Round(largest/divisor) // which sheds the errors of the remainders
	if slices.ContainsFunc(terms, func(term float64) bool { return math.Abs(math.Remainder(term, divisor)) > 1e-13*largest }) {
		return 0
	}
	return divisor
}

func (b *binning) index(energy float64) int { return int((energy - b.low) / b.width) }

// describe gives a bin its energies, for a model with the given offset and the mean energy of the bin's states.
func (b *binning) describe(index int, offset, mean float64) Bin {
	low := offset + b.low + float64(index)*b.width
	if b.exact {
		level := b.tidy(low + b.width/2)
		return Bin{E: level, Low: level, High: level}
	}
	return Bin{E: offset + mean, Low: low, High: low + b.width}
}

// tidy drops the rounding errors of a level, so that −40.480000000000004 is −40.48.
func (b *binning) tidy(level float64) float64 {
	decimals := max(0, 8-int(math.Floor(math.Log10(b.width))))
	tidied, _ := strconv.ParseFloat(strconv.FormatFloat(level, 'f', decimals, 64), 64)
	return tidied + 0 // which turns −0 into 0
}
