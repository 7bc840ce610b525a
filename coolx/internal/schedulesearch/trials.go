package schedulesearch

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"time"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/internal/parallel"
	"github.com/coolx-project/cool/coolx/ising"
)

// Config says what to search for, and with what means.
type Config struct {
	Sweeps  int
	Random  *rand.Rand
	Threads int
	// Deadline, unless zero, takes the place of the fixed amount of work. The plan aims to end before it.
	Deadline time.Time
	Progress func(stage string)
}

// A Search runs trials on one model, which should be in its own scale. It serves one goroutine.
type Search struct {
	model     *ising.Model
	config    Config
	ensembles sync.Pool

	left         float64 // the share of the work that no plan has taken yet
	swept, spent float64 // so far: sweeps of a block, and seconds
}

// New returns a search that has all its work before it.
func New(model *ising.Model, config Config) *Search {
	return &Search{model: model, config: config, left: 1}
}

// block is the number of replicas that the sampler anneals at the price of one.
const block = 64

// SweepSeconds is about what a sweep of 64 replicas takes on one core. It is a formula and not a
// timing, so that a seed gives the same schedule on every machine.
func SweepSeconds(model *ising.Model) float64 {
	// A large model waits for memory, and more so if a degree above 4 rules out the compact kernel.
	spins := float64(model.Spins())
	waiting := min(spins/25_000, 4)
	for i := range model.Spins() {
		if neighbours, _ := model.Neighbours(i); len(neighbours) > 4 {
			waiting = min(spins/8000, 12)
			break
		}
	}
	return 1e-9 * (300 + 12*spins + 2.4*float64(model.NumBonds())) * max(1, waiting)
}

// affordable returns a share of the work, in sweeps of a block.
func (s *Search) affordable(share float64) float64 {
	price := SweepSeconds(s.model)
	if s.config.Deadline.IsZero() {
		const usualPrice, leastSeconds, mostSeconds = 60e-6, 4, 20
		return share * max(leastSeconds, min(mostSeconds, leastSeconds*math.Sqrt(price/usualPrice))) / price
	}
	if s.swept > 0 {
		price = s.spent / s.swept
	}
	const margin = 0.75 // one schedule can be slower than another
	return margin * share / s.left * time.Until(s.config.Deadline).Seconds() / price
}

// learnSpeed makes a short trial before the first plan that must keep a deadline.
func (s *Search) learnSpeed(ctx context.Context, course Course) error {
	if s.config.Deadline.IsZero() {
		return nil
	}
	const share, blocks = 0.01, 2
	sweeps := share * time.Until(s.config.Deadline).Seconds() / SweepSeconds(s.model) / blocks
	_, err := s.run(ctx, blocks, trial{course, int(max(1, min(sweeps, float64(s.config.Sweeps))))})
	return err
}

// A plan is the size of one trial.
type plan struct{ sweeps, blocks int }

// plan divides a share of the work among trials. Where they cannot be both long and precise enough
// it shortens them, since what suits one length suits the next.
func (s *Search) plan(share, trials float64, mostBlocks int) plan {
	const preciseSpins, fewestSweeps = 4000, 10 // a large model averages itself
	work := s.affordable(share) / trials
	s.left -= share
	fewestBlocks := max(1, min(4, math.Round(preciseSpins/float64(s.model.Spins()))))
	sweeps := min(float64(s.config.Sweeps), max(fewestSweeps, work/fewestBlocks))
	return plan{int(sweeps), int(max(1, min(float64(mostBlocks), work/sweeps+1e-9)))}
}

// A trial is a course at a length.
type trial struct {
	course Course
	sweeps int
}

// run anneals fresh replicas, and returns the final energies of each trial.
func (s *Search) run(ctx context.Context, blocks int, trials ...trial) ([][]float64, error) {
	start, seed := time.Now(), s.config.Random.Uint64()
	byBlock := make([][]float64, len(trials)*blocks)
	err := parallel.For(ctx, s.config.Threads, len(byBlock), func(ctx context.Context, i int) (err error) {
		byBlock[i], err = s.anneal(ctx, trials[i/blocks], seed+uint64(i))
		return err
	})
	if err != nil {
		return nil, err
	}
	s.spent += time.Since(start).Seconds()
	energies := make([][]float64, len(trials))
	for i, t := range trials {
		energies[i] = slices.Concat(byBlock[i*blocks:][:blocks]...)
		s.swept += float64(t.sweeps * blocks)
	}
	return energies, nil
}

func (s *Search) anneal(ctx context.Context, t trial, seed uint64) (energies []float64, err error) {
	replicas, prepared := s.ensembles.Get().(*anneal.Ensemble)
	if !prepared {
		if replicas, err = anneal.NewEnsemble(s.model, anneal.Config{Replicas: block, Order: anneal.InOrder}); err != nil {
			return nil, err
		}
	}
	defer s.ensembles.Put(replicas)
	replicas.Restart(seed)
	for sweep := range t.sweeps {
		if _, err := replicas.Sweep(ctx, t.course(sweep, t.sweeps), 1); err != nil {
			return nil, err
		}
	}
	return replicas.Energies(), nil
}
