package coolx

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/coolx-project/cool/coolx/internal/engine"
	"github.com/coolx-project/cool/coolx/internal/parallel"
	"github.com/coolx-project/cool/coolx/network"
)

// A Trainer is [Train] taken apart, for those who want to watch it or change it: Collect plays a
// batch of episodes, and Learn makes one update from them. It writes no checkpoint, and serves one goroutine.
type Trainer struct {
	config   Config
	agent    *Agent
	adam     engine.Adam
	learner  engine.Learner
	gradient []float32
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
	e, err := engine.New(config.Network, config.shape(spins))
	if err != nil {
		return nil, err
	}
	agent := &Agent{recipe: config.Recipe, problem: config.Problem.name, engine: e}
	agent.weights = e.Initialise(randomFor(config.Seed, "weights"), config.Env.Steps)
	if from := config.Init; from != nil {
		if err := from.check(); err != nil {
			return nil, err
		}
		sameOutputs := from.recipe.Actions.Absolute == config.Actions.Absolute
		if from.recipe.Network.Kind != config.Network.Kind || e.Adopt(agent.weights, from.engine, from.weights, sameOutputs) == 0 {
			return nil, fmt.Errorf("the agent to start from, a %v, shares no layer with this network", from)
		}
		agent.origin = from.String()
	}
	return &Trainer{
		config: config, agent: agent, adam: e.NewAdam(),
		learner: e.NewLearner(config.Threads), gradient: make([]float32, e.Size),
	}, nil
}

// checkSize refuses a minibatch whose activations would exhaust the memory.
func (c Config) checkSize(spins int) error {
	const maxActivations = 1 << 31
	net := c.Network
	perStep := float64(net.Dense + 12*net.Memory)
	if net.Kind != network.Compact {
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

// Learn takes the gradient steps of one update. After an error, the agent is as it was before.
func (t *Trainer) Learn(ctx context.Context, batch []Rollout) (Update, error) {
	if err := t.checkBatch(batch); err != nil {
		return Update{}, err
	}
	state, steps := [3][]float32{t.agent.weights, t.adam.Mean, t.adam.Square}, t.adam.Steps
	for i := range state {
		t.undo[i] = append(t.undo[i][:0], state[i]...)
	}
	update := t.summarise(batch)
	if err := t.optimise(ctx, batch, &update); err != nil {
		for i := range state {
			copy(state[i], t.undo[i])
		}
		t.adam.Steps = steps
		return Update{}, err
	}
	t.agent.history = append(t.agent.history, update)
	return update, nil
}

func (t *Trainer) optimise(ctx context.Context, batch []Rollout, update *Update) error {
	ppo, done := t.config.PPO, t.agent.Episodes()
	descent := engine.Descent{Rate: ppo.LearningRate, MaxNorm: ppo.MaxNorm, FanIn: ppo.FanIn}
	if ppo.Decay {
		descent.Rate *= max(0, 1-float64(done)/float64(t.config.Episodes))
	}
	random, parts := randomFor(t.config.Seed, "minibatches", done), min(ppo.Minibatches, len(batch))
	batch, share := slices.Clone(batch), 1/float64(ppo.Passes*parts)
	for range ppo.Passes {
		random.Shuffle(len(batch), func(i, j int) { batch[i], batch[j] = batch[j], batch[i] })
		for part := range parts {
			loss, slopes, err := t.loss(batch[len(batch)*part/parts : len(batch)*(part+1)/parts])
			if err := cmp.Or(err, ctx.Err()); err != nil {
				return err
			}
			if err := t.learner.Backward(t.gradient, slopes); err != nil {
				return err
			}
			if err := t.agent.engine.Descend(t.agent.weights, t.gradient, &t.adam, descent); err != nil {
				return err
			}
			update.ValueLoss += share * loss.Value
			update.Entropy += share * loss.Entropy
			update.KL += share * loss.KL
			update.ClipFraction += share * loss.ClipFraction
		}
	}
	return nil
}

func (t *Trainer) checkBatch(batch []Rollout) error {
	foreign := func(r Rollout) bool {
		return r.engine != t.agent.engine || len(r.Steps) != t.config.Env.Steps ||
			slices.ContainsFunc(r.Steps, func(s Transition) bool { return len(s.Sample) != t.config.actionParts() })
	}
	if len(batch) == 0 || slices.ContainsFunc(batch, foreign) {
		return errors.New("a batch must hold whole episodes from this trainer's Collect")
	}
	return nil
}
