package stats

import (
	"fmt"
	"math"
	"strconv"
)

// Bounded is a value with its 95% interval.
type Bounded struct{ Value, Low, High float64 }

// String rounds to the second digit of the interval's width, as in "0.498 [0.467, 0.529]".
// A value whose interval is unknown reads "0.498 [no interval]".
func (b Bounded) String() string {
	if math.IsNaN(b.Low) && math.IsNaN(b.High) && !math.IsNaN(b.Value) {
		return fmt.Sprintf("%.3g [no interval]", b.Value)
	}
	width := b.High - b.Low
	if math.IsInf(b.High, 1) && !math.IsInf(b.Low, 0) { // the finite side decides
		width = min(b.Value-b.Low, math.Abs(b.Low))
	}
	round := rounder(width)
	return fmt.Sprintf("%s [%s, %s]", round(b.Value), round(b.Low), round(b.High))
}

// rounder returns a function that prints numbers down to the second digit of an uncertainty.
func rounder(uncertainty float64) func(float64) string {
	if !(uncertainty > 0) || math.IsInf(uncertainty, 0) {
		return func(x float64) string { return strconv.FormatFloat(x, 'g', 6, 64) }
	}
	// Rounding can carry into the next decade, as 0.0996 does, so the rounded text decides.
	rounded, _ := strconv.ParseFloat(strconv.FormatFloat(uncertainty, 'e', 1, 64), 64)
	place := decade(min(rounded, math.MaxFloat64)) - 1
	return func(x float64) string {
		if x == 0 && place < -8 {
			return "0"
		}
		if x == 0 || math.IsNaN(x) || math.IsInf(x, 0) || (-8 <= place && place <= 6) {
			return strconv.FormatFloat(x, 'f', max(0, -place), 64)
		}
		return strconv.FormatFloat(x, 'e', min(max(0, decade(x)-place), 16), 64)
	}
}

// decade returns the power of ten of the first digit of x, which Log10 can miss by a rounding error.
func decade(x float64) int { return int(math.Floor(math.Log10(math.Abs(x)) + 1e-12)) }
