package coolx

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/stats"
)

// A Trace records one episode as its policy saw it.
type Trace struct {
	Instance int  `json:"instance"` // an index into [Evaluation.Instances]
	Success  bool `json:"success"`

	// These have an entry for the start, and one after each step. Energies are per spin.
	Beta         []float64 `json:"beta"`
	MeanEnergy   []float64 `json:"mean_energy"`
	LowestEnergy []float64 `json:"lowest_energy"`
	// Knobs has such a series for each knob, unless the annealer is Metropolis: see [Trace.Knob].
	Knobs map[string][]float64 `json:"knobs,omitempty"`
	// These too, if [EvalConfig.Snapshots] is set. Here energies are totals, one for each replica.
	Spins    []anneal.Snapshot `json:"spins,omitempty"`
	Energies [][]float64       `json:"energies,omitempty"`

	// These have an entry for each step. Action is the Δβ asked for, and Value the estimate before the step.
	Action        []float64 `json:"action"`
	Value         []float64 `json:"value"`
	Acceptance    []float64 `json:"acceptance"`
	Resample      []float64 `json:"resample"`
	ClusterRounds []float64 `json:"cluster_rounds"`
	Looked        []bool    `json:"looked"`
}

// Knob returns the values of a knob of any annealer, at the start and after each step. It is nil if there is none of that name.
func (t Trace) Knob(name string) []float64 {
	if t.Knobs == nil && name == "beta" {
		return t.Beta
	}
	return t.Knobs[name]
}

func (t *Trace) recorder(instance int, snapshots bool) watcher {
	t.Instance = instance
	see := func(o Observation) {
		spins := float64(o.Model.Spins())
		t.Beta = append(t.Beta, o.Beta)
		t.MeanEnergy = append(t.MeanEnergy, stat.Mean(o.Energies, nil)/spins)
		t.LowestEnergy = append(t.LowestEnergy, slices.Min(o.Energies)/spins)
		if snapshots {
			t.Spins, t.Energies = append(t.Spins, o.Spins), append(t.Energies, o.Energies)
		}
		if t.Knobs != nil {
			for i, knob := range o.Annealer.Knobs {
				t.Knobs[knob.Name] = append(t.Knobs[knob.Name], o.Knobs[i])
			}
		}
	}
	return func(before Observation, action Action, after Outcome) error {
		if before.Step == 0 {
			if !before.onMetropolis() {
				t.Knobs = map[string][]float64{}
			}
			if action.From != nil {
				before.setKnobs(*action.From)
			}
			see(before)
		}
		see(after.Observation)
		if action.To != nil {
			action.DeltaBeta = after.Observation.Beta - before.Beta
		}
		t.Action = append(t.Action, action.DeltaBeta)
		t.Value = append(t.Value, action.Value)
		t.Acceptance = append(t.Acceptance, after.Observation.Acceptance)
		t.Resample = append(t.Resample, action.Resample)
		t.ClusterRounds = append(t.ClusterRounds, float64(action.ClusterRounds))
		t.Looked = append(t.Looked, after.Observation.Age == 0)
		t.Success = after.Success
		return nil
	}
}

// StartKept returns the share of a difference in the first β that is still there after a step: the
// slope of β against the first β over the recorded episodes, with its 95% interval. It is 1 for a policy
// that ignores the temperature, 0 for one that finds it, and NaN without three traces whose starts differ.
func (e *Evaluation) StartKept(step int) stats.Bounded {
	var first, later []float64
	for _, trace := range e.Traces {
		if 0 <= step && step < len(trace.Beta) {
			first, later = append(first, trace.Beta[0]), append(later, trace.Beta[step])
		}
	}
	if len(first) < 3 || slices.Min(first) == slices.Max(first) {
		return stats.Bounded{Value: math.NaN(), Low: math.NaN(), High: math.NaN()}
	}
	_, slope := stat.LinearRegression(first, later, nil, false)
	freedom := float64(len(first) - 2)
	unexplained := max(0, stat.Variance(later, nil)/stat.Variance(first, nil)-slope*slope)
	margin := distuv.StudentsT{Sigma: 1, Nu: freedom}.Quantile(0.975) * math.Sqrt(unexplained/freedom)
	return stats.Bounded{Value: slope, Low: slope - margin, High: slope + margin}
}
