package quantum

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"runtime"

	"github.com/coolx-project/cool/coolx/internal/isa"
	"github.com/coolx-project/cool/coolx/internal/parallel"
	"github.com/coolx-project/cool/coolx/ising"
	"github.com/coolx-project/cool/coolx/quantum/internal/kernel"
)

// MaxQubits is the size of the largest model. Its system and one state take 0.85 GB.
const MaxQubits = 26

const defaultTolerance = 1e-3

// Curves weigh the transverse field and the model at each s from 0 to 1. They should be smooth.
type Curves struct {
	A, B func(s float64) float64 `code:"user"`
}

var straight = Curves{A: func(s float64) float64 { return 1 - s }, B: func(s float64) float64 { return s }}

// Options describe the machine, and how it is simulated. The zero value is the usual one.
type Options struct {
	// Curves are those of a real machine. Nil stands for A = 1 − s and B = s.
	Curves *Curves `code:"user"`
	// Tolerance is the error allowed in a probability, from 1e-5 to 1e-2. Zero stands for 1e-3.
	// An error ten times smaller takes 1.8 times as long.
	Tolerance float64
	// Threads limits the cores that work on a large state. Zero stands for all. It never changes a result.
	Threads int
}

// A System is a model in a transverse field: H(s) = −A(s) ΣX + B(s) E/M. It never changes, so
// goroutines may share it.
type System struct {
	options Options
	model   *ising.Model
	kernels *kernel.Kernels
	unit    float64 // M
	// stiffness is the largest field that a spin can feel, over M.
	stiffness float64
	landscape
}

// NewSystem lists the energies of all states of a model, which may have [MaxQubits] spins.
func NewSystem(model *ising.Model, options Options) (*System, error) {
	set, err := isa.Chosen()
	if err := cmp.Or(err, checkSize(model), options.check()); err != nil {
		return nil, err
	}
	if model.Spins() < kernel.LowQubits {
		set = isa.Portable
	}
	h := &System{options: options.withDefaults(), model: model, kernels: kernel.For(set)}
	for i := range model.Spins() {
		field := math.Abs(model.Field(i))
		h.unit = max(h.unit, field/4)
		_, couplings := model.Neighbours(i)
		for _, coupling := range couplings {
			h.unit = max(h.unit, math.Abs(coupling))
			field += math.Abs(coupling)
		}
		h.stiffness = max(h.stiffness, field)
	}
	h.unit = cmp.Or(h.unit, 1)
	h.stiffness /= h.unit
	h.landscape = survey(model, h.unit)
	return h, nil
}

func checkSize(model *ising.Model) error {
	switch {
	case model == nil || model.Spins() == 0:
		return errors.New("there is no model to anneal")
	case model.Spins() > MaxQubits:
		return fmt.Errorf("the model has %d spins, and the quantum state of more than %d is too large to hold: use the annealer path-integral, which takes any size",
			model.Spins(), MaxQubits)
	}
	return nil
}

func (o Options) check() error {
	if o.Tolerance != 0 && !(o.Tolerance >= 1e-5 && o.Tolerance <= 1e-2) {
		return fmt.Errorf("the tolerance is %v, and must be from 1e-5 to 1e-2", o.Tolerance)
	}
	if o.Curves != nil && (o.Curves.A == nil || o.Curves.B == nil) {
		return errors.New("the curves need both A and B")
	}
	return parallel.CheckThreads(o.Threads)
}

func (o Options) withDefaults() Options {
	curves := *cmp.Or(o.Curves, &straight)
	o.Curves = &curves
	o.Tolerance, o.Threads = cmp.Or(o.Tolerance, defaultTolerance), cmp.Or(o.Threads, runtime.GOMAXPROCS(0))
	return o
}

// Unit returns M, by which the model's energy is divided, as hardware scales a problem into its
// ranges: the larger of max |J| and max |h| / 4.
func (h *System) Unit() float64 { return h.unit }

// GroundStates returns the number of states that have the model's lowest energy.
func (h *System) GroundStates() int { return h.degeneracy }

// curves returns A(s) and B(s).
func (h *System) curves(s float64) (a, b float64, err error) {
	if !(s >= 0 && s <= 1) {
		return 0, 0, fmt.Errorf("s is %v, and must be from 0 to 1", s)
	}
	a, b = h.options.Curves.A(s), h.options.Curves.B(s)
	if !finite(a) || !finite(b) {
		return 0, 0, fmt.Errorf("at s = %v the curve A is %v and B is %v: both must be finite", s, a, b)
	}
	return a, b, nil
}

func finite(x float64) bool { return math.Abs(x) <= math.MaxFloat64 }
