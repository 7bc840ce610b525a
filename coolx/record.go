package coolx

import (
	"cmp"
	"context"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/ising"
)

// A Recording is one episode, step by step. For an agent it also holds what went on inside.
type Recording struct {
	Trace
	Env      EnvConfig
	Annealer anneal.Description
	Unit     float64 // see [Observation.Unit]
	Work     Work

	// Thoughts has an entry for each step, unless the policy is no [Agent]. Features names the numbers
	// of each Thought.Features, and Outputs those of its Policy.
	Thoughts          []Thought
	Features, Outputs []string
}

// A Thought is what an agent made of the observation before a step.
type Thought struct {
	Features []float64 // that the network read, besides any spins
	Memory   []float64 // that it left for the next step: the LSTM's hidden state, then its cell
	Value    float64
	Policy   []Gaussian // the mean of each output is the action, before it is scaled
}

// Record plays one episode on an instance. Of the config it takes Env, Annealer, Seed and Snapshots.
func Record(ctx context.Context, instance ising.Instance, policy Policy, config EvalConfig) (*Recording, error) {
	config.Env = config.EnvFor(nil, policy)
	if err := cmp.Or(checkInstance(instance), config.Env.Check()); err != nil {
		return nil, err
	}
	r := &Recording{Env: config.Env, Annealer: config.Env.Annealer.Describe(), Unit: config.Env.unit(instance.Model)}
	r.Env.Annealer = r.Env.Annealer.asStored()
	if agent, ok := policy.(*Agent); ok {
		act, err := agent.beginWatched(func(t thought) {
			r.Thoughts = append(r.Thoughts, Thought{widen(t.features), widen(t.memory()), t.value, t.policy})
		})
		if err != nil {
			return nil, err
		}
		policy, r.Features = started(act), agent.featureNames()
		for _, part := range agent.parts {
			r.Outputs = append(r.Outputs, part.name)
		}
	}
	seed := randomFor(config.Seed, "evaluation", 0, 0).Uint64()
	outcome, err := playEpisode(ctx, instance, config.Env, policy, seed, r.recorder(0, config.Snapshots))
	if err != nil {
		return nil, err
	}
	r.Work = outcome.Work
	return r, nil
}

// Schedule returns the way that the knobs went, in the model's own units, for an annealer to follow blindly.
func (r *Recording) Schedule() KnobSchedule {
	s := KnobSchedule{Knobs: r.Annealer.KnobNames()}
	for step := range r.Beta {
		var knobs anneal.Knobs
		for i, name := range s.Knobs {
			knobs[i] = r.Knob(name)[step]
		}
		knobs = r.Annealer.InModelUnits(knobs, r.Unit)
		s.Rows = append(s.Rows, knobs[:len(s.Knobs)])
		if r.Env.AnnealTime > 0 {
			s.Times = append(s.Times, r.Env.AnnealTime*float64(step)/float64(r.Env.Steps))
		}
	}
	return s
}

func widen(values []float32) []float64 {
	wide := make([]float64, len(values))
	for i, value := range values {
		wide[i] = float64(value)
	}
	return wide
}
