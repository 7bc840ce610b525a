package stats

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"
)

// MinSeeds is the least number of trainings whose scatter gives an interval.
const MinSeeds = 3

// OverSeeds returns the mean of a number that each training seed gave once, such as p or an energy,
// with Student's t interval. With fewer than [MinSeeds] values the ends of the interval are NaN.
func OverSeeds(values []float64) Bounded {
	return withT(Mean(values).Mean, len(values), varianceOfMean(values))
}

// Welch returns the mean of a minus that of b with Welch's t interval, given one value for each
// training seed. With fewer than [MinSeeds] on either side the ends of the interval are NaN.
func Welch(a, b []float64) Bounded {
	return withT(Mean(a).Mean-Mean(b).Mean, min(len(a), len(b)), varianceOfMean(a), varianceOfMean(b))
}

// A SeedComparison sets recipe A against recipe B, each trained with several seeds.
// With fewer than [MinSeeds] on a side, the intervals that involve it have NaN ends.
type SeedComparison struct {
	// A and B are the mean p of each recipe on these instances, as [OverSeeds] gives it.
	A, B Bounded
	// Difference is A − B. Its interval is over both seeds and instances.
	Difference     Bounded
	SeedsA, SeedsB int
}

// CompareSeeds compares two recipes. Each has a row of counts for each training seed, and all rows
// are on the same instances in the same order.
//
// A lucky seed helps on every instance at once, so the interval is Welch's over the seeds' success
// rates. The stratified bootstrap of Agarwal et al. (arXiv:2108.13264) draws seeds anew for each
// instance, and would be far too narrow. The variance then gains what the choice of instances adds,
// and the interval is never narrower than the counting noise.
func CompareSeeds(a, b [][]Rate) (SeedComparison, error) {
	if len(a) == 0 || len(b) == 0 {
		return SeedComparison{}, errors.New("each recipe needs the counts of at least one seed")
	}
	x, err := newSeedTable(a, len(a[0]))
	if err != nil {
		return SeedComparison{}, fmt.Errorf("recipe A: %w", err)
	}
	y, err := newSeedTable(b, len(a[0]))
	if err != nil {
		return SeedComparison{}, fmt.Errorf("recipe B: %w", err)
	}
	c := SeedComparison{A: x.rate(), B: y.rate(), SeedsA: len(a), SeedsB: len(b)}
	c.Difference = withT(c.A.Value-c.B.Value, min(len(a), len(b)),
		varianceOfMean(x.bySeed), varianceOfMean(y.bySeed), varianceFromInstances(x, y))
	belowA, aboveA := x.countingNoise()
	belowB, aboveB := y.countingNoise()
	c.Difference = c.Difference.atLeast(math.Hypot(belowA, aboveB), math.Hypot(aboveA, belowB))
	return c, nil
}

// String gives the difference with its interval, or says that there are too few seeds for one.
func (c SeedComparison) String() string {
	if min(c.SeedsA, c.SeedsB) < MinSeeds {
		return fmt.Sprintf("difference in p %.3g; no verdict from %d and %d seeds, as each side needs %d",
			c.Difference.Value, c.SeedsA, c.SeedsB, MinSeeds)
	}
	return fmt.Sprintf("difference in p %v, over %d and %d seeds", c.Difference, c.SeedsA, c.SeedsB)
}

// A seedTable holds the margins of one recipe's table of p, seeds × instances.
type seedTable struct {
	bySeed, byInstance []float64
	// noise is the variance of an entry of byInstance that more seeds would average away.
	noise  float64
	pooled Rate
}

func newSeedTable(rates [][]Rate, instances int) (seedTable, error) {
	t := seedTable{bySeed: make([]float64, len(rates)), byInstance: make([]float64, instances)}
	seeds := float64(len(rates))
	for s, row := range rates {
		if len(row) != instances {
			return t, fmt.Errorf("row %d has %d instances, not %d: all seeds must run on the same ones", s, len(row), instances)
		}
		if err := checkRates(row); err != nil {
			return t, fmt.Errorf("row %d: %w", s, err)
		}
		for i, r := range row {
			t.bySeed[s] += r.P()
			t.byInstance[i] += r.P() / seeds
		}
		t.bySeed[s] /= float64(instances)
		t.pooled = Pool([]Rate{t.pooled, Pool(row)})
	}
	mean := stat.Mean(t.bySeed, nil)
	for s, row := range rates {
		for i, r := range row {
			residual := r.P() - t.bySeed[s] - t.byInstance[i] + mean
			t.noise += residual * residual / ((seeds - 1) * float64(instances-1) * seeds)
		}
	}
	return t, nil
}

func (t seedTable) rate() Bounded {
	rate := OverSeeds(t.bySeed).atLeast(t.countingNoise())
	return Bounded{rate.Value, max(0, rate.Low), min(1, rate.High)}
}

func (t seedTable) countingNoise() (below, above float64) {
	low, high := t.pooled.Interval()
	return t.pooled.P() - low, high - t.pooled.P()
}

// varianceFromInstances is what it adds that the recipes differ by more on some instances than on
// others. The noise is taken out of it, for the scatter of the seeds holds that already.
func varianceFromInstances(a, b seedTable) variance {
	if len(a.byInstance) < 2 {
		return variance{freedom: 1}
	}
	differences := make([]float64, len(a.byInstance))
	for i := range differences {
		differences[i] = a.byInstance[i] - b.byInstance[i]
	}
	v := varianceOfMean(differences)
	v.value = max(0, v.value-(a.noise+b.noise)/float64(len(differences)))
	return v
}

// A variance is an estimate with its degrees of freedom.
type variance struct{ value, freedom float64 }

func varianceOfMean(values []float64) variance {
	spread := Mean(values).Error
	return variance{spread * spread, float64(len(values) - 1)}
}

// withT gives a value the t interval of a sum of variances, with Satterthwaite's degrees of freedom.
func withT(value float64, seeds int, parts ...variance) Bounded {
	var total, inverseFreedom float64
	for _, part := range parts {
		total += part.value
	}
	switch {
	case seeds < MinSeeds || math.IsNaN(total) || math.IsInf(total, 0):
		return Bounded{value, math.NaN(), math.NaN()}
	case total == 0:
		return Bounded{value, value, value}
	}
	for _, part := range parts {
		share := part.value / total
		inverseFreedom += share * share / part.freedom
	}
	margin := math.Sqrt(total) * distuv.StudentsT{Sigma: 1, Nu: 1 / inverseFreedom}.Quantile(1-tail)
	return Bounded{value, value - margin, value + margin}
}

// atLeast widens the interval to the given distances from the value. NaN ends stay NaN.
func (b Bounded) atLeast(below, above float64) Bounded {
	return Bounded{b.Value, min(b.Low, b.Value-below), max(b.High, b.Value+above)}
}
