package coolx

import (
	"gonum.org/v1/gonum/floats"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/internal/engine"
	"github.com/coolx-project/cool/coolx/ising"
)

// A Rollout is one episode of training.
type Rollout struct {
	Instance ising.Instance
	Steps    []Transition
	Outcome  Outcome // of the last step
	// Reward is the final reward that PPO maximises: centred and scaled within the group, less the
	// cost of work. If you change it or a step's reward, the batch's advantages are estimated again.
	Reward float64

	engine        *engine.Engine
	inputs        []engine.Observation
	rawReturn     float64   // the sum of the rewards before they were shaped
	estimatedFrom []float64 // the rewards behind the advantages
}

// A Transition is one step of a rollout.
type Transition struct {
	Beta   float64      // before the step
	Knobs  anneal.Knobs // likewise
	Policy []Gaussian   // π(· | s) for each part of the action, given the draws before; the first steer β or the knobs
	Sample []float64    // the draw from each
	Action Action       // what the draws stand for, with the value V(s)

	LogDensity float64 // ln π(Sample | s)
	Advantage  float64 // Â
	Target     float64 // for the value
	Reward     float64 // from [Hooks.StepReward], centred and scaled like the final one
}

// rewards returns the reward of each step, and then the final one.
func (r Rollout) rewards() []float64 {
	rewards := make([]float64, 0, len(r.Steps)+1)
	for _, step := range r.Steps {
		rewards = append(rewards, step.Reward)
	}
	return append(rewards, r.Reward)
}

func (r *Rollout) setRewards(rewards []float64) {
	for t := range r.Steps {
		r.Steps[t].Reward = rewards[t]
	}
	r.Reward = rewards[len(r.Steps)]
}

func (r Rollout) totalReward() float64 { return floats.Sum(r.rewards()) }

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
