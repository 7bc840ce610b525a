package coolx

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/coolx-project/cool/coolx/internal/engine"
	"github.com/coolx-project/cool/coolx/internal/guard"
	"github.com/coolx-project/cool/coolx/internal/parallel"
	"github.com/coolx-project/cool/coolx/internal/revision"
)

// A Trainer is [Train] taken apart, for those who want to watch it or change it: Collect plays a
// batch of episodes, and Learn makes one update from them. It writes no checkpoint, and serves one goroutine.
type Trainer struct {
	config   Config
	agent    *Agent
	adam     engine.Adam
	learner  engine.Learner
	gradient []float32
	trial    trial
	undo     [3][]float32 // the weights and Adam's moments before the current update
}

// NewTrainer returns a trainer with an untrained agent.
func NewTrainer(config Config) (*Trainer, error) {
	if err := cmp.Or(config.Problem.check(), config.Check(), parallel.CheckThreads(config.Threads)); err != nil {
		return nil, err
	}
	spins := config.Problem.spins()
	if err := config.checkSize(spins); err != nil {
		return nil, err
	}
	trial, err := config.tryOwnCode()
	if err != nil {
		return nil, err
	}
	agent := &Agent{steering: newSteering(config.Recipe, trial.features), problem: config.Problem.name, hooks: config.inUse(), commit: revision.Current()}
	e, err := engine.New(config.Network, agent.shape(spins))
	if err != nil {
		return nil, err
	}
	agent.engine = e
	if agent.weights, err = e.Initialise(randomFor(config.Seed, "weights"), config.Env.Steps); err != nil {
		return nil, err
	}
	if from := config.Init; from != nil {
		if err := from.check(); err != nil {
			return nil, err
		}
		if from.recipe.turnsKnobs() && config.turnsKnobs() {
			if err := sameKnobs(from.annealer, agent.annealer); err != nil {
				return nil, fmt.Errorf("cannot start from that agent: %w", err)
			}
		}
		sameOutputs := from.recipe.Actions.Absolute == config.Actions.Absolute
		if from.recipe.Network.Kind != config.Network.Kind || e.Adopt(agent.weights, from.engine, from.weights, sameOutputs) == 0 {
			return nil, fmt.Errorf("the agent to start from (%v) shares no layer with this network", from)
		}
		agent.origin = from.String()
	}
	return &Trainer{
		config: config, agent: agent, trial: trial, adam: e.NewAdam(),
		learner: e.NewLearner(config.Threads), gradient: make([]float32, e.Size),
	}, nil
}

// checkSize refuses a minibatch whose activations would exhaust the memory.
func (c Config) checkSize(spins int) error {
	const maxActivations = 1 << 31
	net := c.Network
	perStep := float64(net.Dense + 12*net.Memory)
	if net.Kind.ReadsSpins() {
		if spins == 0 {
			return fmt.Errorf("the %s network needs instances of one size, and those of %s differ: use the compact network", net.Kind, c.Problem)
		}
		perStep += float64(c.Env.Replicas*net.ReplicaKernels + spins*net.SpinKernels)
	}
	if total := perStep * float64(c.Env.Steps*c.PPO.Batch/c.PPO.Minibatches); total > maxActivations {
		return fmt.Errorf("a minibatch would take %.0f GiB: raise minibatches, lower steps, or use the compact network", total*4/(1<<30))
	}
	return nil
}

// Agent returns a copy of the agent as it is now.
func (t *Trainer) Agent() *Agent {
	agent := *t.agent
	agent.weights, agent.history = slices.Clone(agent.weights), slices.Clone(agent.history)
	return &agent
}

// Loss evaluates the objective on a batch, with the agent as it is now.
func (t *Trainer) Loss(batch []Rollout) (Loss, error) {
	batch, err := t.prepare(batch)
	if err != nil {
		return Loss{}, err
	}
	steps, err := t.replay(batch)
	if err != nil {
		return Loss{}, err
	}
	return t.config.PPO.objective(steps, len(batch)), nil
}

// Learn makes one update. After an error, the agent is as it was before.
func (t *Trainer) Learn(ctx context.Context, batch []Rollout) (Update, error) {
	batch, err := t.prepare(batch)
	if err != nil {
		return Update{}, err
	}
	state, steps := [3][]float32{t.agent.weights, t.adam.Mean, t.adam.Square}, t.adam.Steps
	for i := range state {
		t.undo[i] = append(t.undo[i][:0], state[i]...)
	}
	update := t.summarise(batch)
	if t.config.Optimise != nil {
		err = t.optimise(ctx, batch)
	} else {
		err = t.climb(ctx, batch, &update)
	}
	if err != nil {
		for i := range state {
			copy(state[i], t.undo[i])
		}
		t.adam.Steps = steps
		return Update{}, err
	}
	t.agent.history = append(t.agent.history, update)
	return update, nil
}

func (t *Trainer) optimise(ctx context.Context, batch []Rollout) (err error) {
	defer guard.Catch(&err, "the function Optimise")
	return t.config.Optimise(ctx, t, batch)
}

// prepare checks a batch. If its rewards were edited, it returns a copy with new advantages.
func (t *Trainer) prepare(batch []Rollout) ([]Rollout, error) {
	foreign := func(r Rollout) bool {
		return r.engine != t.agent.engine || len(r.Steps) != t.config.Env.Steps ||
			slices.ContainsFunc(r.Steps, func(s Transition) bool { return len(s.Sample) != len(t.agent.parts) })
	}
	switch {
	case len(batch) == 0 || slices.ContainsFunc(batch, foreign):
		return nil, errors.New("a batch must hold whole episodes from this trainer's Collect")
	case slices.ContainsFunc(batch, func(r Rollout) bool { return notFinite(r.totalReward()) }):
		return nil, errors.New("a reward in the batch is not finite")
	case !slices.ContainsFunc(batch, func(r Rollout) bool { return !slices.Equal(r.rewards(), r.estimatedFrom) }):
		return batch, nil
	}
	batch = slices.Clone(batch)
	for i := range batch {
		batch[i].Steps = slices.Clone(batch[i].Steps)
	}
	t.config.PPO.estimateAdvantages(batch)
	return batch, nil
}
