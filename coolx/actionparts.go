package coolx

import (
	"math"

	"github.com/coolx-project/cool/coolx/network"
)

// actionParts counts β, then resampling and cluster moves, then the wish to look.
func (r Recipe) actionParts() int {
	parts := 1
	if r.Actions.Control == PopulationControl {
		parts += 2
	}
	if r.Env.Observe == Chosen {
		parts++
	}
	return parts
}

// persistence returns ρ for a part of the action. White noise on a level would average out before
// it showed in the reward. Noise on a change of β adds up by itself.
func (r Recipe) persistence(step, part int) float64 {
	setsLevel := part == 0 && r.Actions.Absolute || (part == 1 || part == 2) && r.Actions.Control == PopulationControl
	if step == 0 || !setsLevel {
		return 0
	}
	return r.Actions.Persistence
}

// action turns a draw from the policy, or its mean, into what the environment does.
func (r Recipe) action(u []float64, value float64, o Observation) Action {
	action := Action{DeltaBeta: r.deltaBeta(u[0], o), Value: value}
	if r.Actions.Control == PopulationControl {
		action.Resample = 0.03 * o.Beta * math.Exp(bounded(u[1], 6))
		action.ClusterRounds = int(8 * math.Exp(min(u[2], 3)))
	}
	if r.Env.Observe == Chosen {
		action.Look = u[len(u)-1] > 0
	}
	return action
}

func (r Recipe) deltaBeta(u float64, o Observation) float64 {
	if r.Actions.Stretch {
		u = math.Sinh(bounded(u, 20))
	}
	switch u *= r.Actions.Scale; {
	case r.Actions.Absolute:
		return min(math.Exp(bounded(u, 20)), o.MaxBeta) - o.Beta
	case r.multipliesBeta():
		return min(o.Beta*math.Exp(bounded(u, 5)), o.MaxBeta) - o.Beta
	}
	return u
}

func (r Recipe) multipliesBeta() bool {
	return r.Network.Kind == network.Compact && !r.Actions.Absolute
}

func bounded(x, limit float64) float64 { return max(-limit, min(limit, x)) }
