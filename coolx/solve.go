package coolx

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"math"
	"runtime"
	"slices"
	"time"

	"github.com/coolx-project/cool/coolx/formats"
	"github.com/coolx-project/cool/coolx/internal/memory"
	"github.com/coolx-project/cool/coolx/internal/solver"
	"github.com/coolx-project/cool/coolx/ising"
)

const (
	defaultSolveTime = 10 * time.Second
	// Limits on the solutions that are kept, and on their values together.
	mostKept, mostKeptValues = 10_000, 50_000_000
	bytesPerValue            = 9 // as an int and as a spin
)

// SolveConfig says what Solve looks for and when it stops. Its zero value searches for 10 seconds on all cores.
type SolveConfig struct {
	// Time limits the search. If it is 0, the limit is 10 seconds, or none if Proposals is set.
	Time time.Duration
	// Proposals limits the search to about this many proposed flips. Without a Time, the same seed
	// then gives the same solution on any number of threads, of which at most four are used.
	Proposals int64
	// Target ends the search at an objective that is as good or better: Target: new(11624.0).
	Target *float64
	Seed   uint64
	// Threads limits the goroutines that search; 0 means all cores.
	Threads int
	// Progress, if not nil, gets each better solution, on the goroutine that called Solve.
	Progress func(Solution)
	// Keep, if positive, asks for so many of the best distinct states, in [Solution.Kept].
	Keep int
	// Start, if not nil, holds a value for every variable, as [Solution.Values] does. The search goes
	// on from there, and the solution is no worse.
	Start []int
	// Fix holds variables at values. Its keys are positions in [formats.Problem.Labels]. It overrules Start.
	Fix map[int]int
}

// A SolveStop says why Solve ended.
type SolveStop string

// The reasons to stop. Of several that hold, a Solution gives the first.
const (
	SolveOptimal     SolveStop = "proven optimal"
	SolveOnTarget    SolveStop = "target reached"
	SolveInterrupted SolveStop = "interrupted"
	SolveOutOfWork   SolveStop = "proposal limit"
	SolveOutOfTime   SolveStop = "time limit"
)

// A Solution is the best that Solve found.
type Solution struct {
	// Objective is in the problem's own sense and units: a cut, x'Qx or a total energy.
	Objective float64
	// Values holds the variables in the problem's own domain. Entry i belongs to label i of
	// [formats.Problem.Labels].
	Values []int
	// State is the same as spins of the problem's model.
	State ising.State
	// Method says in words what found it, such as "population annealing with renormalisation".
	Method string
	// Stop is empty while the search goes on.
	Stop SolveStop
	// OnTarget says that a target was given and met.
	OnTarget bool
	// Seconds is the time of the whole search, and SecondsToBest the time until this objective.
	Seconds, SecondsToBest float64
	// Proposals counts the proposed flips of all replicas.
	Proposals int64
	// Kept holds the best distinct states that were found, if [SolveConfig.Keep] asks for them. The first
	// is this solution. There are fewer only if the problem has no more. SolveOptimal proves them all.
	Kept []KeptState
}

// A KeptState is one of the best states, with fields as in a [Solution].
type KeptState struct {
	Objective float64
	Values    []int
	State     ising.State
}

// String gives the objective and how it was found, on one line.
func (s Solution) String() string {
	text := fmt.Sprintf("%.15g by %s after %.3g s", s.Objective, s.Method, s.SecondsToBest)
	if s.Stop == "" {
		return text
	}
	return fmt.Sprintf("%s (%s, %.3g s)", text, s.Stop, s.Seconds)
}

// Solve searches for the best objective of an Ising, QUBO or Max-Cut problem, with nothing to tune.
// The solution ends a descent by single flips, but only SolveOptimal proves it the best.
// If the context ends, Solve returns the best so far with SolveInterrupted, and no error.
func Solve(ctx context.Context, problem *formats.Problem, config SolveConfig) (Solution, error) {
	if problem == nil || problem.Model() == nil {
		return Solution{}, errors.New("there is no problem to solve")
	}
	if err := config.check(); err != nil {
		return Solution{}, err
	}
	start := time.Now()
	search, err := config.forSolver(problem)
	if err != nil {
		return Solution{}, err
	}
	if config.Progress != nil {
		search.Improved = func(result solver.Result) {
			// A state that does not convert fails again below, where the error can be returned.
			if solution, err := newSolution(ctx, problem, result, start); err == nil {
				config.Progress(solution)
			}
		}
	}
	result, err := solver.Solve(ctx, problem.Model(), search)
	if err != nil {
		return Solution{}, err
	}
	if config.Keep == 1 {
		result.Kept = []solver.Scored{result.Scored}
	}
	finishing, stop := timeToEvaluate(ctx, start, search.Time)
	defer stop()
	solution, err := newSolution(finishing, problem, result, start)
	switch {
	case result.Optimal:
		solution.Stop = SolveOptimal
	case result.OnTarget:
		solution.Stop = SolveOnTarget
	case ctx.Err() != nil:
		solution.Stop = SolveInterrupted
	case config.Proposals > 0 && result.Proposals >= config.Proposals:
		solution.Stop = SolveOutOfWork
	default:
		solution.Stop = SolveOutOfTime
	}
	return solution, err
}

func (c SolveConfig) check() error {
	switch {
	case c.Time < 0:
		return fmt.Errorf("time is %v, and must not be negative", c.Time)
	case c.Time > 0 && c.Time < time.Microsecond:
		return fmt.Errorf("time is %v, too short for any search: write a unit, as in %d * time.Second", c.Time, int64(c.Time))
	case c.Proposals < 0:
		return fmt.Errorf("proposals is %d, and must not be negative", c.Proposals)
	case c.Threads < 0:
		return fmt.Errorf("threads is %d, and must not be negative", c.Threads)
	case c.Keep < 0 || c.Keep > mostKept:
		return fmt.Errorf("keep is %d, and must be from 0 to %d", c.Keep, mostKept)
	case c.Target != nil && (math.IsNaN(*c.Target) || math.IsInf(*c.Target, 0)):
		return fmt.Errorf("target is %v, and must be finite", *c.Target)
	}
	return nil
}

func (c SolveConfig) forSolver(problem *formats.Problem) (search solver.Config, err error) {
	cores := runtime.GOMAXPROCS(0)
	// More threads than cores would only make every run shorter.
	search = solver.Config{Time: c.Time, Proposals: c.Proposals, Seed: c.Seed, Threads: min(cmp.Or(c.Threads, cores), cores), Keep: c.Keep}
	if c.Time == 0 && c.Proposals == 0 {
		search.Time = defaultSolveTime
	}
	if c.Target != nil {
		search.Target = new(problem.Energy(*c.Target))
	}
	if most := mostKeptValues / problem.Variables(); c.Keep > most {
		return search, fmt.Errorf("keep is %d, and at most %d states of %d variables can be kept", c.Keep, most, problem.Variables())
	}
	if err := memory.Check(bytesPerValue*(c.Keep+2)*problem.Variables(), "the solution"); err != nil {
		return search, err
	}
	if c.Start != nil {
		if search.Start, err = problem.State(c.Start); err != nil {
			return search, fmt.Errorf("start: %w", err)
		}
	}
	search.Held, err = heldSpins(problem, c.Fix)
	return search, err
}

// heldSpins returns the spin of each fixed variable and 0 for the others, or nil if none is fixed.
func heldSpins(problem *formats.Problem, fix map[int]int) ([]int8, error) {
	if len(fix) == 0 {
		return nil, nil
	}
	held, down := make([]int8, problem.Variables()), -1
	if problem.Domain() == formats.Binary {
		down = 0
	}
	for _, i := range slices.Sorted(maps.Keys(fix)) {
		switch {
		case i < 0 || i >= len(held):
			return nil, fmt.Errorf("fix: position %d lies outside the variables, 0 to %d", i, len(held)-1)
		case fix[i] == 1:
			held[i] = 1
		case fix[i] == down:
			held[i] = -1
		default:
			return nil, fmt.Errorf("fix: the variable at position %d is given %d, not %d or 1", i, fix[i], down)
		}
	}
	return held, nil
}

// timeToEvaluate returns a context that ends shortly after the limit or an interruption.
func timeToEvaluate(ctx context.Context, start time.Time, limit time.Duration) (context.Context, context.CancelFunc) {
	const grace = 250 * time.Millisecond
	later, stop := solver.Outlive(ctx, grace)
	if limit == 0 {
		return later, stop
	}
	later, stopClock := context.WithDeadline(later, start.Add(limit).Add(grace))
	return later, func() {
		stopClock()
		stop()
	}
}

// keptState evaluates a state with the problem's own coefficients, unless its energy will do.
func keptState(problem *formats.Problem, found solver.Scored, byEnergy bool) (KeptState, error) {
	values, err := problem.Values(found.State)
	if err != nil {
		return KeptState{}, err
	}
	if byEnergy {
		return KeptState{cmp.Or(problem.Energy(found.Energy), 0), values, found.State}, nil // and not −0
	}
	objective, err := problem.Objective(found.State)
	return KeptState{objective, values, found.State}, err
}

// newSolution spares itself long evaluations where energies are exact. Once the context has ended it
// does so for all but the first few states, whose last digits may then be off.
func newSolution(ctx context.Context, problem *formats.Problem, result solver.Result, start time.Time) (Solution, error) {
	const long, few = 1 << 15, solver.AlwaysEvaluated // bonds, and states
	byEnergy := result.Exact && problem.Model().NumBonds() > long/(1+len(result.Kept)/few)
	best, err := keptState(problem, result.Scored, byEnergy)
	if err != nil {
		return Solution{}, err
	}
	var kept []KeptState
	for k, found := range result.Kept {
		one, err := keptState(problem, found, byEnergy || k >= few && ctx.Err() != nil)
		if err != nil {
			return Solution{}, err
		}
		kept = append(kept, one)
	}
	if kept != nil { // the model's energies may round differently
		slices.SortStableFunc(kept, func(a, b KeptState) int {
			return cmp.Compare(problem.Energy(a.Objective), problem.Energy(b.Objective))
		})
		best = KeptState{kept[0].Objective, slices.Clone(kept[0].Values), slices.Clone(kept[0].State)}
	}
	return Solution{
		Objective: best.Objective, Values: best.Values, State: best.State, Method: result.Method, OnTarget: result.OnTarget,
		Seconds: time.Since(start).Seconds(), SecondsToBest: result.FoundIn.Seconds(), Proposals: result.Proposals, Kept: kept,
	}, nil
}
