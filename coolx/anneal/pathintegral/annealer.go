package pathintegral

import (
	"cmp"
	"strconv"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/ising"
)

// A Readout says which slice of a path is its answer.
type Readout string

const (
	// Best is the slice of the lowest energy, and the default. No quantum machine could choose it.
	Best Readout = "best"
	// First is one fixed slice, which stands for one measurement.
	First Readout = "first"
)

// Annealer is the [anneal.Annealer] with the knobs beta and field, which are β and Γ in that order.
// Its replicas are whole [Paths]. The zero value has 16 slices, and reads the best.
type Annealer struct {
	Slices  int     `json:"slices" range:"[1,256]" help:"slices of a path"`
	Readout Readout `json:"readout" oneof:"best first" help:"the slice of a path that is its answer"`
}

func (a Annealer) withDefaults() Annealer {
	return Annealer{cmp.Or(a.Slices, 16), cmp.Or(a.Readout, Best)}
}

// Describe implements [anneal.Annealer]. The usual anneal gives a slice the same β, and neighbouring
// slices the same coupling, whatever their number.
func (a Annealer) Describe() anneal.Description {
	a = a.withDefaults()
	slices := float64(a.Slices)
	return anneal.Description{
		Name: "path-integral",
		Knobs: []anneal.Knob{
			{Name: "beta", High: anneal.Unbounded, Start: 0.6 * slices, End: 10 * slices, Scale: anneal.Logarithmic, Unit: anneal.InverseEnergy},
			{Name: "field", High: anneal.Unbounded, Start: 1.6, End: 0.06, Scale: anneal.Logarithmic, Unit: anneal.Energy},
		},
		Gauges:   []string{"acceptance", "kinks", "heat", "low-heat"},
		Settings: map[string]string{"slices": strconv.Itoa(a.Slices), "readout": string(a.Readout)},
		Steps:    20, Sweeps: 10, Price: a.Slices,
	}
}

// Prepare implements [anneal.Annealer].
func (a Annealer) Prepare(model *ising.Model, replicas int) (anneal.Run, error) {
	paths, err := a.NewPaths(model, replicas)
	if err != nil {
		return nil, err
	}
	return paths, nil
}
