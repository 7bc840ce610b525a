package coolx

import (
	"math"

	"github.com/coolx-project/cool/coolx/network"
)

// A Gaussian is the policy π(u | s) for one part u of the action.
type Gaussian struct{ Mean, Deviation float64 }

// LogDensity returns ln π(u | s).
func (g Gaussian) LogDensity(u float64) float64 {
	z := g.noise(u)
	return -z*z/2 - math.Log(g.Deviation*math.Sqrt(2*math.Pi))
}

// Entropy returns the differential entropy S.
func (g Gaussian) Entropy() float64 { return math.Log(g.Deviation * math.Sqrt(2*math.Pi*math.E)) }

// maxLogDeviation bounds, smoothly, how far ln σ can move from where it starts.
const maxLogDeviation = 2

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

// noise returns how many deviations u lies above the mean.
func (g Gaussian) noise(u float64) float64 { return (u - g.Mean) / g.Deviation }

// after returns the distribution of a draw whose noise has a correlation ρ with that of the step
// before. That makes an autoregressive policy (Korenkevych et al., arXiv:1903.11524).
func (g Gaussian) after(noiseBefore, rho float64) Gaussian {
	return Gaussian{g.Mean + rho*g.Deviation*noiseBefore, g.Deviation * math.Sqrt(1-rho*rho)}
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

// readOutputs splits a row of the network's outputs.
func (r Recipe) readOutputs(outputs []float32) (value float64, policy []Gaussian) {
	for i := 1; i < len(outputs); i += 2 {
		logDeviation := maxLogDeviation * math.Tanh(float64(outputs[i+1])/maxLogDeviation)
		policy = append(policy, Gaussian{float64(outputs[i]), r.Actions.Exploration * math.Exp(logDeviation)})
	}
	return float64(outputs[0]), policy
}

// logDeviationSlope returns the derivative of ln σ by the output that sets it.
func logDeviationSlope(output float32) float64 {
	t := math.Tanh(float64(output) / maxLogDeviation)
	return 1 - t*t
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
