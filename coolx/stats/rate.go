package stats

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/mathext"
)

// tail is the probability that an interval leaves out on each side.
const tail = 0.025

// A Rate counts the episodes that reached the ground state.
// Its methods return NaN unless 0 ≤ Successes ≤ Trials.
type Rate struct{ Successes, Trials int }

// Pool adds up the counts of several instances.
func Pool(rates []Rate) Rate {
	var sum Rate
	for _, r := range rates {
		sum.Successes += r.Successes
		sum.Trials += r.Trials
	}
	return sum
}

func (r Rate) valid() bool { return 0 <= r.Successes && r.Successes <= r.Trials }

// P returns the fraction of trials that succeeded, or NaN if there were none.
func (r Rate) P() float64 {
	if !r.valid() {
		return math.NaN()
	}
	return float64(r.Successes) / float64(r.Trials)
}

// Interval returns the Clopper–Pearson 95% interval of P (Biometrika 26, 404).
func (r Rate) Interval() (low, high float64) {
	if !r.valid() {
		return math.NaN(), math.NaN()
	}
	successes, failures := float64(r.Successes), float64(r.Trials-r.Successes)
	low, high = 0, 1
	if successes > 0 {
		low = mathext.InvRegIncBeta(successes, failures+1, tail)
	}
	if failures > 0 {
		high = mathext.InvRegIncBeta(successes+1, failures, 1-tail)
	}
	return low, high
}

// N99 returns ln(0.01) / ln(1 − p), the number of episodes that find the ground state with 99%
// certainty. As in the paper it is not rounded up: it is 0 at p = 1, and +Inf at p = 0.
func (r Rate) N99() float64 { return n99(r.P()) }

// N99Interval returns the values of N99 at the ends of Interval.
func (r Rate) N99Interval() (low, high float64) {
	pLow, pHigh := r.Interval()
	return n99(pHigh), n99(pLow)
}

// N99String gives N99 and its interval, as in "6.68 [6.12, 7.32]". Where N99 is 0, which would read like
// a fault, it says that every episode succeeded, and gives the interval's upper end.
func (r Rate) N99String() string {
	low, high := r.N99Interval()
	if r.P() == 1 {
		return fmt.Sprintf("every episode succeeded (at most %.3g)", high)
	}
	return fmt.Sprintf("%.3g [%.3g, %.3g]", r.N99(), low, high)
}

func n99(p float64) float64 { return math.Log(0.01) / math.Log1p(-p) }

// String gives P, its interval and the counts, as in "0.498 [0.467, 0.529] (498/1000)".
func (r Rate) String() string {
	low, high := r.Interval()
	return fmt.Sprintf("%v (%d/%d)", Bounded{r.P(), low, high}, r.Successes, r.Trials)
}
