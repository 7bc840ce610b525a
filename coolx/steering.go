package coolx

import (
	"math"

	"github.com/coolx-project/cool/coolx/network"
)

// A steering stands on both sides of a network: it turns observations into inputs, and outputs into actions.
type steering struct {
	recipe      Recipe `code:"user"`
	parts       []actionPart
	ownFeatures int // how many numbers Hooks.Features returns
}

// An actionPart is one number of an action. The network gives each a mean and a deviation.
type actionPart struct {
	used bool
	// Noise on a level must persist, or it would average out before it showed in the reward.
	// Noise on a change adds up by itself.
	isLevel bool
	set     func(a *Action, u float64, o Observation)
}

func newSteering(r Recipe, ownFeatures int) *steering {
	population := r.Actions.Control == PopulationControl
	s := &steering{recipe: r, ownFeatures: ownFeatures}
	for _, part := range []actionPart{
		{true, r.Actions.Absolute, func(a *Action, u float64, o Observation) { a.DeltaBeta = r.deltaBeta(u, o) }},
		{population, true, func(a *Action, u float64, o Observation) { a.Resample = 0.03 * o.Beta * math.Exp(bounded(u, 6)) }},
		{population, true, func(a *Action, u float64, _ Observation) { a.ClusterRounds = int(8 * math.Exp(min(u, 3))) }},
		{r.Env.Observe == Chosen, false, func(a *Action, u float64, _ Observation) { a.Look = u > 0 }},
		{r.Move != nil, true, func(a *Action, u float64, _ Observation) { a.Move, a.Amount = r.Move, (1+bounded(u, 1))/2 }},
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
	for i, part := range s.parts {
		part.set(&action, u[i], o)
	}
	return action
}

func (r Recipe) deltaBeta(u float64, o Observation) float64 {
	if r.Actions.Limit > 0 {
		u = bounded(u, r.Actions.Limit)
	}
	if r.Actions.Stretch {
		u = math.Sinh(bounded(u, 20))
	}
	u *= r.Actions.Scale
	switch {
	case r.Actions.Absolute:
		return min(math.Exp(bounded(u, 20)), o.MaxBeta) - o.Beta
	case r.multipliesBeta() && r.isInvariant(): // stopping at the limit would tell it β
		return o.Beta * math.Expm1(bounded(u, 5))
	case r.multipliesBeta():
		return min(o.Beta*math.Exp(bounded(u, 5)), o.MaxBeta) - o.Beta
	}
	return u
}

func (r Recipe) multipliesBeta() bool {
	return !r.Network.Kind.ReadsSpins() && !r.Actions.Absolute
}

func (r Recipe) isInvariant() bool {
	return r.Network.Kind == network.Invariant || r.Network.Kind == network.InvariantFeedforward
}

func bounded(x, limit float64) float64 { return max(-limit, min(limit, x)) }
