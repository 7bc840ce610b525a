package baseline

import (
	"context"
	"errors"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/ising"
)

// A score is what the losses need to know of an episode.
type score struct {
	lowest float64 // energy
	loss   float64 // for independent replicas
	work   float64
}

func play(ctx context.Context, instance ising.Instance, usual coolx.EnvConfig, policy coolx.Policy, seed uint64) (score, error) {
	if policy == nil {
		return score{}, errors.New("the function Policy returned nil")
	}
	config := usual
	if chooser, ok := policy.(coolx.EnvChooser); ok {
		config = chooser.ChooseEnv(usual)
	}
	env, err := coolx.NewEnv(instance, config)
	if err != nil {
		return score{}, err
	}
	outcome, err := env.Play(ctx, policy, seed)
	if err != nil {
		return score{}, err
	}
	scale := instance.Model.Scale()
	if config.Scaled {
		scale = 1
	}
	if outcome.Exact {
		return score{outcome.Energy, -outcome.LogRate(), outcome.Work.Cost()}, nil
	}
	return score{outcome.Energy, softMinimum(outcome.Observation.Energies, scale), outcome.Work.Cost()}, nil
}

// softMinimum returns −ln Σ exp(−E/τ), with τ a quarter of the scale. On a hard instance it follows
// the lowest energies, and on an easy one it counts the replicas in the ground state. So it tells
// schedules apart even where nearly all episodes fail, or all succeed.
func softMinimum(energies []float64, scale float64) float64 {
	exponents := make([]float64, len(energies))
	for i, energy := range energies {
		exponents[i] = -4 * energy / scale
	}
	return -floats.LogSumExp(exponents)
}

func plainLosses(trials []trial) (losses []float64) {
	for _, t := range trials {
		losses = append(losses, t.loss)
	}
	return losses
}

// workToSolution returns losses whose mean changes as ln(work × n99) does, near the failure rate f
// of the trials: ln n99 = const − ln(−ln f), with slope −1/(f ln f). Below f = 1% one episode is
// enough, and the slope stays as it is there. Where the ground energy is unknown, the lowest
// energy of any trial stands in for it.
func workToSolution(trials []trial, instances []ising.Instance) []float64 {
	targets := slices.Clone(instances)
	for _, t := range trials {
		if target := &targets[t.instance]; !target.Solved || t.lowest < target.GroundEnergy {
			target.GroundEnergy, target.Solved = t.lowest, true
		}
	}
	losses := make([]float64, len(trials))
	for n, t := range trials {
		if !targets[t.instance].IsGround(t.lowest) {
			losses[n] = 1
		}
	}
	f := min(0.99, max(0.01, floats.Sum(losses)/float64(len(losses))))
	for n, t := range trials {
		losses[n] = math.Log(t.work) - losses[n]/(f*math.Log(f))
	}
	return losses
}
