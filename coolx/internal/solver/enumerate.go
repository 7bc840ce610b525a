package solver

import (
	"context"
	"math"
	"time"

	"github.com/coolx-project/cool/coolx/exact"
	"github.com/coolx-project/cool/coolx/ising"
)

const (
	// instantStates take a few milliseconds, so they are enumerated whatever the budget.
	instantStates = 1 << 24
	// A state takes secondsPerState if no bound helps. Mostly bounds help up to pruning times.
	secondsPerState, pruning = 0.5e-9, 32
)

// statesToEnumerate is the work of a proof, or +∞ if the model is beyond reach. The best state alone
// can be found in each connected part by itself.
func statesToEnumerate(model *ising.Model, listing bool) float64 {
	if listing {
		if model.Spins() > exact.MaxSpins {
			return math.Inf(1)
		}
		return math.Ldexp(1, model.Spins())
	}
	const perPart = 1 << 14 // states that take as long as setting up a part
	states, seen := -float64(perPart), make([]bool, model.Spins())
	for first := range seen {
		if seen[first] {
			continue
		}
		seen[first] = true
		part := []int32{int32(first)}
		for at := 0; at < len(part); at++ {
			neighbours, couplings := model.Neighbours(int(part[at]))
			for k, j := range neighbours {
				if !seen[j] && couplings[k] != 0 {
					seen[j], part = true, append(part, j)
				}
			}
			if len(part) > exact.MaxSpins {
				return math.Inf(1)
			}
		}
		states += perPart + math.Ldexp(1, len(part))
	}
	return states
}

// tryProof enumerates the core if that may fit the budget. A short search comes first, for the sake
// of a target or an interruption, and a quarter of the time stays for one if the proof fails.
func (s *search) tryProof(ctx context.Context, states, until float64) error {
	const searchShare, proofShare = 0.1, 0.75
	left := until - s.spent()
	cost := 0.0
	if s.config.Time > 0 {
		cost = states * secondsPerState / pruning / float64(s.config.Threads) / s.config.Time.Seconds()
	}
	if s.config.Proposals > 0 {
		cost = max(cost, states/pruning/float64(s.config.Proposals))
	}
	if cost > proofShare*left {
		return nil
	}
	if err := s.explore(ctx, s.spent()+min(cost, searchShare*left)); err != nil || s.over(ctx, until) {
		return err
	}
	if s.config.Time > 0 {
		var stop context.CancelFunc
		ctx, stop = context.WithDeadline(ctx, s.timeAt(until-(1-proofShare)*left))
		defer stop()
	}
	return unlessEnded(ctx, s.enumerate(ctx))
}

// enumerate proves the best states of the core.
func (s *search) enumerate(ctx context.Context) error {
	model, config := s.core.model, exact.Config{Threads: s.config.Threads}
	if s.listing() {
		states, err := exact.LowestStates(ctx, model, s.kept.room, config)
		if err != nil {
			return err
		}
		s.kept = newShortlist(s.kept.room)
		for _, state := range states {
			s.kept.add(state, energyOf(model, state))
		}
		s.offer(ctx, states[0], "enumeration", time.Now())
		s.result.Optimal = true
		return nil
	}
	ground, err := unlessCancelled(ctx, model, func() (*exact.Result, error) {
		ground, err := exact.Solve(ctx, model, config)
		return &ground, err
	})
	if err != nil {
		return err
	}
	s.offer(ctx, ground.State, ground.Method, time.Now())
	s.result.Optimal = true
	return nil
}
