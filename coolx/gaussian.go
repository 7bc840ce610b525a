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
