package anneal

import (
	"context"

	"github.com/coolx-project/cool/coolx/ising"
)

// Metropolis is the [Annealer] of the paper: single flips, with the knob beta. Its [Run] is an [Ensemble].
// The fields are those of [Config].
type Metropolis struct {
	Order          Order
	Start          ising.State
	Biased, Shared bool
}

// Describe implements [Annealer].
func (Metropolis) Describe() Description {
	return Description{Name: "metropolis", Knobs: []Knob{
		{Name: "beta", High: Unbounded, Start: 1, End: 8, Scale: Logarithmic, Unit: InverseEnergy},
	}}
}

// Prepare implements [Annealer].
func (m Metropolis) Prepare(model *ising.Model, replicas int) (Run, error) {
	ensemble, err := NewEnsemble(model, Config{Replicas: replicas, Order: m.Order, Start: m.Start, Biased: m.Biased, Shared: m.Shared})
	if err != nil {
		return nil, err
	}
	return ensemble, nil
}

// Advance implements [Run] by a [Ensemble.Ramp].
func (e *Ensemble) Advance(ctx context.Context, leg Leg) error {
	_, err := e.Ramp(ctx, leg.From[0], leg.To[0], leg.Sweeps)
	return err
}

// Look implements [Run].
func (e *Ensemble) Look(context.Context) (Snapshot, error) { return e.Snapshot(), nil }

// Acceptance returns the share of proposals that the latest sweeps accepted.
func (e *Ensemble) Acceptance() float64 { return e.acceptance }
