package stats

import (
	"fmt"
	"math"
)

// A Comparison sets method A against method B on the same instances. For two agents it speaks of
// those two, and not of their recipes: another training seed gives another agent. See [CompareSeeds].
type Comparison struct {
	// Difference is the pooled p of A minus that of B. It is positive where A is better.
	Difference Bounded
	// N99Ratio is the pooled n99 of A over that of B. It is below 1 where A is better, and NaN if
	// both always succeed or both never do.
	N99Ratio Bounded
}

// Compare compares two methods, given the counts of each on the same instances in the same order.
//
// Its intervals come from resampling the instances in pairs, so the difficulty that the methods
// share cancels, and they speak of the family that the instances were drawn from. That needs a
// few dozen instances. With few, or with p near 0 or 1, such an interval can shrink to a point, so
// it is widened where needed to cover the counting noise of the pooled rates.
func Compare(a, b []Rate, bootstrap Bootstrap) (Comparison, error) {
	if len(a) != len(b) {
		return Comparison{}, fmt.Errorf("the methods ran on %d and %d instances, not on the same ones", len(a), len(b))
	}
	resamples, random, err := bootstrap.start(a, b)
	if err != nil {
		return Comparison{}, err
	}
	pooledA, pooledB := Pool(a), Pool(b)
	paired, counted := make([][2]float64, resamples), make([][2]float64, resamples)
	drawnA, drawnB := make([]Rate, len(a)), make([]Rate, len(b))
	for k := range resamples {
		for i := range a {
			pick := random.IntN(len(a))
			drawnA[i], drawnB[i] = a[pick], b[pick]
		}
		paired[k] = [2]float64{Pool(drawnA).P(), Pool(drawnB).P()}
		counted[k] = [2]float64{pooledA.posterior(random), pooledB.posterior(random)}
	}
	bound := func(statistic func(a, b float64) float64) Bounded {
		result := Bounded{statistic(pooledA.P(), pooledB.P()), math.Inf(1), math.Inf(-1)}
		for _, draws := range [][][2]float64{paired, counted} {
			var values []float64
			for _, p := range draws {
				if x := statistic(p[0], p[1]); !math.IsNaN(x) {
					values = append(values, x)
				}
			}
			if values != nil {
				low, high := centralInterval(values)
				result.Low, result.High = min(result.Low, low), max(result.High, high)
			}
		}
		return result
	}
	return Comparison{
		Difference: bound(func(a, b float64) float64 { return a - b }),
		N99Ratio:   bound(func(a, b float64) float64 { return n99(a) / n99(b) }),
	}, nil
}

// String gives the difference and the ratio with their intervals, and says what they are about.
func (c Comparison) String() string {
	const scope = "of these two policies alone, not over training seeds"
	if ratio := c.N99Ratio.Value; !(ratio > 0) || math.IsInf(ratio, 0) {
		return fmt.Sprintf("difference in p %v (%s), no ratio of n99: a method succeeded in every episode, or in none", c.Difference, scope)
	}
	return fmt.Sprintf("difference in p %v, ratio of n99 %v (%s)", c.Difference, c.N99Ratio, scope)
}
