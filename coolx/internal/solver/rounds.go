package solver

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"time"

	"github.com/coolx-project/cool/coolx/ising"
)

// workWidth is the number of runs in a round that is bounded by work, whatever the threads.
const workWidth = 4

// explore makes rounds of runs on the core, until a share of the budget is spent or there is another
// reason to stop.
func (s *search) explore(ctx context.Context, until float64) error {
	if s.over(ctx, until) {
		return nil
	}
	if s.portfolio.methods == nil {
		all, err := methods(ctx, s.core.model, s.coreFacts, s.random)
		if err != nil {
			return unlessEnded(ctx, err)
		}
		s.portfolio = portfolio{all, s.coreFacts.rounding}
	}
	for !s.over(ctx, until) {
		before := s.spent()
		m, length := s.portfolio.next(until - before)
		lowest, err := s.round(ctx, m, length, until)
		if err != nil {
			return err
		}
		m.record(length, outcome{lowest, s.spent() - before})
		if m.usesSampler && length >= firstBreeding && !s.over(ctx, until) {
			if err := s.mergeElite(ctx, length, until); err != nil {
				return err
			}
		}
	}
	return nil
}

// mergeElite breeds the best state with the best of all runs so far, so that no round is lost.
func (s *search) mergeElite(ctx context.Context, length int, until float64) error {
	const mostSweeps = 1024
	r := s.newRun(until)
	family := append([]ising.State{slices.Clone(s.best)}, s.elite.states(s.core.model.Spins())...)
	child, err := r.merge(ctx, s.core.model, family, min(length/8, mostSweeps))
	if err != nil {
		return err
	}
	s.result.Proposals += r.proposals
	s.offer(ctx, child, "genetic renormalisation", time.Now())
	return nil
}

func (s *search) newRun(until float64) *run {
	r := &run{model: s.core.model, random: rand.New(rand.NewPCG(s.random.Uint64(), s.random.Uint64())), found: newShortlist(s.kept.room)}
	if s.config.Time > 0 {
		r.deadline = s.timeAt(until)
	}
	return r
}

// crew returns the runs of one round, and how many of them may work at once.
func (s *search) crew(m *method, until float64) (runs []*run, workers int) {
	workers = s.config.Threads
	if m.usesSampler {
		workers = min(workers, workersInMemory(s.core.model))
	}
	width := workers
	if m.paired {
		width = max(workers, 2)
	}
	if s.config.Proposals > 0 {
		width = workWidth
	}
	for k := range width {
		runs = append(runs, s.newRun(until))
		runs[k].resample = m.paired && k%2 == 1
	}
	if s.config.Start != nil && len(m.rounds)%2 == 0 {
		runs[0].from = s.best
	}
	return runs, workers
}

// workersInMemory says how many samplers at once stay within a fixed amount of memory.
func workersInMemory(model *ising.Model) int {
	const budget = 512 << 20
	return max(budget/samplerBytes(model), 1)
}

func samplerBytes(model *ising.Model) int { return 200*model.Spins() + 64*model.NumBonds() }

// round makes the runs side by side, but takes in their results in order, so that the outcome does
// not depend on the number of workers. It returns the lowest energy that a run found by itself.
func (s *search) round(ctx context.Context, m *method, length int, until float64) (lowest float64, err error) {
	type end struct {
		at  time.Time
		err error
	}
	var running sync.WaitGroup
	defer running.Wait()
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	runs, workers := s.crew(m, until)
	ends := make([]chan end, len(runs))
	lowest, started := math.Inf(1), 0
	for k, r := range runs {
		for ; started < min(k+workers, len(runs)) && ctx.Err() == nil; started++ {
			next, done := runs[started], make(chan end, 1)
			ends[started] = done
			running.Go(func() {
				err := m.search(ctx, next, length)
				done <- end{time.Now(), err}
			})
		}
		if k == started {
			break
		}
		ended := <-ends[k]
		if ended.err != nil {
			return 0, ended.err
		}
		lowest = min(lowest, s.takeIn(ctx, r, ended.at))
		if s.result.Optimal || s.result.OnTarget {
			break
		}
	}
	return lowest, nil
}

// takeIn returns the lowest energy of a run that has ended.
func (s *search) takeIn(ctx context.Context, r *run, at time.Time) float64 {
	s.result.Proposals += r.proposals
	if len(r.found.entries) == 0 {
		return math.Inf(1)
	}
	best := r.found.entries[0]
	s.elite.insert(best)
	// In a dense model two states differ in one domain, so a worse one has nothing to give.
	if !isDense(s.core.model) || best.energy < s.bestEnergy {
		s.offer(ctx, best.state.unpack(s.core.model.Spins()), r.method, at)
	}
	if s.listing() {
		s.keep(r)
	}
	return best.energy
}
