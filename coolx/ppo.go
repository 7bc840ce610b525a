package coolx

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"github.com/coolx-project/cool/coolx/internal/engine"
)

// This file is PPO (Schulman et al., arXiv:1707.06347), in the order of the paper's equations:
// the reward, the advantage, and the three terms of the objective.

// shapeRewards centres and scales the rewards of a group. The ground energy varies far more between
// instances than a schedule can change the reward, and a critic that never sees J cannot remove that.
func (r Recipe) shapeRewards(group []Rollout) {
	rewards, extraWork := make([]float64, len(group)), make([]float64, len(group))
	for i := range group {
		rewards[i], extraWork[i] = group[i].Outcome.Reward, r.Env.work(group[i].Outcome)-1
	}
	var usualWork float64
	if len(group) > 1 {
		standardise(rewards)
		usualWork = stat.Mean(extraWork, nil)
	}
	for i := range group {
		group[i].Reward = rewards[i] - r.PPO.WorkCost*(extraWork[i]-usualWork)
	}
}

// standardise gives x mean 0 and variance 1. Values that differ only by rounding all become 0.
func standardise(x []float64) {
	mean, deviation := stat.PopMeanStdDev(x, nil)
	for i := range x {
		if deviation > 1e-11*math.Abs(mean) {
			x[i] = (x[i] - mean) / deviation
		} else {
			x[i] = 0
		}
	}
}

// estimateAdvantages is GAE (arXiv:1506.02438): Â_t = δ_t + γλ Â_{t+1}, with
// δ_t = R_t + γ V(s_{t+1}) − V(s_t). Only the last step has a reward.
func (c PPOConfig) estimateAdvantages(batch []Rollout) {
	var advantages []float64
	for _, rollout := range batch {
		reward, nextValue, advantage := rollout.Reward, 0.0, 0.0
		for t := len(rollout.Steps) - 1; t >= 0; t-- {
			step := &rollout.Steps[t]
			advantage = reward + c.Gamma*nextValue - step.Action.Value + c.Gamma*c.Lambda*advantage
			step.Advantage, step.Target = advantage, advantage+step.Action.Value
			reward, nextValue = 0, step.Action.Value
		}
		for _, step := range rollout.Steps {
			advantages = append(advantages, step.Advantage)
		}
	}
	if c.Group == 1 { // raw rewards have no scale of their own
		standardise(advantages)
		for i, advantage := range advantages {
			steps := len(batch[0].Steps)
			batch[i/steps].Steps[i%steps].Advantage = advantage
		}
	}
}

// A Loss holds the terms of PPO's objective, each a mean over the steps of a batch.
type Loss struct {
	Clip    float64 // L^CLIP = min(r Â, clip(r, 1 − ε, 1 + ε) Â)
	Value   float64 // L^VF = (V − target)²
	Entropy float64 // S
	// Objective is L^CLIP − c₁ L^VF + c₂ S, which training maximises.
	Objective float64

	Ratios       [][]float64 // r = π(a | s) / π_old(a | s), by episode and step
	KL           float64     // from the old policy, estimated as r − 1 − ln r
	ClipFraction float64     // of the ratios that lie beyond 1 ± ε
}

// Loss evaluates the objective on a batch, with the agent as it is now.
func (t *Trainer) Loss(batch []Rollout) (Loss, error) {
	if err := t.checkBatch(batch); err != nil {
		return Loss{}, err
	}
	loss, _, err := t.loss(batch)
	return loss, err
}

// loss also returns the derivative of minus the objective by each output of the network.
func (t *Trainer) loss(batch []Rollout) (loss Loss, slopes []float32, err error) {
	var inputs []engine.Observation
	for step := range t.config.Env.Steps {
		for _, rollout := range batch {
			inputs = append(inputs, rollout.inputs[step])
		}
	}
	outputs, err := t.learner.Forward(t.agent.weights, inputs, len(batch))
	if err != nil {
		return Loss{}, nil, err
	}
	loss.Ratios, slopes = make([][]float64, len(batch)), make([]float32, len(outputs))
	width, share := len(outputs)/len(inputs), 1/float64(len(inputs))
	latest := make([]draw, len(batch))
	for row := range inputs {
		episode, step := row%len(batch), row/len(batch)
		now := t.config.newDraw(step, batch[episode].Steps[step], outputs[row*width:][:width], slopes[row*width:][:width])
		loss.Ratios[episode] = append(loss.Ratios[episode], loss.add(&t.config.Recipe, now, latest[episode], share))
		latest[episode] = now
	}
	loss.Objective = loss.Clip - t.config.PPO.ValueWeight*loss.Value + t.config.PPO.EntropyWeight*loss.Entropy
	return loss, slopes, nil
}

// add adds one step's share to each term, and to the slopes. Where noise persists, the density of a
// draw depends on the outputs of the step before, too.
func (l *Loss) add(r *Recipe, now, before draw, share float64) (ratio float64) {
	logRatio, conditionals := -now.LogDensity, make([]Gaussian, len(now.policy))
	for i, part := range now.policy {
		if rho := r.persistence(now.step, i); rho > 0 {
			part = part.after(before.noise(i), rho)
		}
		logRatio += part.LogDensity(now.Sample[i])
		l.Entropy += share * part.Entropy()
		conditionals[i] = part
	}
	ratio = math.Exp(min(logRatio, 20))
	free, clipped := ratio*now.Advantage, max(1-r.PPO.Clip, min(1+r.PPO.Clip, ratio))*now.Advantage
	l.Clip += share * min(free, clipped)
	l.Value += share * (now.value - now.Target) * (now.value - now.Target)
	l.KL += share * (ratio - 1 - logRatio)
	l.ClipFraction += share * indicator(math.Abs(ratio-1) > r.PPO.Clip)

	now.slopes[0] = float32(share * r.PPO.ValueWeight * 2 * (now.value - now.Target))
	byLogDensity := free * indicator(free <= clipped)
	for i, part := range conditionals {
		// With the noise z, ln π = −(z − ρ z_before)² / 2(1 − ρ²) − ln σ + const.
		rho := r.persistence(now.step, i)
		byNoise := share * byLogDensity * part.noise(now.Sample[i]) / math.Sqrt(1-rho*rho)
		now.addSlopes(i, byNoise, share*(byLogDensity-r.PPO.EntropyWeight))
		if rho > 0 {
			before.addSlopes(i, -rho*byNoise, 0)
		}
	}
	return ratio
}

// A draw is a step of a rollout, as the network sees it now.
type draw struct {
	Transition
	step            int
	value           float64
	policy          []Gaussian // whatever the draws before
	outputs, slopes []float32
}

func (r Recipe) newDraw(step int, t Transition, outputs, slopes []float32) draw {
	value, policy := r.readOutputs(outputs)
	return draw{t, step, value, policy, outputs, slopes}
}

func (d draw) noise(part int) float64 { return d.policy[part].noise(d.Sample[part]) }

// addSlopes passes derivatives by a part's noise z = (u − μ)/σ and by its ln σ on to its two outputs.
func (d draw) addSlopes(part int, byNoise, byLogDeviation float64) {
	d.slopes[1+2*part] -= float32(byNoise / d.policy[part].Deviation)
	d.slopes[2+2*part] += float32((byLogDeviation - byNoise*d.noise(part)) * logDeviationSlope(d.outputs[2+2*part]))
}
