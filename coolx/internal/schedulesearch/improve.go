package schedulesearch

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/coolx-project/cool/coolx/stats"
)

// Large is the number of spins from which a model is judged by its mean energy.
const Large = 500

// The shares of the work.
const (
	improveShare = 0.3
	pilotShare   = 0.05
	measureShare = 0.65
)

// Improve tries each start with and without a quench, and then each variation of the best in turn.
// It returns the result and the index of its start. After an error they are the best so far.
func (s *Search) Improve(ctx context.Context, starts []Course) (best Course, start int, err error) {
	var candidates []Course
	for _, course := range starts {
		candidates = append(candidates, course, course.quenched())
	}
	if err := s.learnSpeed(ctx, starts[0]); err != nil {
		return starts[0], 0, err
	}
	const tellingSweeps = 60 // to fit a course to shorter trials would spoil it
	varying, tried, trials := variations, 0, len(candidates)+3*len(variations)
	if s.affordable(improveShare)/float64(trials) < float64(min(s.config.Sweeps, tellingSweeps)) {
		varying, trials = nil, len(candidates)
	}
	try := func(courses ...Course) ([]estimate, error) {
		s.config.Progress(fmt.Sprintf("tried %d of %d schedules", tried, trials))
		tried += len(courses)
		return s.compare(ctx, courses, improveShare*float64(len(courses))/float64(trials))
	}
	losses, err := try(candidates...)
	chosen := 0
	for i, loss := range losses {
		if loss.clearlyBelow(losses[chosen]) {
			chosen = i
		}
	}
	best = candidates[chosen]
	for _, vary := range varying {
		if err != nil {
			break
		}
		if losses, err = try(vary(best, -1), best, vary(best, 1)); err == nil {
			best = vary(best, lowestPoint(losses[0], losses[1], losses[2]))
		}
	}
	return best, chosen / 2, err
}

// compare spends a share of the work on trials of one length, and returns the loss of each.
func (s *Search) compare(ctx context.Context, courses []Course, share float64) ([]estimate, error) {
	const mostBlocks = 8
	p := s.plan(share, float64(len(courses)), mostBlocks)
	var trials []trial
	for _, course := range courses {
		trials = append(trials, trial{course, p.sweeps})
	}
	energies, err := s.run(ctx, p.blocks, trials...)
	if err != nil {
		return nil, err
	}
	return s.losses(energies), nil
}

// lowestPoint returns where the parabola through the losses at −1, 0 and 1 is lowest between them.
// It stays at 0 if chance could explain the slope.
func lowestPoint(left, middle, right estimate) float64 {
	if !left.clearlyBelow(right) && !right.clearlyBelow(left) {
		return 0
	}
	slope, curvature := (right.mean-left.mean)/2, left.mean-2*middle.mean+right.mean
	return -slope / max(curvature, math.Abs(slope))
}

// losses judges trials of the same length by their final energies.
func (s *Search) losses(energies [][]float64) []estimate {
	losses := make([]estimate, len(energies))
	if s.model.Spins() >= Large {
		for i := range losses {
			losses[i] = meanOf(energies[i])
		}
		return losses
	}
	for i, rate := range hitRates(energies) {
		p := rate.P()
		losses[i] = estimate{1 - p, p * (1 - p) / float64(rate.Trials)}
	}
	return losses
}

// hitRates counts the anneals of each trial that reach what the best 4% of all reach.
func hitRates(energies [][]float64) []stats.Rate {
	const share, rounding = 0.04, 1e-5
	pooled := slices.Concat(energies...)
	slices.Sort(pooled)
	target := stat.Quantile(share, stat.Empirical, pooled, nil) + rounding
	rates := make([]stats.Rate, len(energies))
	for i := range rates {
		for _, energy := range energies[i] {
			rates[i].Trials++
			if energy <= target {
				rates[i].Successes++
			}
		}
	}
	return rates
}

// An estimate is a mean, with the square of its standard error.
type estimate struct{ mean, variance float64 }

func meanOf(x []float64) estimate {
	mean, variance := stat.MeanVariance(x, nil)
	return estimate{mean, variance / float64(len(x))}
}

func (e estimate) clearlyBelow(other estimate) bool {
	const standardErrors, rounding = 1.5, 1e-9
	return other.mean-e.mean > standardErrors*math.Sqrt(e.variance+other.variance)+rounding
}
