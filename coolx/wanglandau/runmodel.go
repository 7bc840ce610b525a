package wanglandau

import (
	"context"
	"errors"

	"github.com/coolx-project/cool/coolx/ising"
)

// ModelConfig holds the settings of [RunModel]. Its zero value works. The fields that [Config] has too
// mean the same here, but at most 8 threads find work.
type ModelConfig struct {
	// BinWidth is in the model's units. With 0, a model whose coefficients are whole multiples of one
	// number gets its exact levels, up to 65,536 of them. Any other gets a quarter of [ising.Model.Scale].
	BinWidth   float64
	Seed       uint64
	Rounds     int
	Threads    int
	Checkpoint string
	Progress   func(Progress)
}

// RunModel estimates g(E) of any model. If ctx ends first it returns the context's error, and the
// checkpoint holds the finished rounds.
func RunModel(ctx context.Context, model *ising.Model, config ModelConfig) (*Spectrum, error) {
	if model == nil || model.Spins() == 0 {
		return nil, errors.New("there is no model, or it has no spins")
	}
	rounds, err := roundsToRun(config.Rounds, config.Threads)
	if err != nil {
		return nil, err
	}
	bins, err := newBinning(model, config.BinWidth)
	if err != nil {
		return nil, err
	}
	s := newModelSampler(model, bins, config.Seed)
	if err := resume(config.Checkpoint, s.checkpoint(), &s.rounds, rounds); err != nil {
		return nil, err
	}
	advance := func(heights landscape) error {
		if err := s.advance(ctx, heights, config.Threads); err != nil {
			return err
		}
		return s.checkpoint().save(config.Checkpoint, s.rounds)
	}
	if s.rounds == 0 {
		heights, err := s.warmUp(ctx)
		if err == nil {
			err = advance(heights)
		}
		if err != nil {
			return nil, err
		}
	}
	for {
		spectrum, missing := s.spectrum()
		if config.Progress != nil {
			config.Progress(Progress{
				Round: s.rounds, Rounds: rounds, Flips: s.steps(),
				Cells: len(spectrum.Bins), Missing: missing, Error: spectrum.LargestError(),
			})
		}
		if s.rounds == rounds {
			return spectrum, nil
		}
		if err := advance(s.nextLandscape()); err != nil {
			return nil, err
		}
	}
}
