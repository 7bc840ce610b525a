package coolx

import "math"

// A Gaussian is the policy π(u | s) for one part u of the action.
type Gaussian struct{ Mean, Deviation float64 }

// LogDensity returns ln π(u | s).
func (g Gaussian) LogDensity(u float64) float64 {
	z := g.noise(u)
	return -z*z/2 - math.Log(g.Deviation*math.Sqrt(2*math.Pi))
}

// Entropy returns the differential entropy S.
func (g Gaussian) Entropy() float64 { return math.Log(g.Deviation * math.Sqrt(2*math.Pi*math.E)) }

// noise returns how many deviations u lies above the mean.
func (g Gaussian) noise(u float64) float64 { return (u - g.Mean) / g.Deviation }

// after returns the distribution of a draw whose noise has a correlation ρ with that of the step
// before. That makes an autoregressive policy (Korenkevych et al., arXiv:1903.11524).
func (g Gaussian) after(noiseBefore, rho float64) Gaussian {
	return Gaussian{g.Mean + rho*g.Deviation*noiseBefore, g.Deviation * math.Sqrt(1-rho*rho)}
}

// maxLogDeviation bounds, smoothly, how far ln σ can move from where it starts.
const maxLogDeviation = 2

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
