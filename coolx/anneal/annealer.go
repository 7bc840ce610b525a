package anneal

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/coolx-project/cool/coolx/ising"
)

// An Annealer is a dynamics with knobs to steer: [Metropolis], a quantum annealer, an Ising machine
// or one of your own. [Check] says what is wrong with one. Several goroutines may call it at once.
type Annealer interface {
	// Describe returns the same description every time, and does no work.
	Describe() Description
	// Prepare returns so many replicas of the model. Their first state comes with Restart.
	Prepare(model *ising.Model, replicas int) (Run, error)
}

// A Run holds the replicas of one anneal at a time, and serves one goroutine.
type Run interface {
	// Restart begins a new anneal. Take every random number from the seed, so that the same
	// seed and the same legs give the same replicas.
	Restart(seed uint64)
	// Advance anneals for one leg. It returns the context's error soon after that ends.
	Advance(ctx context.Context, leg Leg) error
	// Look returns the spins of every replica: see [NewSnapshot]. It is called only after a leg.
	// The caller works out the energies.
	Look(ctx context.Context) (Snapshot, error)
}

// An ExactRun is a simulation that knows more than a look shows. No policy sees it.
type ExactRun interface {
	Run
	// GroundChance returns the chance that one replica of a look is a ground state.
	GroundChance() float64
}

// A GaugedRun has readings that its spins do not show, such as a rate of acceptance. An agent sees
// them beside its statistics of the replicas.
type GaugedRun interface {
	Run
	// Gauges follows each look, and returns a number of order 1 for each name in [Description.Gauges].
	Gauges() []float64
}

// A Leg is a part of an anneal in which the knobs move along a straight line. They are in the
// model's own units, and within their bounds. A leg need not start where the last one ended.
type Leg struct {
	From, To Knobs
	// Sweeps is the leg's length, in whatever the annealer repeats.
	Sweeps int
	// Time is its length for an annealer whose [Description.Time] is set, which then ignores Sweeps.
	Time float64
}

// At returns the knobs for a sweep, counted from 0. They move before each sweep, so the last has To.
func (l Leg) At(sweep int) (knobs Knobs) {
	if sweep+1 >= l.Sweeps {
		return l.To
	}
	for i := range knobs {
		knobs[i] = l.From[i] + float64((l.To[i]-l.From[i])*(float64(sweep+1)/float64(l.Sweeps)))
	}
	return knobs
}

// A Description says what a policy may steer, and what that costs. Name and Knobs are required.
// The files of agents and evaluations keep it.
type Description struct {
	Name  string `json:"name"`
	Knobs []Knob `json:"knobs"`
	// Gauges names the readings of a [GaugedRun].
	Gauges []string `json:"gauges,omitempty"`
	// Settings tell variants of one annealer apart.
	Settings map[string]string `json:"settings,omitempty"`

	// Steps and Sweeps give the usual anneal: so many legs, of so many sweeps each. The default is 40 of 100.
	Steps  int `json:"steps,omitempty"`
	Sweeps int `json:"sweeps,omitempty"`
	// Time, unless 0, says that the annealer runs for a time and not for sweeps, and is that of its usual anneal.
	Time float64 `json:"time,omitempty"`
	// Price is the work of one of its sweeps, in sweeps of one replica; by default 1.
	Price int `json:"price,omitempty"`

	// Destructive says that a look ends the anneal. To go on, fresh replicas replay its legs.
	Destructive bool `json:"destructive,omitempty"`
	// Deterministic says that a replay would reach the very same state, as a state vector does, and that
	// a look leaves it alone. Replays are then counted as work, but not made.
	Deterministic bool `json:"deterministic,omitempty"`
	// Metered says that an anneal may cost money, so that none is made as a mere trial.
	Metered bool `json:"metered,omitempty"`
}

// Check returns an error that names the first part that makes no sense.
func (d Description) Check() error {
	switch {
	case d.Name == "":
		return errors.New("the annealer has no name")
	case len(d.Knobs) < 1 || len(d.Knobs) > MaxKnobs:
		return fmt.Errorf("the annealer %s has %d knobs, and must have 1 to %d", d.Name, len(d.Knobs), MaxKnobs)
	case d.Steps < 0 || d.Sweeps < 0 || d.Price < 0 || !(d.Time >= 0) || math.IsInf(d.Time, 0):
		return fmt.Errorf("the annealer %s has %d steps, %d sweeps, a time of %v and a price of %d; each must be finite and not negative",
			d.Name, d.Steps, d.Sweeps, d.Time, d.Price)
	}
	for i, knob := range d.Knobs {
		if err := knob.check(); err != nil {
			return fmt.Errorf("knob %d of the annealer %s: %w", i+1, d.Name, err)
		}
		if slices.Index(d.KnobNames(), knob.Name) < i {
			return fmt.Errorf("the annealer %s has two knobs called %s", d.Name, knob.Name)
		}
	}
	return nil
}

// KnobNames returns the names of the knobs, in their order.
func (d Description) KnobNames() []string {
	names := make([]string, len(d.Knobs))
	for i, knob := range d.Knobs {
		names[i] = knob.Name
	}
	return names
}

// Usual returns the knobs of the usual anneal, at a progress from 0 to 1.
func (d Description) Usual(progress float64) (knobs Knobs) {
	for i, knob := range d.Knobs {
		knobs[i] = knob.Between(knob.Start, knob.End, progress)
	}
	return knobs
}

// InModelUnits converts knobs from a scale in which the model's energy unit counts as 1.
func (d Description) InModelUnits(knobs Knobs, unit float64) Knobs {
	for i, knob := range d.Knobs {
		switch knob.Unit {
		case Energy:
			knobs[i] *= unit
		case InverseEnergy:
			knobs[i] /= unit
		}
	}
	return knobs
}

// ReadGauges returns a checked copy of the run's gauges, or nil if the description names none.
func (d Description) ReadGauges(run Run) ([]float64, error) {
	if len(d.Gauges) == 0 {
		return nil, nil
	}
	gauged, ok := run.(GaugedRun)
	if !ok {
		return nil, fmt.Errorf("it names the gauges %v, and its run has no method Gauges", d.Gauges)
	}
	gauges := slices.Clone(gauged.Gauges())
	if len(gauges) != len(d.Gauges) || slices.ContainsFunc(gauges, func(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }) {
		return nil, fmt.Errorf("its gauges read %v, and must be a finite number for each of %v", gauges, d.Gauges)
	}
	return gauges, nil
}
