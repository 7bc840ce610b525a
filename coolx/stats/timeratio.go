package stats

import (
	"errors"
	"fmt"
	"math"
)

// Timed holds how often a method succeeds, and how long it takes.
type Timed struct {
	// Rates has the counts on each instance.
	Rates []Rate
	// Seconds has the times of two or more episodes, which need not be among those counted.
	Seconds []float64
}

// TimeRatio returns the time to solution of method A over that of B, which is below 1 where A is
// faster. That time is the mean time of an episode × the pooled n99, and at least one episode.
//
// The counts are paired as for [Compare]. So are the timings: let the methods take turns, and what
// slows both cancels. The interval joins those of n99 and of the timings, as independent errors of
// the logarithm. Where both n99 are at most 1, only the timings count.
func TimeRatio(a, b Timed, bootstrap Bootstrap) (Bounded, error) {
	comparison, err := Compare(a.Rates, b.Rates, bootstrap)
	if err != nil {
		return Bounded{}, err
	}
	if err := checkTimings(a.Seconds, b.Seconds); err != nil {
		return Bounded{}, err
	}
	rateA, rateB := Pool(a.Rates), Pool(b.Rates)
	secondsA, secondsB := Mean(a.Seconds).Mean, Mean(b.Seconds).Mean
	timeRatio := func(n99A, n99B float64) float64 { return secondsA * max(1, n99A) / (secondsB * max(1, n99B)) }
	ratio := timeRatio(rateA.N99(), rateB.N99())
	timing := logRatioMargin(a.Seconds, b.Seconds)

	var below, above float64
	if max(rateA.N99(), rateB.N99()) > 1 {
		n99 := comparison.N99Ratio
		if !(n99.Value > 0) || math.IsInf(n99.Value, 0) {
			// A method that always or never succeeds leaves no logarithm, so the ends of each n99 bound the ratio.
			lowA, highA := rateA.N99Interval()
			lowB, highB := rateB.N99Interval()
			return Bounded{ratio, timeRatio(lowA, highB) / math.Exp(timing), timeRatio(highA, lowB) * math.Exp(timing)}, nil
		}
		below = math.Log(n99.Value / n99.Low)
		above = math.Log(n99.High / n99.Value)
	}
	return Bounded{ratio, ratio / math.Exp(math.Hypot(below, timing)), ratio * math.Exp(math.Hypot(above, timing))}, nil
}

// logRatioMargin is half the 95% interval of ln(mean a / mean b), to first order, for paired samples.
func logRatioMargin(a, b []float64) float64 {
	meanA, meanB := Mean(a).Mean, Mean(b).Mean
	differences := make([]float64, len(a))
	for i := range a {
		differences[i] = a[i]/meanA - b[i]/meanB
	}
	return 1.96 * Mean(differences).Error
}

func checkTimings(a, b []float64) error {
	if len(a) != len(b) || len(a) < 2 {
		return fmt.Errorf("the methods have %d and %d timings, and need the same number, 2 or more", len(a), len(b))
	}
	for _, timings := range [][]float64{a, b} {
		for _, seconds := range timings {
			if !(seconds >= 0) || math.IsInf(seconds, 0) {
				return fmt.Errorf("the time of an episode is %v, and must be finite and not negative", seconds)
			}
		}
		if Mean(timings).Mean == 0 {
			return errors.New("every timing of a method is 0: time longer episodes")
		}
	}
	return nil
}
