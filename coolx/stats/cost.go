package stats

// CostToSolution returns what it costs to find the ground state with 99% certainty: n99 episodes,
// and at least one. It has the unit of episodeCost, such as seconds or sweeps, and the interval of N99.
// [TimeRatio] compares two methods by it.
func (r Rate) CostToSolution(episodeCost float64) Bounded {
	low, high := r.N99Interval()
	cost := func(episodes float64) float64 { return episodeCost * max(1, episodes) }
	return Bounded{cost(r.N99()), cost(low), cost(high)}
}

// Times multiplies a value and its interval by an exact factor. With the ratio of two methods' sweeps
// in an episode, it turns their ratio of n99 into one of sweeps.
func (b Bounded) Times(factor float64) Bounded {
	if factor < 0 {
		b.Low, b.High = b.High, b.Low
	}
	return Bounded{factor * b.Value, factor * b.Low, factor * b.High}
}
