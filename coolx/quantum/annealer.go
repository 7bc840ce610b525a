package quantum

import (
	"context"
	"fmt"
	"math/rand/v2"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/ising"
)

// Annealer is quantum annealing as an [anneal.Annealer], with the knob s. Its replicas are shots. A
// look ends the anneal, as on a machine, so going on costs a replay. The fields are those of [Options].
type Annealer struct {
	Tolerance float64 `json:"tolerance" optional:"true" range:"[0,0.01]" help:"the error allowed in a quantum probability, from 1e-5 to 1e-2; 0 for 1e-3"`
	Curves    *Curves `json:"-" code:"user"`
}

// Describe implements [anneal.Annealer].
func (a Annealer) Describe() anneal.Description {
	d := anneal.Description{
		Name:  "quantum",
		Knobs: []anneal.Knob{{Name: "s", High: 1, End: 1, Scale: anneal.Odds}},
		Steps: 20, Time: 10, Destructive: true, Deterministic: true,
	}
	if c := a.Curves; c != nil && c.A != nil && c.B != nil {
		d.Settings = map[string]string{"curves": fmt.Sprintf("A from %.4g by %.4g to %.4g, B from %.4g by %.4g to %.4g",
			c.A(0), c.A(0.5), c.A(1), c.B(0), c.B(0.5), c.B(1))}
	}
	return d
}

// Prepare implements [anneal.Annealer]. The run is an [anneal.ExactRun].
func (a Annealer) Prepare(model *ising.Model, shots int) (anneal.Run, error) {
	system, err := NewSystem(model, Options{Curves: a.Curves, Tolerance: a.Tolerance})
	if err != nil {
		return nil, err
	}
	return &run{state: system.newState(), shots: shots}, nil
}

type run struct {
	state  *State
	shots  int
	random *rand.Rand
}

func (r *run) Restart(seed uint64) {
	r.state.Reset()
	r.random = rand.New(rand.NewPCG(seed, 0))
}

func (r *run) Advance(ctx context.Context, leg anneal.Leg) error {
	return r.state.Evolve(ctx, leg.From[0], leg.To[0], leg.Time)
}

func (r *run) Look(context.Context) (anneal.Snapshot, error) {
	return r.state.Measure(r.shots, r.random), nil
}

func (r *run) GroundChance() float64 { return r.state.GroundChance() }
