package baseline

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/anneal"
)

// knotName calls the knots of a knob "pump.0", "pump.1" and so on.
func knotName(knob string, knot int) string { return fmt.Sprintf("%s.%d", knob, knot) }

// knotFamily has so many evenly spaced knots for each knob, or a few if that is 0. They start on the usual schedule.
func knotFamily(env coolx.EnvConfig, knots int) (family, error) {
	annealer := env.Annealer.Describe()
	switch {
	case knots == 0 && len(annealer.Knobs) == 1:
		knots = 5
	case knots == 0:
		knots = 4
	case knots < 2 || knots*len(annealer.Knobs) > mostParameters:
		return family{}, fmt.Errorf("the parameters in From must give each of %v the same number of knots, from 2 to %d, named as %s is",
			annealer.KnobNames(), mostParameters/len(annealer.Knobs), knotName(annealer.Knobs[0].Name, 0))
	}
	var f family
	for _, knob := range annealer.Knobs {
		knob.OneWay = knob.OneWay || env.Monotone && knob.Start != knob.End
		for k := range knots {
			p := parameter{name: knotName(knob.Name, k), guess: knob.Between(knob.Start, knob.End, float64(k)/float64(knots-1)), spread: 0.5, knob: &knob}
			if knob.MustEnd && k == knots-1 {
				p.spread = 0
			}
			f.parameters = append(f.parameters, p)
		}
	}
	f.policy = func(values []float64) coolx.Policy { return knotSchedule(annealer.KnobNames(), values, env.Scaled) }
	return f, nil
}

// knotSchedule takes all knots of the first knob, then those of the second, and so on.
func knotSchedule(knobs []string, values []float64, scaled bool) coolx.KnobSchedule {
	s := coolx.KnobSchedule{Knobs: knobs, Rows: make([][]float64, len(values)/len(knobs)), Curve: coolx.NaturalCurve, Scaled: scaled}
	for i, value := range values {
		s.Rows[i%len(s.Rows)] = append(s.Rows[i%len(s.Rows)], value)
	}
	return s
}

// keepInReach puts the knots where their knob can go: within its bounds, and in order if it moves one way.
func (f family) keepInReach(values []float64) {
	for i := len(values) - 1; i >= 0; i-- {
		knob := f.parameters[i].knob
		if knob == nil {
			continue
		}
		values[i] = max(knob.Low, min(knob.High, values[i]))
		if f.parameters[i].spread == 0 {
			values[i] = knob.End
		}
		if next := i + 1; next < len(values) && f.parameters[next].knob == knob && knob.Reach(values[i], values[next]) != values[next] {
			values[i] = values[next]
		}
	}
}

// knotPolicy needs no annealer, as the names of the parameters tell the knobs.
func (t Tuning) knotPolicy() (coolx.Policy, error) {
	var knobs []string
	for _, name := range slices.Sorted(maps.Keys(t.Parameters)) {
		if knob, first := strings.CutSuffix(name, ".0"); first {
			knobs = append(knobs, knob)
		}
	}
	if len(knobs) == 0 {
		return nil, fmt.Errorf("method %s: no parameter is a first knot, such as %s", Knobs, knotName("beta", 0))
	}
	var f family
	for _, knob := range knobs {
		for k := range len(t.Parameters) / len(knobs) {
			f.parameters = append(f.parameters, parameter{name: knotName(knob, k), knob: &anneal.Knob{}})
		}
	}
	values, err := f.values(t.Parameters)
	if err != nil {
		return nil, fmt.Errorf("method %s: %w", Knobs, err)
	}
	return knotSchedule(knobs, values, t.Scaled), nil
}

// serves refuses a method that needs what the annealer lacks.
func (m Method) serves(annealer coolx.AnnealerChoice) error {
	onlyBeta := slices.Equal(annealer.Describe().KnobNames(), []string{"beta"})
	if m == PathKnots { // its schedule checks the knobs
		return nil
	}
	if annealer.IsMetropolis() || onlyBeta && slices.Contains([]Method{Linear, Geometric, Reciprocal, Free}, m) {
		return nil
	}
	return fmt.Errorf("method %s is for metropolis, and the annealer is %v: tune %s", m, annealer, Knobs)
}
