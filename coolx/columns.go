package coolx

// TraceColumns holds each series of a [Trace] for many episodes, indexed by episode and then by step.
type TraceColumns struct {
	Beta, MeanEnergy, LowestEnergy                     [][]float64
	Action, Value, Acceptance, Resample, ClusterRounds [][]float64
	Looked                                             [][]bool
	// Knobs holds the knobs by name, unless the annealer is Metropolis.
	Knobs map[string][][]float64
}

// Columns regroups traces by series, as figures and [stats.PerStep] take them: Columns(traces).Beta
// is the β of every episode. The values are shared with the traces, not copied.
func Columns(traces []Trace) TraceColumns {
	var c TraceColumns
	for _, t := range traces {
		c.Beta = append(c.Beta, t.Beta)
		c.MeanEnergy = append(c.MeanEnergy, t.MeanEnergy)
		c.LowestEnergy = append(c.LowestEnergy, t.LowestEnergy)
		c.Action = append(c.Action, t.Action)
		c.Value = append(c.Value, t.Value)
		c.Acceptance = append(c.Acceptance, t.Acceptance)
		c.Resample = append(c.Resample, t.Resample)
		c.ClusterRounds = append(c.ClusterRounds, t.ClusterRounds)
		c.Looked = append(c.Looked, t.Looked)
		for name, values := range t.Knobs {
			if c.Knobs == nil {
				c.Knobs = map[string][][]float64{}
			}
			c.Knobs[name] = append(c.Knobs[name], values)
		}
	}
	return c
}
