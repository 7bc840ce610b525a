package coolx

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/coolx-project/cool/coolx/internal/engine"
	"github.com/coolx-project/cool/coolx/internal/parallel"
)

// This file is one update of PPO (Schulman et al., arXiv:1707.06347), in the order in which it runs:
// episodes, advantages, gradient steps, and the objective that they climb. The reward is in reward.go.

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

// explore plays the episode of a number. The episodes of a group share an instance and a first β.
func (t *Trainer) explore(ctx context.Context, episode int) (r Rollout, err error) {
	c, group := t.config, episode/t.config.PPO.Group
	shared, own := randomFor(c.Seed, "group", group), randomFor(c.Seed, "episode", episode)
	if r.Instance, err = c.Problem.draw(group, shared); err != nil {
		return r, err
	}
	if beta := c.startsAfter(group * c.PPO.Group).draw(shared); c.Env.Annealer.IsMetropolis() {
		c.Env.StartBeta = At(beta)
	}
	c.Env = c.drawLength(shared)

	steering, think := t.agent.steering, t.agent.begin()
	noise := make([]float64, len(steering.parts))
	act := func(o Observation) (Action, error) {
		thought, err := think(o)
		if err != nil {
			return Action{}, err
		}
		step := Transition{Beta: o.Beta, Knobs: o.Knobs}
		for i, unconditional := range thought.policy {
			part := unconditional.after(noise[i], steering.persistence(o.Step, i))
			u := part.Mean + part.Deviation*own.NormFloat64()
			noise[i] = unconditional.noise(u)
			step.Policy = append(step.Policy, part)
			step.Sample = append(step.Sample, u)
			step.LogDensity += part.LogDensity(u)
		}
		step.Action = steering.action(step.Sample, thought.value, o)
		r.Steps = append(r.Steps, step)
		r.inputs = append(r.inputs, thought.input)
		return step.Action, nil
	}
	outcome, rewards, err := c.playForReward(ctx, r.Instance, own.Uint64(), act)
	if err != nil {
		return r, err
	}
	r.Outcome, r.engine = outcome, t.agent.engine
	r.setRewards(rewards)
	r.rawReturn = r.totalReward()
	return r, nil
}

// estimateAdvantages is GAE (arXiv:1506.02438): Â_t = δ_t + γλ Â_{t+1}, with δ_t = R_t + γ V(s_{t+1}) − V(s_t).
func (c PPOConfig) estimateAdvantages(batch []Rollout) {
	var advantages []float64
	for i, rollout := range batch {
		final, nextValue, advantage := rollout.Reward, 0.0, 0.0
		for t := range slices.Backward(rollout.Steps) {
			step := &rollout.Steps[t]
			advantage = step.Reward + final + c.Gamma*nextValue - step.Action.Value + c.Gamma*c.Lambda*advantage
			step.Advantage, step.Target = advantage, advantage+step.Action.Value
			final, nextValue = 0, step.Action.Value
		}
		for _, step := range rollout.Steps {
			advantages = append(advantages, step.Advantage)
		}
		batch[i].estimatedFrom = rollout.rewards()
	}
	if c.Group == 1 { // raw rewards have no scale of their own
		mean, deviation := stat.Mean(advantages, nil), deviationOf(advantages)
		for _, rollout := range batch {
			for t, step := range rollout.Steps {
				rollout.Steps[t].Advantage = (step.Advantage - mean) / deviation
			}
		}
	}
}

// climb passes over the batch several times, with one step of Adam for each minibatch.
func (t *Trainer) climb(ctx context.Context, batch []Rollout, update *Update) error {
	ppo, done := t.config.PPO, t.agent.Episodes()
	descent := engine.Descent{Rate: ppo.LearningRate, MaxNorm: ppo.MaxNorm, FanIn: ppo.FanIn, Epsilon: ppo.AdamEpsilon}
	if ppo.Decay {
		descent.Rate *= max(0, 1-float64(done)/float64(t.config.Episodes))
	}
	random, parts := randomFor(t.config.Seed, "minibatches", done), min(ppo.Minibatches, len(batch))
	batch = slices.Clone(batch)
	for range ppo.Passes {
		random.Shuffle(len(batch), func(i, j int) { batch[i], batch[j] = batch[j], batch[i] })
		for part := range parts {
			loss, err := t.differentiate(batch[len(batch)*part/parts : len(batch)*(part+1)/parts])
			if err := cmp.Or(err, ctx.Err()); err != nil {
				return err
			}
			if err := t.agent.engine.Descend(t.agent.weights, t.gradient, &t.adam, descent); err != nil {
				return err
			}
			update.add(loss, 1/float64(ppo.Passes*parts))
		}
	}
	return nil
}

// objective is L^CLIP − c₁ L^VF + c₂ S, as a mean over the steps. Its derivative is in slopes.go.
func (c PPOConfig) objective(steps []replay, episodes int) Loss {
	loss, share := Loss{Ratios: make([][]float64, episodes)}, 1/float64(len(steps))
	for row, step := range steps {
		ratio := step.ratio()
		loss.Clip += share * min(ratio*step.Advantage, c.clip(ratio)*step.Advantage)
		loss.Value += share * (step.value - step.Target) * (step.value - step.Target)
		for _, part := range step.policy {
			loss.Entropy += share * part.Entropy()
		}

		loss.Ratios[row%episodes] = append(loss.Ratios[row%episodes], ratio)
		loss.KL += share * (ratio - 1 - step.logRatio)
		loss.ClipFraction += share * indicator(math.Abs(ratio-1) > c.Clip)
	}
	loss.Objective = loss.Clip - c.ValueWeight*loss.Value + c.EntropyWeight*loss.Entropy
	return loss
}

func (c PPOConfig) clip(ratio float64) float64 { return max(1-c.Clip, min(1+c.Clip, ratio)) }

// A replay is a step of a rollout, as the network sees it now.
type replay struct {
	Transition
	step     int
	outputs  []float32
	value    float64
	marginal []Gaussian // whatever the draws before
	policy   []Gaussian // given the draws before
	logRatio float64    // ln π(a | s) − ln π_old(a | s)
}

func (r replay) ratio() float64 { return math.Exp(min(r.logRatio, 20)) }

func (r replay) noise(part int) float64 { return r.marginal[part].noise(r.Sample[part]) }

// replay runs the network through a batch: the first step of every episode, then the second, and so on.
func (t *Trainer) replay(batch []Rollout) ([]replay, error) {
	var inputs []engine.Observation
	for step := range t.config.Env.Steps {
		for _, rollout := range batch {
			inputs = append(inputs, rollout.inputs[step])
		}
	}
	outputs, err := t.learner.Forward(t.agent.weights, inputs, len(batch))
	if err != nil {
		return nil, err
	}
	steps, width := make([]replay, len(inputs)), len(outputs)/len(inputs)
	for row := range steps {
		now := &steps[row]
		now.step, now.outputs = row/len(batch), outputs[row*width:][:width]
		now.Transition = batch[row%len(batch)].Steps[now.step]
		now.value, now.marginal = t.agent.readOutputs(now.outputs)
		now.logRatio = -now.LogDensity
		for i, part := range now.marginal {
			if rho := t.agent.persistence(now.step, i); rho > 0 {
				part = part.after(steps[row-len(batch)].noise(i), rho)
			}
			now.policy = append(now.policy, part)
			now.logRatio += part.LogDensity(now.Sample[i])
		}
	}
	return steps, nil
}
