package coolx

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/coolx-project/cool/coolx/internal/engine"
	"github.com/coolx-project/cool/coolx/internal/parallel"
	"github.com/coolx-project/cool/coolx/ising"
)

// A Rollout is one episode of training.
type Rollout struct {
	Instance ising.Instance
	Steps    []Transition
	Outcome  Outcome // of the last step
	// Reward is what PPO maximises: the outcome's, centred and scaled within the group, less the cost of work.
	Reward float64

	engine *engine.Engine
	inputs []engine.Observation
}

// A Transition is one step of a rollout.
type Transition struct {
	Beta   float64    // before the step
	Policy []Gaussian // π(· | s) for each part of the action, given the draws before; the first steers β
	Sample []float64  // the draw from each
	Action Action     // what the draws stand for, with the value V(s)

	LogDensity float64 // ln π(Sample | s)
	Advantage  float64 // Â
	Target     float64 // for the value
}

// Collect plays the next batch of episodes, with actions drawn from the policy.
func (t *Trainer) Collect(ctx context.Context) ([]Rollout, error) {
	batch, done := make([]Rollout, t.config.PPO.Batch), t.agent.Episodes()
	err := parallel.For(ctx, t.config.Threads, len(batch), func(ctx context.Context, i int) (err error) {
		batch[i], err = t.explore(ctx, done+i)
		return err
	})
	if err != nil {
		return nil, err
	}
	for group := range slices.Chunk(batch, t.config.PPO.Group) {
		t.config.shapeRewards(group)
	}
	t.config.PPO.estimateAdvantages(batch)
	return batch, nil
}

// explore plays the episode of a number. A mixture's families take turns, a group each.
func (t *Trainer) explore(ctx context.Context, episode int) (r Rollout, err error) {
	c, group := t.config, episode/t.config.PPO.Group
	shared, own := randomFor(c.Seed, "group", group), randomFor(c.Seed, "episode", episode)
	if r.Instance, err = c.Problem.families[group%len(c.Problem.families)].draw(shared); err != nil {
		return r, err
	}
	early := max(0, min(1, 2-4*float64(group*c.PPO.Group)/float64(c.Episodes))) // 1 for a quarter, then down to 0
	c.Env.StartBeta.High = min(c.Env.StartBeta.High+early*c.PPO.ColderStarts, c.Env.MaxBeta)
	c.Env.StartBeta = At(c.Env.StartBeta.draw(shared))
	env, err := NewEnv(r.Instance, c.Env)
	if err != nil {
		return r, err
	}
	r.engine = t.agent.engine
	network, noise := r.engine.NewActor(t.agent.weights), make([]float64, c.actionParts())
	r.Outcome, err = env.play(ctx, own.Uint64(), func(o Observation) (Action, error) {
		input := c.input(o)
		outputs, err := network(input)
		if err != nil {
			return Action{}, err
		}
		value, policy := c.readOutputs(outputs)
		step := Transition{Beta: o.Beta}
		for i, unconditional := range policy {
			part := unconditional.after(noise[i], c.persistence(o.Step, i))
			u := part.Mean + part.Deviation*own.NormFloat64()
			noise[i], step.Policy = unconditional.noise(u), append(step.Policy, part)
			step.Sample, step.LogDensity = append(step.Sample, u), step.LogDensity+part.LogDensity(u)
		}
		step.Action = c.action(step.Sample, value, o)
		r.Steps, r.inputs = append(r.Steps, step), append(r.inputs, input)
		return step.Action, nil
	}, nil)
	return r, err
}

// work returns the cost of an episode, in plain episodes.
func (c EnvConfig) work(o Outcome) float64 { return o.Work.Cost() / float64(c.Steps*c.Sweeps) }

// summarise fills in what is known of an update before it is made.
func (t *Trainer) summarise(batch []Rollout) Update {
	var rewards, residuals, successes, works, targets, misses []float64
	for group := range slices.Chunk(batch, t.config.PPO.Group) {
		lowest := math.Inf(1)
		for _, r := range group {
			lowest = min(lowest, r.Outcome.Energy)
		}
		for _, r := range group {
			model, unit := r.Instance.Model, t.config.Env.unit(r.Instance.Model)
			if r.Instance.Solved {
				lowest, successes = r.Instance.GroundEnergy, append(successes, indicator(r.Outcome.Success))
			}
			rewards, works = append(rewards, r.Outcome.Reward), append(works, t.config.Env.work(r.Outcome))
			residuals = append(residuals, max(0, -r.Outcome.Reward-lowest/unit/float64(model.Spins())))
			for _, step := range r.Steps {
				targets, misses = append(targets, step.Target), append(misses, step.Target-step.Action.Value)
			}
		}
	}
	update := Update{
		Episodes: t.agent.Episodes() + len(batch), Reward: stat.Mean(rewards, nil), Residual: stat.Mean(residuals, nil),
		Success: stat.Mean(successes, nil), Work: stat.Mean(works, nil), ExplainedVariance: math.NaN(),
	}
	if variance := stat.PopVariance(targets, nil); variance > 1e-12 {
		update.ExplainedVariance = 1 - stat.PopVariance(misses, nil)/variance
	}
	return update
}

func indicator(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}
