package schedulesearch

import (
	"context"
	"math"

	"github.com/coolx-project/cool/coolx/stats"
)

// A Gain is the work of the default over that of a course, with a 95% interval.
type Gain struct {
	stats.Bounded
	// Of says whether the work is "sweeps" or "reads".
	Of string
	// Sweeps is the length at which the course was tried, and Reads how often.
	Sweeps, Reads int
}

const z95 = 1.96

// Measure compares a course with the default, in runs that chose nothing.
func (s *Search) Measure(ctx context.Context, course Course) (Gain, error) {
	const mostBlocks = 32
	s.config.Progress("measuring the gain")
	if s.model.Spins() < Large {
		return s.gainInReads(ctx, course, s.plan(pilotShare+measureShare, 2, mostBlocks))
	}
	const usual = 3
	pilot, err := s.gainInSweeps(ctx, course, usual, pilotShare, mostBlocks/8)
	if err != nil {
		return Gain{}, err
	}
	return s.gainInSweeps(ctx, course, pilot.Value, measureShare, mostBlocks)
}

func (s *Search) gainInReads(ctx context.Context, course Course, p plan) (Gain, error) {
	energies, err := s.run(ctx, p.blocks, trial{Default(s.model), p.sweeps}, trial{course, p.sweeps})
	if err != nil {
		return Gain{}, err
	}
	rates := hitRates(energies)
	return Gain{workRatio(rates[0], rates[1]), "reads", p.sweeps, p.blocks * block}, nil
}

// workRatio joins the intervals of the two rates, as independent errors of the logarithm.
func workRatio(a, b stats.Rate) stats.Bounded {
	logWork := func(r stats.Rate) (value, down, up float64) {
		at := func(p float64) float64 { return math.Log(max(1, math.Log(0.01)/math.Log1p(-p))) }
		low, high := r.Interval()
		value = math.Log(r.WorkToSolution())
		return value, value - at(high), at(low) - value
	}
	workA, downA, upA := logWork(a)
	workB, downB, upB := logWork(b)
	ratio := math.Exp(workA - workB)
	return stats.Bounded{Value: ratio, Low: ratio / math.Exp(math.Hypot(downA, upB)), High: ratio * math.Exp(math.Hypot(upA, downB))}
}

// gainInSweeps runs the default at two lengths near the one at which it is expected to draw level.
func (s *Search) gainInSweeps(ctx context.Context, course Course, expected, share float64, mostBlocks int) (Gain, error) {
	shorter, longer := max(1, expected/3), max(2.5, expected)
	p := s.plan(share, 1+shorter+longer, mostBlocks)
	byDefault := func(times float64) trial { return trial{Default(s.model), int(math.Round(times * float64(p.sweeps)))} }
	long, short := byDefault(longer), byDefault(shorter)
	energies, err := s.run(ctx, p.blocks, long, short, trial{course, p.sweeps})
	if err != nil {
		return Gain{}, err
	}
	curve := energyCurve{
		shorter: float64(short.sweeps) / float64(p.sweeps), longer: float64(long.sweeps) / float64(p.sweeps),
		atShorter: meanOf(energies[1]), atLonger: meanOf(energies[0]),
	}
	return Gain{curve.reaches(meanOf(energies[2])), "sweeps", p.sweeps, p.blocks * block}, nil
}

// An energyCurve is the default's mean energy at two lengths, which count in those of the course.
type energyCurve struct {
	shorter, longer     float64
	atShorter, atLonger estimate
}

// at takes the excess over the ground energy to fall as a power of the length. The exponent lies
// between those of lattices and of dense graphs, and matters little near the two lengths.
func (c energyCurve) at(length float64) estimate {
	excess := func(length float64) float64 { return math.Pow(length, -0.4) }
	w := (excess(length) - excess(c.shorter)) / (excess(c.longer) - excess(c.shorter))
	return estimate{(1-w)*c.atShorter.mean + w*c.atLonger.mean, (1-w)*(1-w)*c.atShorter.variance + w*w*c.atLonger.variance}
}

// reaches returns the length at which the curve comes down to an energy. The interval holds the
// lengths at which the two do not differ significantly. The curve is trusted only so far beyond its
// points: there the value stops, and the interval is open.
func (c energyCurve) reaches(energy estimate) stats.Bounded {
	const reach, step, rounding = 4, 1.01, 1e-6
	first, last := c.shorter/reach, c.longer*reach
	found := stats.Bounded{Value: first, High: math.Inf(1)}
	behind := true
	for length := first; length <= last; length *= step {
		curve := c.at(length)
		gap, margin := curve.mean-energy.mean, z95*math.Sqrt(curve.variance+energy.variance)+rounding
		if behind = behind && gap > rounding; behind {
			found.Value = length
		}
		if behind && gap > margin {
			found.Low = length
		}
		if !behind && gap < -margin {
			found.High = length
			break
		}
	}
	return found
}
