package stats

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

// Bootstrap sets how intervals are resampled. Its zero value works.
type Bootstrap struct {
	// Resamples is their number, 5,000 by default.
	Resamples int
	Seed      uint64
}

// start checks the settings and the counts, and returns the number of resamples and their source.
func (b Bootstrap) start(rates ...[]Rate) (int, *rand.Rand, error) {
	if b.Resamples < 0 {
		return 0, nil, fmt.Errorf("the number of resamples is %d", b.Resamples)
	}
	for _, method := range rates {
		if err := checkRates(method); err != nil {
			return 0, nil, err
		}
	}
	return cmp.Or(b.Resamples, 5000), rand.New(rand.NewPCG(b.Seed, 0)), nil
}

func checkRates(rates []Rate) error {
	if len(rates) == 0 {
		return errors.New("there are no instances")
	}
	for i, r := range rates {
		if !r.valid() || r.Trials == 0 {
			return fmt.Errorf("instance %d has %d successes in %d trials", i, r.Successes, r.Trials)
		}
	}
	return nil
}

// posterior draws a success probability given the counts and Jeffreys's prior, Beta(½, ½).
func (r Rate) posterior(random *rand.Rand) float64 {
	return distuv.Beta{Alpha: float64(r.Successes) + 0.5, Beta: float64(r.Trials-r.Successes) + 0.5, Src: random}.Rand()
}

// centralInterval sorts the resampled values and returns the ends of their central 95%.
func centralInterval(values []float64) (low, high float64) {
	slices.Sort(values)
	out := int(tail * float64(len(values)))
	return values[out], values[len(values)-1-out]
}

// quantile interpolates between the neighbours of position q·(n − 1), as NumPy does.
func quantile(sorted []float64, q float64) float64 {
	whole, fraction := math.Modf(q * float64(len(sorted)-1))
	below := sorted[int(whole)]
	if fraction == 0 {
		return below
	}
	return (1-fraction)*below + fraction*sorted[int(whole)+1]
}
