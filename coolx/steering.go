package coolx

import (
	"math"

	"github.com/coolx-project/cool/coolx/anneal"
)

// A steering stands on both sides of a network: it turns observations into inputs, and outputs into actions.
type steering struct {
	recipe      Recipe             `code:"user"`
	annealer    anneal.Description // that it is trained on
	parts       []actionPart
	ownFeatures int // how many numbers Hooks.Features returns
}

// An actionPart is one number of an action. The network gives each a mean and a deviation.
type actionPart struct {
	name string
	used bool
	// Noise on a level must persist, or it would average out before it showed in the reward.
	// Noise on a change adds up by itself.
	isLevel bool
	set     func(a *Action, u float64, o Observation)
}

// newSteering takes a checked recipe.
func newSteering(r Recipe, ownFeatures int) *steering {
	population := r.Actions.Control == PopulationControl
	s := &steering{recipe: r, annealer: r.Env.Annealer.Describe(), ownFeatures: ownFeatures}
	steered, _ := r.steeredKnobs()
	for _, i := range steered {
		s.parts = append(s.parts, actionPart{s.annealer.Knobs[i].Name, true, r.Actions.Absolute, func(a *Action, u float64, o Observation) {
			a.To[i] = r.turn(i, u, o)
		}})
	}
	for _, part := range []actionPart{
		{"beta", !r.turnsKnobs(), r.Actions.Absolute, func(a *Action, u float64, o Observation) { a.DeltaBeta = r.deltaBeta(u, o) }},
		{"resample", population, true, func(a *Action, u float64, o Observation) { a.Resample = 0.03 * o.Beta * math.Exp(bounded(u, 6)) }},
		{"cluster rounds", population, true, func(a *Action, u float64, _ Observation) { a.ClusterRounds = int(8 * math.Exp(min(u, 3))) }},
		{"look", r.Env.Observe == Chosen, false, func(a *Action, u float64, _ Observation) { a.Look = u > 0 }},
		{"move", r.Move != nil, true, func(a *Action, u float64, _ Observation) { a.Move, a.Amount = r.Move, (1+bounded(u, 1))/2 }},
	} {
		if part.used {
			s.parts = append(s.parts, part)
		}
	}
	return s
}

// persistence returns the correlation ρ of a part's noise with that of the step before.
func (s *steering) persistence(step, part int) float64 {
	if step == 0 || !s.parts[part].isLevel {
		return 0
	}
	return s.recipe.Actions.Persistence
}

// maxLogDeviation bounds, smoothly, how far ln σ can move from where it starts.
const maxLogDeviation = 2

// readOutputs splits a row of the network's outputs.
func (s *steering) readOutputs(outputs []float32) (value float64, policy []Gaussian) {
	for i := 1; i < len(outputs); i += 2 {
		logDeviation := maxLogDeviation * math.Tanh(float64(outputs[i+1])/maxLogDeviation)
		policy = append(policy, Gaussian{float64(outputs[i]), s.recipe.Actions.Exploration * math.Exp(logDeviation)})
	}
	return float64(outputs[0]), policy
}

// action turns a draw from the policy, or its mean, into what the environment does.
func (s *steering) action(u []float64, value float64, o Observation) Action {
	action := Action{Value: value}
	if s.recipe.turnsKnobs() {
		action.To = new(usualNext(o))
	}
	for i, part := range s.parts {
		part.set(&action, u[i], o)
	}
	return action
}

// scale turns an output of the network into a change.
func (c ActionConfig) scale(u float64) float64 {
	if c.Limit > 0 {
		u = bounded(u, c.Limit)
	}
	if c.Stretch {
		u = math.Sinh(bounded(u, 20))
	}
	return u * c.Scale
}

func (r Recipe) deltaBeta(u float64, o Observation) float64 {
	switch u = r.Actions.scale(u); {
	case r.Actions.Absolute:
		return min(math.Exp(bounded(u, 20)), o.MaxBeta) - o.Beta
	case r.multipliesBeta() && r.kind().hidesBeta: // stopping at the limit would tell it β
		return o.Beta * math.Expm1(bounded(u, 5))
	case r.multipliesBeta():
		return min(o.Beta*math.Exp(bounded(u, 5)), o.MaxBeta) - o.Beta
	}
	return u
}

func (r Recipe) multipliesBeta() bool {
	return !r.Network.Kind.ReadsSpins() && !r.Actions.Absolute
}

// stopsAtMaxBeta reports whether the agent's action depends on [Observation.MaxBeta].
func (r Recipe) stopsAtMaxBeta() bool {
	return !r.turnsKnobs() && (r.Actions.Absolute || r.multipliesBeta() && !r.kind().hidesBeta)
}

func bounded(x, limit float64) float64 { return max(-limit, min(limit, x)) }
