package coolx

import "math"

// differentiate returns the objective on a batch, and leaves the gradient of minus it in t.gradient.
func (t *Trainer) differentiate(batch []Rollout) (Loss, error) {
	steps, err := t.replay(batch)
	if err != nil {
		return Loss{}, err
	}
	loss := t.config.PPO.objective(steps, len(batch))
	return loss, t.learner.Backward(t.gradient, t.slopes(steps, len(batch)))
}

// slopes returns the derivative of minus the objective by each output of the network. Where noise
// persists, the density of a draw depends on the outputs of the step before, too.
func (t *Trainer) slopes(steps []replay, episodes int) []float32 {
	ppo, width, share := t.config.PPO, len(steps[0].outputs), 1/float64(len(steps))
	slopes := make([]float32, len(steps)*width)
	for row, step := range steps {
		own := slopes[row*width:]
		own[0] = float32(share * ppo.ValueWeight * 2 * (step.value - step.Target))
		free := step.ratio() * step.Advantage
		byLogDensity := free * indicator(free <= ppo.clip(step.ratio())*step.Advantage)
		for i, part := range step.policy {
			// With the noise z, ln π = −(z − ρ z_before)² / 2(1 − ρ²) − ln σ + const.
			rho := t.agent.persistence(step.step, i)
			byNoise := share * byLogDensity * part.noise(step.Sample[i]) / math.Sqrt(1-rho*rho)
			step.addSlopes(own, i, byNoise, share*(byLogDensity-ppo.EntropyWeight))
			if before := row - episodes; rho > 0 {
				steps[before].addSlopes(slopes[before*width:], i, -rho*byNoise, 0)
			}
		}
	}
	return slopes
}

// addSlopes passes derivatives by a part's noise z = (u − μ)/σ and by its ln σ on to its two outputs.
func (r replay) addSlopes(slopes []float32, part int, byNoise, byLogDeviation float64) {
	mean, deviation := 1+2*part, 2+2*part
	squashed := math.Tanh(float64(r.outputs[deviation]) / maxLogDeviation)
	slopes[mean] -= float32(byNoise / r.marginal[part].Deviation)
	slopes[deviation] += float32((byLogDeviation - byNoise*r.noise(part)) * (1 - squashed*squashed))
}
