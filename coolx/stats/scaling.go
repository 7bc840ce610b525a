package stats

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"gonum.org/v1/gonum/stat"
)

// A Length is one length of anneal, and what it achieved.
type Length struct {
	// Time is the cost of one episode, in any unit, such as seconds or sweeps.
	Time float64
	// Rates has the counts on each instance.
	Rates []Rate
}

// An Optimum is the time to solution of the median instance, at the length of anneal that makes it least.
type Optimum struct {
	Median Bounded
	// Index is the place of the best length among those given.
	Index int
	// Warning, unless empty, says why this may not be the true optimum.
	Warning string
}

// String gives the time to solution, and the warning if there is one.
func (o Optimum) String() string {
	if o.Warning == "" {
		return o.Median.String()
	}
	return fmt.Sprintf("%v (%s)", o.Median, o.Warning)
}

// BestLength is [TimeToSolution] at the best of several lengths, which ran on the same instances and
// are given from short to long. Each resample chooses its own best length, so the interval covers
// that choice. A length that leaves half of the instances unsolved has no median, and is passed over.
func BestLength(lengths []Length, b Bootstrap) (Optimum, error) {
	resamples, random, err := b.start()
	if err != nil {
		return Optimum{}, err
	}
	optimum, _, err := resampleOptimum(lengths, resamples, random)
	return optimum, err
}

// A Scaling is the fit of time to solution = Prefactor × exp(Exponent × size).
type Scaling struct {
	Prefactor, Exponent Bounded
	// Optima are the fitted points, one for each size.
	Optima []Optimum
	// Warnings are those of the Optima, each with its size.
	Warnings []string
}

// FitScaling fits a straight line to the logarithm of [BestLength] against the size. Give the side of
// a lattice or the number of spins for an exponential law, or their logarithm for a power law. The
// intervals come from fitting each resample, and assume that the law holds.
//
// Heed the warnings: anneals that are too long for the small sizes make the exponent look smaller
// than it is, and ones that are too short for the large sizes make it look larger.
func FitScaling(sizes []float64, lengths [][]Length, b Bootstrap) (Scaling, error) {
	resamples, random, err := b.start()
	if err != nil {
		return Scaling{}, err
	}
	if len(sizes) != len(lengths) {
		return Scaling{}, fmt.Errorf("there are %d sizes, and lengths for %d", len(sizes), len(lengths))
	}
	if len(sizes) < 2 || !(stat.Variance(sizes, nil) > 0) {
		return Scaling{}, fmt.Errorf("a fit needs two or more different, finite sizes, and got %v", sizes)
	}
	var fit Scaling
	times := make([][]float64, len(sizes))
	for i, size := range sizes {
		var optimum Optimum
		if optimum, times[i], err = resampleOptimum(lengths[i], resamples, random); err != nil {
			return Scaling{}, fmt.Errorf("size %g: %w", size, err)
		}
		if fit.Optima = append(fit.Optima, optimum); optimum.Warning != "" {
			fit.Warnings = append(fit.Warnings, fmt.Sprintf("at size %g %s", size, optimum.Warning))
		}
	}
	prefactors, exponents, logs := make([]float64, resamples), make([]float64, resamples), make([]float64, len(sizes))
	for k := range resamples {
		for i := range logs {
			logs[i] = math.Log(times[i][k])
		}
		intercept, slope := stat.LinearRegression(sizes, logs, nil, false)
		prefactors[k], exponents[k] = math.Exp(intercept), slope
	}
	fit.Prefactor, fit.Exponent = summarise(prefactors), summarise(exponents)
	return fit, nil
}

// At returns the fitted time to solution at a size.
func (s Scaling) At(size float64) float64 { return s.Prefactor.Value * math.Exp(s.Exponent.Value*size) }

// String gives the exponent, and then each warning on a line of its own.
func (s Scaling) String() string {
	first := fmt.Sprintf("time to solution ∝ exp(b × size) with b = %v", s.Exponent)
	return strings.Join(append([]string{first}, s.Warnings...), "\nwarning: ")
}

// resampleOptimum also returns the least median of each resample.
func resampleOptimum(lengths []Length, resamples int, random *rand.Rand) (Optimum, []float64, error) {
	if err := checkLengths(lengths); err != nil {
		return Optimum{}, nil, err
	}
	var usable []int
	for i, length := range lengths {
		if 2*unsolved(length.Rates) < len(length.Rates) {
			usable = append(usable, i)
		}
	}
	allUnsolved := usable == nil
	if allUnsolved {
		usable = []int{len(lengths) - 1}
	}
	least, wins := make([]float64, resamples), make([]int, len(lengths))
	drawn, medians := make([]int, len(lengths[0].Rates)), make([]float64, len(usable))
	for k := range least {
		drawInstances(drawn, random)
		for j, i := range usable {
			medians[j] = quantile(sortedTimes(lengths[i], drawn, random), 0.5)
		}
		least[k] = slices.Min(medians)
		wins[usable[slices.Index(medians, least[k])]]++
	}
	o := Optimum{Median: summarise(slices.Clone(least)), Index: slices.Index(wins, slices.Max(wins))}
	switch {
	case allUnsolved:
		o.Warning = "no length solves more than half of the instances, so the time is a lower bound: make more runs"
	case len(lengths) == 1:
		o.Warning = "only one length was tried: try shorter and longer anneals"
	case o.Index == 0:
		o.Warning = "the best length is the shortest tried: try shorter anneals"
	case o.Index == len(lengths)-1:
		o.Warning = "the best length is the longest tried: try longer anneals"
	case o.Index == usable[0]:
		o.Warning = "the best length is the shortest that solves most instances: make more runs of the shorter ones"
	}
	return o, least, nil
}

func checkLengths(lengths []Length) error {
	if len(lengths) == 0 {
		return errors.New("there are no lengths")
	}
	for i, length := range lengths {
		if err := length.check(); err != nil {
			return fmt.Errorf("length %d: %w", i, err)
		}
		if len(length.Rates) != len(lengths[0].Rates) {
			return fmt.Errorf("length %d ran on %d instances and length 0 on %d, not on the same ones", i, len(length.Rates), len(lengths[0].Rates))
		}
		if i > 0 && length.Time < lengths[i-1].Time {
			return fmt.Errorf("the lengths must go from short to long, and a time of %g follows %g", length.Time, lengths[i-1].Time)
		}
	}
	return nil
}

func (l Length) check() error {
	if !(l.Time > 0) || math.IsInf(l.Time, 0) {
		return fmt.Errorf("the time of an episode is %v, not a positive number", l.Time)
	}
	return checkRates(l.Rates)
}

func drawInstances(drawn []int, random *rand.Rand) {
	for i := range drawn {
		drawn[i] = random.IntN(len(drawn))
	}
}

func sortedTimes(length Length, instances []int, random *rand.Rand) []float64 {
	times := make([]float64, len(instances))
	for i, instance := range instances {
		times[i] = length.Rates[instance].drawTime(length.Time, random)
	}
	slices.Sort(times)
	return times
}
