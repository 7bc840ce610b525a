package schedulesearch

import (
	"math"

	"github.com/coolx-project/cool/coolx/ising"
)

// A Course is a schedule of any length: it returns β for a sweep, counted from 0.
type Course func(sweep, sweeps int) float64

// Along returns the course of a β that depends on the share of the anneal that is done.
func Along(beta func(done float64) float64) Course {
	return func(sweep, sweeps int) float64 { return beta(done(sweep, sweeps)) }
}

// done is 0 at the first sweep and 1 at the last, or at the only one.
func done(sweep, sweeps int) float64 {
	if sweeps == 1 {
		return 1
	}
	return float64(sweep) / float64(sweeps-1)
}

// Default returns the schedule that dwave-samplers follows unless it is given one.
func Default(model *ising.Model) Course {
	hot, cold := DefaultRange(model)
	return Along(func(done float64) float64 { return math.Pow(hot, 1-done) * math.Pow(cold, done) })
}

// DefaultRange returns the ends of [Default]. At the first β, any flip is accepted half of the time.
// At the last, a flip against the weakest term happens in one sweep of a hundred.
func DefaultRange(model *ising.Model) (hot, cold float64) {
	strongest, weakest, atWeakest := 0.0, math.Inf(1), 0.0
	for i := range model.Spins() {
		_, couplings := model.Neighbours(i)
		sum, least := 0.0, math.Inf(1)
		for _, terms := range [][]float64{{model.Field(i)}, couplings} {
			for _, term := range terms {
				if term != 0 {
					sum, least = sum+math.Abs(term), min(least, math.Abs(term))
				}
			}
		}
		strongest = max(strongest, sum)
		if least < weakest {
			weakest, atWeakest = least, 0
		}
		if least == weakest {
			atWeakest++
		}
	}
	if strongest == 0 {
		return 0.1, 1
	}
	return math.Ln2 / (2 * strongest), math.Log(100*atWeakest) / (2 * weakest)
}

// quenched runs the course a little faster, and then freezes what still moves.
func (c Course) quenched() Course {
	const colder = 30
	return func(sweep, sweeps int) float64 {
		quench := min(int(math.Sqrt(float64(sweeps))/3), sweeps-1)
		last := sweeps - quench - 1
		if sweep <= last {
			return c(sweep, last+1)
		}
		return c(last, last+1) * math.Pow(colder, float64(sweep-last)/float64(quench))
	}
}

// A variation changes a course by an amount from −1 to 1, and leaves it alone at 0.
type variation func(c Course, amount float64) Course

var variations = []variation{
	scaling(1.4, func(float64) float64 { return 1 }),
	delaying(1.5),
	scaling(1.6, func(done float64) float64 { return (1 - done) * (1 - done) }),
	scaling(1.6, func(done float64) float64 { return done * done }),
}

// scaling multiplies β by up to a factor, at the times that the shape picks out.
func scaling(factor float64, shape func(done float64) float64) variation {
	return func(c Course, amount float64) Course {
		return func(sweep, sweeps int) float64 {
			return c(sweep, sweeps) * math.Pow(factor, amount*shape(done(sweep, sweeps)))
		}
	}
}

// delaying shifts time between the hot and the cold part, by raising the share that is left to a power.
func delaying(power float64) variation {
	return func(c Course, amount float64) Course {
		return func(sweep, sweeps int) float64 {
			left := math.Pow(1-done(sweep, sweeps), math.Pow(power, -amount))
			return c(int(math.Round((1-left)*float64(sweeps-1))), sweeps)
		}
	}
}
