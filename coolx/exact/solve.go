package exact

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"runtime"
	"slices"

	"github.com/coolx-project/cool/coolx/ising"
)

// The reach of [Solve].
const (
	// MaxSpins is the size of the largest model with arbitrary couplings.
	MaxSpins = 36
	// MaxSide is the side of the largest square torus. A narrower torus may be longer: its
	// length may double with each spin less across.
	MaxSide = 20
)

// ErrTooLarge is wrapped by the error for a model beyond reach.
var ErrTooLarge = errors.New("too large to solve exactly")

// Config holds the settings of [Solve]. Its zero value works.
type Config struct {
	// Threads limits the goroutines of an enumeration; 0 means all cores. A torus uses one.
	// The result does not depend on it.
	Threads int
}

func (c Config) threads() (int, error) {
	if c.Threads < 0 {
		return 0, fmt.Errorf("the number of threads is %d; it must not be negative", c.Threads)
	}
	return cmp.Or(c.Threads, runtime.GOMAXPROCS(0)), nil
}

// A Result is a proven ground state.
type Result struct {
	// State is a ground state; there may be others of the same energy.
	State ising.State
	// Energy is the total energy of State, as [ising.Model.Energy] gives it.
	Energy float64
	// Method says in words how the state was proven, such as "enumeration".
	Method string
}

// A solver is ready to minimise one model.
type solver interface {
	solve(ctx context.Context, threads int) (ising.State, error)
	method() string
}

// Solve returns a ground state of the model. A model beyond reach is refused before any search,
// with an error that wraps [ErrTooLarge].
func Solve(ctx context.Context, model *ising.Model, config Config) (Result, error) {
	if err := checkModel(model); err != nil {
		return Result{}, err
	}
	threads, err := config.threads()
	if err != nil {
		return Result{}, err
	}
	chosen, err := chooseSolver(ctx, model)
	if err != nil {
		return Result{}, err
	}
	state, err := chosen.solve(ctx, threads)
	if err != nil {
		return Result{}, err
	}
	energy, err := model.Energy(state)
	return Result{State: state, Energy: energy, Method: chosen.method()}, err
}

func checkModel(model *ising.Model) error {
	if model == nil || model.Spins() == 0 {
		return errors.New("there is no model")
	}
	return nil
}

// chooseSolver prefers the smallest pieces: bonds of weight 0 may be all that holds a model
// together. They may also be what shows it to be a torus, so the whole model comes second.
func chooseSolver(ctx context.Context, model *ising.Model) (solver, error) {
	pieces := split(model)
	if pieces.count() > 1 {
		if ok, err := pieces.findTori(ctx); ok || err != nil {
			return pieces, err
		}
	}
	if whole, ok := directSolver(model); ok {
		return whole, nil
	}
	largest := slices.MaxFunc(pieces.groups, func(a, b []int) int { return len(a) - len(b) })
	return nil, fmt.Errorf("%w: the model has %d connected spins, and the limit is %d spins, or a square-lattice torus of up to %d×%d",
		ErrTooLarge, len(largest), MaxSpins, MaxSide, MaxSide)
}

func directSolver(model *ising.Model) (solver, bool) {
	// Up to this size enumeration takes under a millisecond.
	const tiny = 20
	if model.Spins() > tiny {
		if layout, ok := findGrid(model); ok {
			return torus{model, layout}, true
		}
	}
	return enumeration{model}, model.Spins() <= MaxSpins
}
