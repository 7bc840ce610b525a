package coolx

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/ising"
)

// An Observation is what a policy may know before it acts. The paper's network reads only Spins.
type Observation struct {
	Step, Steps int // taken so far, and in all
	// Beta is in the environment's unit, as are StartBeta, MaxBeta and Energies.
	Beta, StartBeta, MaxBeta float64
	Model                    *ising.Model

	// The rest dates from the last look, Age steps ago.
	Age        int
	Spins      anneal.Snapshot
	Energies   []float64 // of each replica
	Acceptance float64   // during the step before the look; 0 at the start

	// Unit is the model's energy that counts as 1 in the environment: see [EnvConfig.Scaled].
	Unit   float64
	Sweeps int // in each step
}

// Progress runs from 0 before the first step to 1 after the last.
func (o Observation) Progress() float64 { return float64(o.Step) / float64(o.Steps) }

// An Outcome is the result of a step.
type Outcome struct {
	Observation Observation
	// Reward is 0 until the last step, and then minus the lowest energy per spin (see [EnvConfig.Elite]).
	Reward float64
	Done   bool
	// Energy is the lowest total energy at the end of the episode, in the model's unit.
	Energy float64
	// Success is set if a replica ends in a known ground state: see [ising.Instance.IsGround].
	Success bool
	Work    Work // of the episode so far
}

// An Env is the game of annealing one instance, with Reset and Step in the manner of Gymnasium.
// It serves one goroutine.
type Env struct {
	instance ising.Instance
	config   EnvConfig
	unit     float64 // of energy
	ensemble *anneal.Ensemble

	random    *rand.Rand
	running   bool
	destroyed bool   // by the last look
	deeds     []deed // to replay after that
	work      Work
	seen      Observation
}

// NewEnv returns an environment that is ready for Reset.
func NewEnv(instance ising.Instance, config EnvConfig) (*Env, error) {
	if err := errors.Join(checkInstance(instance), config.Check()); err != nil {
		return nil, err
	}
	replicas := anneal.Config{Replicas: config.Replicas, Order: config.Order, Biased: config.Start != UniformStart}
	if config.Start == GivenStart || config.Start == SharedStart {
		replicas.Start = instance.Start
	}
	ensemble, err := anneal.NewEnsemble(instance.Model, replicas)
	if err != nil {
		return nil, err
	}
	return &Env{instance: instance, config: config, unit: config.unit(instance.Model), ensemble: ensemble}, nil
}

// Reset starts an episode. The seed decides the first β, the first states and every flip.
func (e *Env) Reset(seed uint64) Observation {
	e.random, e.running, e.deeds, e.work = randomFor(seed, "reset"), true, nil, Work{}
	beta := e.config.StartBeta.draw(e.random)
	e.seen = Observation{Steps: e.config.Steps, Beta: beta, StartBeta: beta, MaxBeta: e.config.MaxBeta, Model: e.instance.Model, Unit: e.unit, Sweeps: e.config.Sweeps}
	e.restart()
	e.look(0)
	return e.seen
}

func (e *Env) restart() {
	e.ensemble.Restart(e.random.Uint64())
	if e.config.Start == SharedStart {
		first := e.ensemble.State(0)
		for replica := range e.config.Replicas {
			_ = e.ensemble.SetState(replica, first) // it is the ensemble's own
		}
	}
}

// Step carries out an action. If the context ends during the step, so does the episode.
func (e *Env) Step(ctx context.Context, action Action) (Outcome, error) {
	if !e.running {
		return Outcome{}, errors.New("no episode is running: call Reset first")
	}
	if err := action.check(); err != nil {
		return Outcome{}, fmt.Errorf("step %d: %w", e.seen.Step+1, err)
	}
	beta := e.nextBeta(action.DeltaBeta)
	e.deeds = append(e.deeds, newDeed(action, e.seen.Beta, beta, e.unit))
	acceptance, err := e.catchUp(ctx)
	if err != nil {
		e.running = false
		return Outcome{}, err
	}
	e.seen.Beta = beta
	e.seen.Step++
	e.seen.Age++
	e.running = e.seen.Step < e.config.Steps
	if e.config.Observe != Chosen || action.Look || !e.running {
		e.look(acceptance)
		e.work.Looks++
	}
	if e.running {
		return Outcome{Observation: e.seen, Work: e.work}, nil
	}
	return e.finish(), nil
}

// nextBeta leaves β alone where the step would take it to 0 or below, or above the limit.
func (e *Env) nextBeta(change float64) float64 {
	const rounding = 1e-9 // of steps that add up to the limit exactly
	if beta := e.seen.Beta + change; beta > 0 && beta <= e.config.MaxBeta*(1+rounding) {
		return min(beta, e.config.MaxBeta)
	}
	return e.seen.Beta
}

// catchUp does the latest deed, after all earlier ones if a look has destroyed the replicas.
func (e *Env) catchUp(ctx context.Context) (acceptance float64, err error) {
	deeds := e.deeds[len(e.deeds)-1:]
	if e.destroyed {
		e.restart()
		deeds, e.destroyed = e.deeds, false
	}
	for _, d := range deeds {
		if acceptance, err = d.apply(ctx, e.ensemble, e.config.Sweeps, e.random, &e.work); err != nil {
			return 0, err
		}
	}
	return acceptance, nil
}

func (e *Env) look(acceptance float64) {
	e.seen.Age, e.seen.Acceptance = 0, acceptance
	e.seen.Spins, e.seen.Energies = e.ensemble.Snapshot(), e.ensemble.Energies()
	for i := range e.seen.Energies {
		e.seen.Energies[i] /= e.unit
	}
	e.destroyed = e.config.Observe != Direct
}

func (e *Env) finish() Outcome {
	model, energies := e.instance.Model, e.ensemble.Energies()
	slices.Sort(energies)
	spins := float64(model.Spins())
	return Outcome{
		Observation: e.seen, Done: true, Energy: energies[0], Work: e.work,
		Reward:  -stat.Mean(energies[:min(e.config.Elite, len(energies))], nil) / e.unit / spins,
		Success: e.instance.IsGround(energies[0]),
	}
}

// Branch returns a copy of the running episode that goes on with other random numbers. If spins is
// not the zero Snapshot, the copy has those replicas in place of its own, and has just looked at them.
func (e *Env) Branch(seed uint64, spins anneal.Snapshot) (*Env, Observation, error) {
	if !e.running {
		return nil, Observation{}, errors.New("no episode is running: call Reset first")
	}
	own, replaced := e.ensemble.Snapshot(), spins.Down != nil
	if !replaced {
		spins = own
	} else if spins.Replicas != own.Replicas || spins.Spins != own.Spins || len(spins.Down) != len(own.Down) {
		return nil, Observation{}, fmt.Errorf("the snapshot must hold %d whole replicas of %d spins", own.Replicas, own.Spins)
	}
	fresh, err := NewEnv(e.instance, e.config)
	if err != nil {
		return nil, Observation{}, err
	}
	branch := *e
	branch.ensemble, branch.random, branch.deeds = fresh.ensemble, randomFor(seed, "branch"), slices.Clone(e.deeds)
	branch.ensemble.Restart(branch.random.Uint64())
	for replica := range spins.Replicas {
		if err := branch.ensemble.SetState(replica, spins.State(replica)); err != nil {
			return nil, Observation{}, err
		}
	}
	if replaced {
		branch.look(e.seen.Acceptance)
	}
	return &branch, branch.seen, nil
}

// Play runs one whole episode of a policy, and returns the outcome of its last step.
func (e *Env) Play(ctx context.Context, policy Policy, seed uint64) (Outcome, error) {
	if policy == nil {
		return Outcome{}, errNoPolicy
	}
	act, err := policy.Begin()
	if err != nil {
		return Outcome{}, err
	}
	return e.play(ctx, seed, act, nil)
}

// play runs one episode, and shows each action and its outcome to watch, unless that is nil.
func (e *Env) play(ctx context.Context, seed uint64, act Actor, watch func(before Observation, a Action, after Outcome)) (Outcome, error) {
	outcome := Outcome{Observation: e.Reset(seed)}
	for !outcome.Done {
		before := outcome.Observation
		action, err := act(before)
		if err != nil {
			return Outcome{}, err
		}
		if outcome, err = e.Step(ctx, action); err != nil {
			return Outcome{}, err
		}
		if watch != nil {
			watch(before, action, outcome)
		}
	}
	return outcome, nil
}
