package solver

import (
	"context"
	"maps"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/coolx-project/cool/coolx/ising"
)

// A schedule is four values of β. An anneal hurries from the first, which frees every spin, to
// hot; spends most of its sweeps between hot and cold; and hurries on to the last.
type schedule struct{ first, hot, cold, last float64 }

// beta returns β when a share of the anneal is done.
func (s schedule) beta(done float64) float64 {
	const opening, closing = 0.05, 0.08
	between := func(from, to, share float64) float64 { return math.Pow(from, 1-share) * math.Pow(to, share) }
	switch {
	case done < opening:
		return between(s.first, s.hot, done/opening)
	case done < 1-closing:
		return between(s.hot, s.cold, (done-opening)/(1-opening-closing))
	}
	return between(s.cold, s.last, (done-1+closing)/closing)
}

// newSchedule takes the temperatures from what it costs to flip a spin in some local minima. The
// coefficients would mislead: those of a penalty are large, and cancel wherever it is met.
func newSchedule(ctx context.Context, model *ising.Model, random *rand.Rand) schedule {
	minima := localMinima(ctx, model, random)
	costs := flipCosts(ctx, minima, func(minimum, i int) float64 { return flipCost(model, minima[minimum], i) })
	if len(costs) == 0 {
		costs.add(model.Scale(), 1)
	}
	return scheduleFor(costs)
}

func scheduleFor(costs histogram) schedule {
	// β times a cost, at which a glass starts to freeze and at which it is frozen.
	const freezing, frozen, leastSpan = 6.5, 3.5, 2.7
	s := schedule{hot: freezing / costs.quantile(0.9)}
	s.cold = max(frozen/costs.quantile(0.1), leastSpan*s.hot)
	s.first = min(freezing/costs.quantile(1), s.hot/2)
	s.last = min(max(frozen/costs.quantile(0), 2*s.cold), 8*s.cold)
	return s
}

// Temperatures returns the β of an anneal on the model, as a function of the share that is done.
func Temperatures(ctx context.Context, model *ising.Model) func(done float64) float64 {
	return newSchedule(ctx, model, rand.New(rand.NewPCG(0, 0))).beta
}

// flipCosts weighs each spin by the number of other minima that disagree with it, so that the
// spins that are never in doubt have almost no say.
func flipCosts(ctx context.Context, minima []ising.State, costIn func(minimum, i int) float64) histogram {
	const perSpin = 16
	costs, watch := histogram{}, watch{ctx: ctx}
	for i := range minima[0] {
		if watch.endedAfter(perSpin) {
			break
		}
		sum := 0
		for _, state := range minima {
			sum += int(state[i])
		}
		for minimum, state := range minima {
			if cost := costIn(minimum, i); cost > 0 {
				costs.add(cost, 1e-3+float64(len(minima)-sum*int(state[i]))/2)
			}
		}
	}
	return costs
}

// localMinima descends from a few random states: fewer for a large model, which averages itself.
func localMinima(ctx context.Context, model *ising.Model, random *rand.Rand) []ising.State {
	minima := make([]ising.State, min(2+100_000/size(model), 4))
	for m := range minima {
		minima[m] = randomState(model.Spins(), random)
		descend(ctx, model, minima[m])
	}
	return minima
}

// A histogram holds weights of positive numbers, in eight bins to the octave.
type histogram map[uint64]float64

const binShift = 52 - 3

func (h histogram) add(value, weight float64) {
	const least = 1e-305 // keeps β finite
	h[math.Float64bits(max(value, least))>>binShift] += weight
}

func (h histogram) quantile(share float64) float64 {
	bins := slices.Sorted(maps.Keys(h))
	below, total := make([]float64, len(bins)), 0.0
	for b, bin := range bins {
		total += h[bin]
		below[b] = total
	}
	b, _ := slices.BinarySearch(below, share*total)
	return math.Float64frombits(bins[b] << binShift)
}
