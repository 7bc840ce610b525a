package coolx

import (
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"hash/fnv"
	"math"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/internal/parallel"
)

// Blindfold returns the policy with its eyes covered: in place of the replicas it is shown random
// ones, with their energies, an acceptance of 1 and gauges at 0. It still knows the time, and whatever it
// was told of β or the knobs. A policy that does as well like this does not use what it sees.
func Blindfold(policy Policy) Policy { return blindfolded{policy} }

type blindfolded struct{ Policy }

func (blindfolded) blind() {}

func (b blindfolded) ChooseEnv(usual EnvConfig) EnvConfig { return chooseEnv(b.Policy, usual) }

func (b blindfolded) Begin() (Actor, error) {
	act, err := begin(b.Policy)
	if err != nil {
		return nil, err
	}
	var decoy *anneal.Ensemble
	var age int // that the policy's last look would have, where the environment spares the looks
	return func(o Observation) (action Action, err error) {
		if decoy == nil {
			if decoy, err = anneal.NewEnsemble(o.Model, anneal.Config{Replicas: o.Spins.Replicas}); err != nil {
				return Action{}, err
			}
		}
		if o.spared != "" {
			o.Age = age
		}
		decoy.Restart(seedOfLook(o))
		shown := withoutReplicas(o)
		shown.Spins, shown.Energies, shown.Acceptance = decoy.Snapshot(), decoy.Energies(), 1
		for i := range shown.Energies {
			shown.Energies[i] /= cmp.Or(o.Unit, 1)
		}
		action, err = act(shown)
		if age++; o.spared.looks(action) {
			age = 0
		}
		return action, err
	}, nil
}

// withoutReplicas lists what a blindfolded policy may know, so that a new field stays hidden.
func withoutReplicas(o Observation) Observation {
	known := Observation{
		Step: o.Step, Steps: o.Steps, Age: o.Age, Sweeps: o.Sweeps, Time: o.Time, Model: o.Model, Unit: o.Unit,
		Beta: o.Beta, StartBeta: o.StartBeta, MaxBeta: o.MaxBeta, Annealer: o.Annealer, Knobs: o.Knobs, otherAnnealer: o.otherAnnealer,
	}
	if o.Annealer != nil && o.Annealer.Gauges != nil && o.informed() {
		known.Gauges = make([]float64, len(o.Annealer.Gauges))
	}
	return known
}

// seedOfLook gives each look of each episode its own noise. A policy has no seed of its own.
func seedOfLook(o Observation) uint64 {
	hash := fnv.New64a()
	_ = binary.Write(hash, binary.LittleEndian, append([]uint64{uint64(o.Step - o.Age)}, o.Spins.Down...)) // a hash takes everything
	return hash.Sum64()
}

// A Replay is a policy that takes the same actions whatever it sees.
type Replay struct {
	Actions []Action  // one for each step
	Env     EnvConfig // in which they were recorded, if any
}

// Begin implements [Policy].
func (r Replay) Begin() (Actor, error) {
	return func(o Observation) (Action, error) {
		if len(r.Actions) != o.Steps {
			return Action{}, fmt.Errorf("the replay has %d actions for %d steps", len(r.Actions), o.Steps)
		}
		return r.Actions[o.Step], nil
	}, nil
}

func (Replay) blind() {}

// ChooseEnv implements [EnvChooser].
func (r Replay) ChooseEnv(usual EnvConfig) EnvConfig { return cmp.Or(r.Env, usual) }

// MeanActions returns the replay of a policy's mean action in each step, as in the paper's Fig. 5.
// The mean is over config.Runs episodes on each validation instance, and by default over 200 or so in all.
// A policy that does no better than this replay gains nothing from reacting.
func MeanActions(ctx context.Context, problem *Problem, policy Policy, config EvalConfig) (Replay, error) {
	if err := problem.check(); err != nil {
		return Replay{}, err
	}
	instances, err := problem.Validation().Instances()
	if err != nil {
		return Replay{}, err
	}
	config.Env = config.EnvFor(problem, policy)
	config.Runs = cmp.Or(config.Runs, 1+199/len(instances))
	if err := config.check(policy, len(instances)); err != nil {
		return Replay{}, err
	}
	const mostActions = 1 << 24
	if len(instances)*config.Runs > mostActions/config.Env.Steps {
		return Replay{}, errors.New("there are too many episodes to average: lower the runs")
	}
	episodes := make([][]Action, len(instances)*config.Runs)
	err = parallel.For(ctx, config.Threads, len(episodes), func(ctx context.Context, i int) error {
		seed := randomFor(config.Seed, "mean actions", i).Uint64()
		_, err := playEpisode(ctx, instances[i%len(instances)], config.Env, policy, seed, func(_ Observation, a Action, _ Outcome) error {
			episodes[i] = append(episodes[i], a)
			return nil
		})
		return err
	})
	if err != nil {
		return Replay{}, err
	}
	replay := Replay{Env: config.Env}
	for step := range config.Env.Steps {
		replay.Actions = append(replay.Actions, meanAction(episodes, step, config.Env.describe().Knobs))
	}
	return replay, nil
}

// meanAction takes a ladder and a move from the first episode that has one. It averages knobs on their own scale.
func meanAction(episodes [][]Action, step int, knobs []anneal.Knob) Action {
	mean := func(part func(Action) float64) (sum float64) {
		for _, actions := range episodes {
			sum += part(actions[step])
		}
		return sum / float64(len(episodes))
	}
	action := Action{
		DeltaBeta:     mean(func(a Action) float64 { return a.DeltaBeta }),
		Resample:      mean(func(a Action) float64 { return a.Resample }),
		ClusterRounds: int(math.Round(mean(func(a Action) float64 { return float64(a.ClusterRounds) }))),
		Exchanges:     int(math.Round(mean(func(a Action) float64 { return float64(a.Exchanges) }))),
		Look:          mean(func(a Action) float64 { return indicator(a.Look) }) >= 0.5,
		Amount:        mean(func(a Action) float64 { return a.Amount }),
	}
	action.From = meanKnobs(episodes, knobs, func(actions []Action) *anneal.Knobs { return actions[step].From })
	action.To = meanKnobs(episodes, knobs, func(actions []Action) *anneal.Knobs { return actions[step].To })
	for _, actions := range episodes {
		action.Ladder = cmp.Or(action.Ladder, actions[step].Ladder)
		action.Move = cmp.Or(action.Move, actions[step].Move)
	}
	return action
}

// meanKnobs is the mean over the episodes that set the knobs, or nil if none does.
func meanKnobs(episodes [][]Action, knobs []anneal.Knob, of func([]Action) *anneal.Knobs) *anneal.Knobs {
	var mean *anneal.Knobs
	var count float64
	for _, actions := range episodes {
		values := of(actions)
		if values == nil {
			continue
		}
		mean, count = cmp.Or(mean, new(anneal.Knobs)), count+1
		for i, knob := range knobs {
			mean[i] = knob.Between(mean[i], values[i], 1/count)
		}
	}
	return mean
}
