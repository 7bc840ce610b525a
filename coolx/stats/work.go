package stats

import (
	"errors"
	"math"

	"gonum.org/v1/gonum/stat/distuv"
)

// WorkToSolution returns the number of trials that succeed with 99% certainty, and at least one. Unlike
// [Rate.N99] it is always finite, as it adds half a success and half a failure.
func (r Rate) WorkToSolution() float64 {
	if !r.valid() {
		return math.NaN()
	}
	return max(1, n99((float64(r.Successes)+0.5)/(float64(r.Trials)+1)))
}

// WorkRatio returns the [Rate.WorkToSolution] of method A over that of B, given their rates on the same instances
// of one or more families. It is the geometric mean over each family's instances, and then over the
// families. The 95% interval is over instances, with the families fixed.
func WorkRatio(a, b [][]Rate) (Bounded, error) {
	errUnpaired := errors.New("both methods need rates on the same families, each with the same two or more instances")
	if len(a) != len(b) || len(a) == 0 {
		return Bounded{}, errUnpaired
	}
	var mean, variance, freedom float64
	for f := range a {
		if len(a[f]) != len(b[f]) || len(a[f]) < 2 {
			return Bounded{}, errUnpaired
		}
		differences := make([]float64, len(a[f]))
		for i := range differences {
			differences[i] = math.Log(a[f][i].WorkToSolution()/b[f][i].WorkToSolution()) / float64(len(a))
		}
		estimate := Mean(differences)
		mean += estimate.Mean
		variance += estimate.Error * estimate.Error
		freedom += float64(len(differences) - 1)
	}
	margin := distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile(1-tail) * math.Sqrt(variance)
	return Bounded{Value: math.Exp(mean), Low: math.Exp(mean - margin), High: math.Exp(mean + margin)}, nil
}
