package coolx

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/internal/guard"
	"github.com/coolx-project/cool/coolx/ising"
)

// An Env is the game of annealing one instance, with Reset and Step in the manner of Gymnasium.
// It serves one goroutine.
type Env struct {
	instance    ising.Instance
	config      EnvConfig
	unit        float64 // of energy
	description *anneal.Description
	run         anneal.Run
	// shown holds the replicas of the last look, and works out their energies. Under Metropolis it is the run.
	shown *anneal.Ensemble

	random  *rand.Rand
	running bool
	restart bool   // is due before the next step, as after a look that has destroyed the replicas
	deeds   []deed // to replay after that
	work    Work
	seen    Observation
}

var errNotRunning = errors.New("no episode is running: call Reset first")

// NewEnv returns an environment that is ready for Reset.
func NewEnv(instance ising.Instance, config EnvConfig) (e *Env, err error) {
	if err := errors.Join(checkInstance(instance), config.Check()); err != nil {
		return nil, err
	}
	e = &Env{instance: instance, config: config, unit: config.unit(instance.Model), description: config.describe()}
	if err := e.ask(e.prepare); err != nil {
		return nil, err
	}
	return e, nil
}

func (e *Env) prepare() (err error) {
	if e.run, err = e.config.annealerFor(e.instance).Prepare(e.instance.Model, e.config.Replicas); err != nil {
		return err
	}
	if e.run == nil {
		return errors.New("its Prepare returned no run")
	}
	if e.config.Annealer.IsMetropolis() {
		e.shown = e.run.(*anneal.Ensemble)
		return nil
	}
	e.shown, err = anneal.NewEnsemble(e.instance.Model, anneal.Config{Replicas: e.config.Replicas})
	return err
}

// ask runs code of the annealer's, and names the annealer in what goes wrong.
func (e *Env) ask(call func() error) (err error) {
	if e.config.Annealer.IsMetropolis() {
		return call()
	}
	defer guard.Catch(&err, "the annealer "+e.description.Name)
	if err = call(); err != nil && !errors.Is(err, context.Canceled) {
		err = fmt.Errorf("the annealer %s: %w", e.description.Name, err)
	}
	return err
}

// Reset starts an episode. The seed decides the first β, the first states and every flip.
func (e *Env) Reset(seed uint64) Observation {
	e.random, e.running, e.deeds, e.work = randomFor(seed, "reset"), true, nil, Work{}
	e.seen = e.config.firstObservation(e.description, e.random)
	e.seen.Model, e.seen.Unit = e.instance.Model, e.unit
	e.shown.Restart(e.random.Uint64())
	e.show(e.shown.Snapshot(), 0)
	e.restart = e.restart || !e.config.Annealer.IsMetropolis()
	return e.seen
}

// Step carries out an action. If the context ends during the step, so does the episode.
func (e *Env) Step(ctx context.Context, action Action) (outcome Outcome, err error) {
	if !e.running {
		return Outcome{}, errNotRunning
	}
	d, err := newDeed(action, e.seen)
	if err != nil {
		return Outcome{}, fmt.Errorf("step %d: %w", e.seen.Step+1, err)
	}
	e.deeds = append(e.deeds, d)
	e.seen.setKnobs(d.end)
	e.seen.Step++
	e.seen.Age++
	last := e.seen.Step == e.config.Steps
	err = e.ask(func() error {
		acceptance, err := e.catchUp(ctx)
		if err == nil && (last || e.seen.spared == "" && e.config.Observe.looks(action)) {
			err = e.look(ctx, acceptance)
		}
		if outcome = (Outcome{Observation: e.seen, Work: e.work}); err == nil && last {
			err = e.finish(&outcome)
		}
		return err
	})
	if e.running = err == nil && !last; err != nil {
		return Outcome{}, err
	}
	return outcome, nil
}

// catchUp does the latest deed, after all earlier ones if a look has destroyed the replicas.
func (e *Env) catchUp(ctx context.Context) (acceptance float64, err error) {
	latest := e.deeds[len(e.deeds)-1:]
	paid, made := latest, latest
	if e.restart {
		paid, e.restart = e.deeds, false
		if len(e.deeds) == 1 || !e.description.Deterministic {
			e.run.Restart(e.random.Uint64())
			made = e.deeds
		}
	}
	for _, d := range paid {
		e.work.add(d.work)
	}
	for _, d := range made {
		if acceptance, err = d.do(ctx, e.run, e.random); err != nil {
			return 0, err
		}
	}
	return acceptance, nil
}

func (e *Env) look(ctx context.Context, acceptance float64) error {
	spins, err := e.run.Look(ctx)
	if err != nil {
		return err
	}
	if !e.config.Annealer.IsMetropolis() {
		if err := e.shown.Load(spins); err != nil {
			return err
		}
		spins, acceptance = e.shown.Snapshot(), 0 // a copy, which the annealer cannot change later
	}
	e.show(spins, acceptance)
	e.work.Looks++
	e.seen.Gauges, err = e.description.ReadGauges(e.run)
	return err
}

func (e *Env) show(spins anneal.Snapshot, acceptance float64) {
	e.seen.Age, e.seen.Acceptance = 0, acceptance
	e.seen.Spins, e.seen.Energies = spins, e.shown.Energies()
	for i := range e.seen.Energies {
		e.seen.Energies[i] /= e.unit
	}
	e.restart = e.config.Observe != Direct
}

func (e *Env) finish(outcome *Outcome) error {
	energies := e.shown.Energies()
	slices.Sort(energies)
	outcome.Done, outcome.Energy, outcome.Success = true, energies[0], e.instance.IsGround(energies[0])
	outcome.Reward = e.config.reward(energies, e.unit, e.instance.Model.Spins())
	if exact, ok := e.run.(anneal.ExactRun); ok {
		if outcome.Exact, outcome.Chance = true, exact.GroundChance(); !(outcome.Chance >= 0 && outcome.Chance <= 1+1e-3) {
			return fmt.Errorf("its GroundChance is %v, and must lie from 0 to 1", outcome.Chance)
		}
		outcome.Chance = min(outcome.Chance, 1)
	}
	return nil
}

// Branch returns a copy of the running episode that goes on with other random numbers. If spins is
// not the zero Snapshot, the copy has those replicas in place of its own, and has just looked at them.
// Only Metropolis can branch.
func (e *Env) Branch(seed uint64, spins anneal.Snapshot) (*Env, Observation, error) {
	if !e.config.Annealer.IsMetropolis() {
		return nil, Observation{}, fmt.Errorf("only metropolis can branch, and the annealer is %s", e.description.Name)
	}
	if !e.running {
		return nil, Observation{}, errNotRunning
	}
	replaced := spins.Down != nil
	if !replaced {
		spins = e.shown.Snapshot()
	}
	branch := *e
	branch.random, branch.deeds = randomFor(seed, "branch"), slices.Clone(e.deeds)
	if err := branch.prepare(); err != nil {
		return nil, Observation{}, err
	}
	branch.shown.Restart(branch.random.Uint64())
	if err := branch.shown.Load(spins); err != nil {
		return nil, Observation{}, err
	}
	if replaced {
		branch.show(branch.shown.Snapshot(), e.seen.Acceptance)
	}
	return &branch, branch.seen, nil
}
