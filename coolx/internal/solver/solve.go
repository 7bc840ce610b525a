package solver

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"github.com/coolx-project/cool/coolx/ising"
)

// Config bounds a search. The caller has checked it: Threads is positive, and so is Time or Proposals.
type Config struct {
	Time      time.Duration // 0 for no limit
	Proposals int64         // 0 for no limit
	Target    *float64      // an energy that is low enough
	Seed      uint64
	Threads   int
	Keep      int         // above 1, so many of the best states are wanted
	Start     ising.State // nil, or a state that the result is no worse than
	Held      []int8      // nil, or as [ising.Model.Fix] takes it
	// Improved, if not nil, gets each new best state, on the goroutine that called Solve.
	Improved func(Result)
}

// A Result is the best state of a search so far.
type Result struct {
	Scored
	// Exact says that no energy is rounded.
	Exact bool
	// Kept holds the best distinct states at the end, if several were wanted. State is the first, and
	// the others are in order up to rounding.
	Kept      []Scored
	Method    string
	Optimal   bool // proven, and so is Kept
	OnTarget  bool
	FoundIn   time.Duration
	Proposals int64
}

// Scored is a state with its energy.
type Scored struct {
	State  ising.State
	Energy float64
}

type search struct {
	model  *ising.Model
	facts  survey
	config Config
	start  time.Time
	random *rand.Rand
	energy float64 // of the result, when it last improved by more than rounding
	kept   *shortlist
	result Result
	stage
}

// A stage is the search of one core.
type stage struct {
	core       core
	coreFacts  survey
	portfolio  portfolio
	best       ising.State
	bestEnergy float64
	elite      *shortlist // of the runs' own best states
}

// Solve searches until a bound of the config is reached, the state is proven optimal, or the
// context ends, which is no error.
func Solve(ctx context.Context, model *ising.Model, config Config) (Result, error) {
	start := time.Now()
	if config.Held = withIdleHeld(model, config); config.Held != nil {
		return solveFree(ctx, model, config, start)
	}
	return solve(ctx, model, config, start)
}

func solve(ctx context.Context, model *ising.Model, config Config, start time.Time) (Result, error) {
	surveyed := time.Now()
	s := &search{
		model: model, facts: newSurvey(model), config: config, start: start,
		random: rand.New(rand.NewPCG(config.Seed, 0)), energy: math.Inf(1), kept: newShortlist(max(config.Keep, 1)),
	}
	s.result.Energy, s.result.Exact = math.Inf(1), s.facts.quarters
	searching, preparing := ctx, ctx
	if config.Time > 0 {
		var stopListing, stopSearching, stopPreparing context.CancelFunc
		s.config.Time -= s.timeToFinish(time.Since(surveyed))
		ctx, stopListing = context.WithDeadline(ctx, s.timeAt(1).Add(grace))
		defer stopListing()
		searching, stopSearching = context.WithDeadline(ctx, s.timeAt(1))
		defer stopSearching()
		preparing, stopPreparing = context.WithDeadline(ctx, s.timeAt(0.5))
		defer stopPreparing()
	}
	if config.Start != nil {
		s.report(ctx, slices.Clone(config.Start), "descent from the start", time.Now())
	}
	reduced := core{model: model}
	if s.facts.dominated {
		var err error
		if reduced, err = presolve(preparing, model); err != nil {
			return Result{}, err
		}
	}
	if s.kept.room > 1 {
		return s.solveAndList(ctx, searching, reduced)
	}
	err := s.solveCore(searching, reduced, 1)
	return s.result, err
}

// grace is how long after its limit a search may still be finishing.
const grace = 50 * time.Millisecond

// AlwaysEvaluated is the number of kept states for whose objectives a search leaves time.
const AlwaysEvaluated = 16

// timeToFinish is what the search must leave of its time for the passes over the model that follow
// it: the last descent, the list of states, and their objectives unless the energies give them.
func (s *search) timeToFinish(pass time.Duration) time.Duration {
	passes := 2
	if s.kept.room > 1 {
		passes += 2
	}
	if !s.facts.quarters {
		passes += min(s.kept.room, AlwaysEvaluated)
	}
	return min(max(time.Duration(passes)*pass-grace, 0), s.config.Time/4*3)
}

// solveAndList finds several states. A reduction keeps only the best, so after it has served for
// that one, the whole model is searched for the others.
func (s *search) solveAndList(listing, searching context.Context, reduced core) (Result, error) {
	if len(reduced.steps) > 0 {
		if err := s.solveCore(searching, reduced, 0.5); err != nil {
			return Result{}, err
		}
		s.result.Optimal = false
	}
	if err := s.solveCore(searching, core{model: s.model}, 1); err != nil {
		return Result{}, err
	}
	if !s.result.Optimal {
		addNeighbours(listing, s.model, s.kept)
		if first := s.kept.entries[0]; first.energy < s.result.Energy {
			s.report(listing, first.state.unpack(s.model.Spins()), "descent from a runner-up", time.Now())
		}
	}
	s.result.Kept = []Scored{{slices.Clone(s.result.State), s.result.Energy}}
	best := pack(s.result.State)
	for _, e := range s.kept.entries {
		if e.state != best && len(s.result.Kept) < s.kept.room {
			s.result.Kept = append(s.result.Kept, Scored{e.state.unpack(s.model.Spins()), e.energy})
		}
	}
	return s.result, nil
}

// listing reports whether the present stage looks for several states.
func (s *search) listing() bool { return s.kept.room > 1 && len(s.core.steps) == 0 }

// solveCore searches a core until a share of the budget is spent.
func (s *search) solveCore(ctx context.Context, c core, until float64) error {
	s.stage = stage{core: c, coreFacts: s.facts, bestEnergy: math.Inf(1), elite: newShortlist(parents)}
	if c.model == nil {
		s.report(ctx, c.expand(nil), "exact reduction", time.Now())
		s.result.Optimal = true
		return nil
	}
	if len(c.steps) > 0 {
		s.coreFacts = newSurvey(c.model)
	}
	states := statesToEnumerate(c.model, s.listing())
	if states <= instantStates {
		instant, stop := Outlive(ctx, 4*grace)
		defer stop()
		if err := unlessEnded(instant, s.enumerate(instant)); err != nil || s.result.Optimal {
			return err
		}
	}
	// A first answer takes as long in a dense model as the matrix does, so there it is a last resort.
	if !isDense(c.model) || s.result.State != nil {
		s.offerFirst(ctx)
	}
	if err := s.tryProof(ctx, states, until); err != nil {
		return err
	}
	err := s.explore(ctx, until)
	if s.best == nil {
		s.offerFirst(ctx)
	}
	return err
}

// offerFirst descends from the result so far, or from any state if there is none.
func (s *search) offerFirst(ctx context.Context) {
	first := allUp(s.core.model.Spins())
	if s.result.State != nil {
		first = s.core.reduce(s.result.State)
	}
	s.offer(ctx, first, "greedy descent", time.Now())
}

func (s *search) over(ctx context.Context, until float64) bool {
	return s.result.Optimal || s.result.OnTarget || ctx.Err() != nil || s.spent() >= until
}

// spent returns the share of the budget that is gone.
func (s *search) spent() float64 {
	if s.config.Proposals > 0 {
		return float64(s.result.Proposals) / float64(s.config.Proposals)
	}
	return time.Since(s.start).Seconds() / s.config.Time.Seconds()
}

// timeAt returns when a share of the time is gone.
func (s *search) timeAt(share float64) time.Time {
	if share >= 1 { // where the product could overflow
		return s.start.Add(s.config.Time)
	}
	return s.start.Add(time.Duration(share * float64(s.config.Time)))
}

// offer takes over a state of the core, and combines it with the best one so far.
func (s *search) offer(ctx context.Context, state ising.State, method string, found time.Time) {
	model := s.core.model
	if s.best != nil && !isDense(model) {
		finish(ctx, model, state)
		// This is no worse than the best. Taking an equal one lets the search cross a plateau.
		crossover(model, state, s.best)
	}
	if len(s.core.steps) == 0 {
		s.bestEnergy = s.report(ctx, state, method, found)
	} else {
		finish(ctx, model, state)
		s.bestEnergy = energyOf(model, state)
		s.report(ctx, s.core.expand(state), method, found)
	}
	s.best = state
	if !s.listing() && satisfiesAll(model, state) {
		s.result.Optimal = true
	}
}

// report descends from a state of the whole model, and makes it the result unless that is better.
// It returns the state's energy.
func (s *search) report(ctx context.Context, state ising.State, method string, found time.Time) float64 {
	finish(ctx, s.model, state)
	energy := energyOf(s.model, state)
	if s.kept.room > 1 {
		s.kept.add(state, energy)
	}
	if energy > s.result.Energy {
		return energy
	}
	s.result.State, s.result.Energy = slices.Clone(state), energy
	s.result.OnTarget = s.config.Target != nil && energy <= *s.config.Target+s.facts.rounding
	if energy < s.energy-s.facts.rounding {
		s.energy, s.result.Method, s.result.FoundIn = energy, method, max(found.Sub(s.start), s.result.FoundIn)
		if s.config.Improved != nil {
			improved := s.result
			improved.State = slices.Clone(state)
			s.config.Improved(improved)
		}
	}
	return energy
}
