package anneal

import (
	"context"
	"fmt"
	"math"
)

// An Order says which sites a sweep visits.
type Order string

const (
	// RandomSites draws N sites with replacement, as the paper does. It is the default.
	RandomSites Order = "random"
	// InOrder visits every site once, by rising index, which relaxes about twice as fast. It
	// refuses 1 in 32 of the flips that Metropolis accepts: otherwise a spin that costs nothing
	// to flip would flip at every sweep, and never mix. Detailed balance holds.
	InOrder Order = "ordered"
)

// Sweep runs sweeps at a constant β and returns the share of proposals accepted.
// With 0 sweeps it leaves the spins alone, and returns 0.
func (e *Ensemble) Sweep(ctx context.Context, beta float64, sweeps int) (acceptance float64, err error) {
	return e.Ramp(ctx, beta, beta, sweeps)
}

// Ramp moves β by (to − from)/sweeps before each sweep, and returns the share of proposals accepted.
// If the context ends it stops between two sweeps, and the ensemble stays usable.
func (e *Ensemble) Ramp(ctx context.Context, from, to float64, sweeps int) (acceptance float64, err error) {
	if err := checkBetas(from, to); err != nil {
		return 0, err
	}
	return e.run(ctx, sweeps, func(sweep int) {
		e.sampler.SetBeta(from + (to-from)*(float64(sweep+1)/float64(sweeps)))
	})
}

// run calls prepare before each sweep.
func (e *Ensemble) run(ctx context.Context, sweeps int, prepare func(sweep int)) (acceptance float64, err error) {
	e.acceptance = 0
	if err := checkSweeps(sweeps); err != nil || sweeps == 0 {
		return 0, err
	}
	var flips uint64
	for sweep := range sweeps {
		if err := ctx.Err(); err != nil {
			return 0, err
		}
		prepare(sweep)
		if e.config.Order != InOrder {
			e.sampler.DrawSites(&e.stream, e.sites)
		}
		for _, block := range e.blocks {
			flips += e.sampler.Visit(block, e.sites)
		}
	}
	e.acceptance = float64(flips) / (float64(sweeps) * float64(len(e.sites)) * float64(e.Replicas()))
	return e.acceptance, nil
}

func checkSweeps(sweeps int) error {
	if sweeps < 0 {
		return fmt.Errorf("sweeps is %d, and must not be negative", sweeps)
	}
	return nil
}

func checkBetas(betas ...float64) error {
	for _, beta := range betas {
		if !(beta >= 0) || math.IsInf(beta, 0) {
			return fmt.Errorf("β is %v, and must be finite and not negative", beta)
		}
	}
	return nil
}
