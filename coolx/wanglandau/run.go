package wanglandau

import (
	"cmp"
	"context"
	"fmt"
	"runtime"
)

// DefaultRounds is the length of a run unless [Config] says otherwise.
const DefaultRounds = 16

// Config holds the settings of [Run]. Only Side is required.
type Config struct {
	// Side is the side of the lattice, from 2 to [MaxSide].
	Side int
	// Seed fixes the result, whatever the threads and however often the run is resumed.
	Seed uint64
	// Rounds is the length of the run; 0 means [DefaultRounds]. The error falls as 1/√Rounds.
	Rounds int
	// Threads limits the goroutines, of which at most 32 find work; 0 means all cores.
	Threads int
	// Checkpoint names a file that is rewritten after each round. If it exists the run resumes
	// from it, so a finished run can be extended by raising Rounds.
	Checkpoint string
	// Progress, if set, is called after each round, and once on resuming, by the goroutine of Run.
	Progress func(Progress)
}

// Progress describes a run after a round.
type Progress struct {
	// Round of the Rounds are done.
	Round, Rounds int
	// Flips counts the spin flips of these rounds. For [RunModel] it counts those proposed.
	Flips int64
	// Cells counts the pairs (E, M) with an estimate, or the bins of [RunModel].
	Cells int
	// Missing counts those that are known to hold states, but have no estimate yet.
	Missing int
	// IdentityError is [Density.IdentityError] of the present estimate: the convergence measure of [Run].
	IdentityError float64
	// Error is [Spectrum.LargestError] of the present estimate: that of [RunModel].
	Error float64
}

// Run estimates g(E, M). If ctx ends first it returns the context's error, and the checkpoint
// holds the finished rounds. If cells are still missing after the last round, it returns the
// incomplete density together with an error.
func Run(ctx context.Context, config Config) (*Density, error) {
	p, err := newPlane(config.Side)
	if err != nil {
		return nil, err
	}
	if config.Rounds, err = roundsToRun(config.Rounds, config.Threads); err != nil {
		return nil, err
	}
	config.Threads = cmp.Or(config.Threads, runtime.GOMAXPROCS(0))
	s := newSampler(p, config.Seed)
	if err := resume(config.Checkpoint, s.checkpoint(), &s.rounds, config.Rounds); err != nil {
		return nil, err
	}
	if s.rounds == 0 {
		heights, err := s.warmUp(ctx, config.Threads)
		if err != nil {
			return nil, err
		}
		if err := s.advance(ctx, heights, config); err != nil {
			return nil, err
		}
	}
	for {
		lnG, err := s.estimate(ctx)
		if err != nil {
			return nil, err
		}
		density, missing := unfold(s.plane, lnG), s.missing(lnG)
		if config.Progress != nil {
			config.Progress(Progress{
				Round:         s.rounds,
				Rounds:        config.Rounds,
				Flips:         s.flips(),
				Cells:         len(density.cells),
				Missing:       missing,
				IdentityError: density.IdentityError(),
			})
		}
		if s.rounds == config.Rounds && missing > 0 {
			return density, fmt.Errorf("%d cells that hold states have no estimate after %d rounds: run more rounds", missing, s.rounds)
		} else if s.rounds == config.Rounds {
			return density, nil
		}
		if err := s.advance(ctx, s.refinedLandscape(lnG), config); err != nil {
			return nil, err
		}
	}
}

func roundsToRun(rounds, threads int) (int, error) {
	if rounds < 0 || threads < 0 {
		return 0, fmt.Errorf("rounds (%d) and threads (%d) must not be negative", rounds, threads)
	}
	return cmp.Or(rounds, DefaultRounds), nil
}

func (s *sampler) advance(ctx context.Context, heights landscape, config Config) error {
	s.rounds++
	if err := s.walkAll(ctx, heights, s.flipsPerWalker(), config.Threads); err != nil {
		return err
	}
	return s.checkpoint().save(config.Checkpoint, s.rounds)
}
