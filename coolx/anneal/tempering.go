package anneal

import (
	"context"
	"fmt"
	"math"

	"github.com/coolx-project/cool/coolx/anneal/internal/kernel"
)

// A Ladder sets up parallel tempering. Each block of 64 replicas climbs two ladders side by side:
// replicas r and r + 32 share the r-th of 32 temperatures, spaced geometrically from Hot to Cold.
// A smaller ensemble has half as many temperatures as replicas.
type Ladder struct {
	Hot, Cold float64 // β at the two ends
	// Clusters adds a Houdayer move between the two replicas of each temperature to every exchange.
	Clusters bool
}

// Temper makes one round of replica exchange (Hukushima and Nemoto, 1996) and then runs sweeps, each
// replica at its temperature on the ladder. It returns the share of spin flips accepted.
func (e *Ensemble) Temper(ctx context.Context, ladder Ladder, sweeps int) (acceptance float64, err error) {
	if err := checkBetas(ladder.Hot, ladder.Cold); err != nil {
		return 0, err
	}
	if ladder.Hot == 0 || ladder.Cold < ladder.Hot || math.IsInf(ladder.Cold/ladder.Hot, 0) {
		return 0, fmt.Errorf("a ladder needs 0 < hot β ≤ cold β, not %v and %v", ladder.Hot, ladder.Cold)
	}
	width := min(e.Replicas(), kernel.Lanes)
	if width < 4 || width%2 != 0 || e.Replicas()%width != 0 {
		return 0, fmt.Errorf("tempering needs an even number of replicas from 4 to 64, or a multiple of 64, not %d", e.Replicas())
	}
	rungs := width / 2
	var betas [kernel.Lanes]float64
	beta, ratio := ladder.Hot, math.Pow(ladder.Cold/ladder.Hot, 1/float64(rungs-1))
	for rung := range rungs {
		betas[rung], betas[rung+rungs] = beta, beta
		beta *= ratio
	}
	if err := checkSweeps(sweeps); err != nil {
		return 0, err
	}
	if sweeps == 0 {
		return 0, nil
	}
	for _, block := range e.blocks {
		if ladder.Clusters {
			e.swapClusters(block, 0)
		}
		e.exchange(block, &betas, rungs)
	}
	e.sampler.SetBetas(&betas)
	return e.run(ctx, sweeps, func(int) {})
}

// exchange offers a swap to each pair of adjacent rungs, from the hottest to the coldest.
func (e *Ensemble) exchange(block *kernel.Block, betas *[kernel.Lanes]float64, rungs int) {
	e.sampler.Energies(&e.energies, block)
	source := e.keepLanes()
	for lane := 1; lane < 2*rungs; lane++ {
		gain := (betas[lane] - betas[lane-1]) * (e.energies[source[lane]] - e.energies[source[lane-1]])
		if lane != rungs && e.stream.Float64() < math.Exp(gain) {
			source[lane], source[lane-1] = source[lane-1], source[lane]
		}
	}
	e.sampler.Permute(block, source)
}
