package coolx

import (
	"cmp"
	"context"
	"fmt"
	"sync"
	"time"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/internal/cputime"
	"github.com/coolx-project/cool/coolx/internal/guard"
	"github.com/coolx-project/cool/coolx/internal/parallel"
	"github.com/coolx-project/cool/coolx/internal/revision"
	"github.com/coolx-project/cool/coolx/ising"
)

// EvalConfig says how to evaluate a policy. Its zero value is the paper's protocol.
type EvalConfig struct {
	// Env is the environment; if it is left zero, the one that [EnvFor] returns.
	Env EnvConfig
	// Annealer, unless nil, is what the policy steers. By default that is the annealer of Env, which
	// for an agent is the one it was trained on.
	Annealer anneal.Annealer `code:"user"`
	// Runs is the number of episodes on each instance, by default 100.
	Runs int
	Seed uint64
	// Traces is how many of each instance's episodes are recorded step by step.
	Traces int
	// Snapshots adds every replica's spins and energy to the traces.
	Snapshots bool

	// Threads limits the goroutines; 0 means all cores. The result does not depend on it.
	Threads int
	// Progress, unless nil, is called after each episode, by one goroutine at a time.
	Progress func(done, total int)
}

// EnvFor returns the environment in which [Evaluate] runs the policy.
func (c EvalConfig) EnvFor(problem *Problem, policy Policy) EnvConfig {
	env := c.Env
	if env == (EnvConfig{}) {
		env = chooseEnv(policy, DefaultEnv(problem).With(c.Annealer))
	}
	if c.Annealer != nil {
		env = env.swap(c.Annealer)
	}
	return env
}

const maxEpisodes = 100_000_000

// Evaluate runs the policy on the problem's test instances. An agent takes its mean action.
// Two evaluations with one seed start their episodes alike, whatever the policy.
func Evaluate(ctx context.Context, problem *Problem, policy Policy, config EvalConfig) (*Evaluation, error) {
	instances, err := problem.Instances()
	if err != nil {
		return nil, err
	}
	config.Env = config.EnvFor(problem, policy)
	config.Runs = cmp.Or(config.Runs, 100)
	if err := config.check(policy, len(instances)); err != nil {
		return nil, err
	}
	config.Traces = min(config.Traces, config.Runs)
	result, err := newEvaluation(problem, instances, config)
	if err != nil {
		return nil, err
	}

	var mutex sync.Mutex
	var moveSweeps []float64 // added up at the end, so that rounding does not depend on the threads
	start, total := time.Now(), len(instances)*config.Runs
	err = parallel.For(ctx, config.Threads, total, func(ctx context.Context, episode int) (err error) {
		index, run := episode/config.Runs, episode%config.Runs
		var outcome Outcome
		var watch watcher
		if run < config.Traces {
			watch = result.Traces[index*config.Traces+run].recorder(index, config.Snapshots)
		}
		seed := randomFor(config.Seed, "evaluation", index, run).Uint64()
		spent := cputime.Measure(func() { outcome, err = playEpisode(ctx, instances[index], config.Env, policy, seed, watch) })
		if err != nil {
			return err
		}
		mutex.Lock()
		defer mutex.Unlock()
		if outcome.Work.MoveSweeps > 0 {
			if moveSweeps == nil {
				moveSweeps = make([]float64, total)
			}
			moveSweeps[episode], outcome.Work.MoveSweeps = outcome.Work.MoveSweeps, 0
		}
		result.count(index, run, outcome, spent)
		defer guard.Catch(&err, "the function Progress")
		if config.Progress != nil {
			config.Progress(result.Episodes, total)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	for _, sweeps := range moveSweeps {
		result.Work.MoveSweeps += sweeps
	}
	result.Seconds = time.Since(start).Seconds()
	return result, nil
}

func (c EvalConfig) check(policy Policy, instances int) error {
	switch {
	case policy == nil:
		return errNoPolicy
	case c.Runs < 1 || c.Runs > maxEpisodes/instances:
		return fmt.Errorf("runs is %d, and must be from 1 to %d", c.Runs, maxEpisodes/instances)
	case c.Traces < 0:
		return fmt.Errorf("traces is %d, and must not be negative", c.Traces)
	}
	if _, err := begin(policy); err != nil {
		return err
	}
	return cmp.Or(parallel.CheckThreads(c.Threads), c.Env.Check())
}

func newEvaluation(problem *Problem, instances []ising.Instance, config EvalConfig) (*Evaluation, error) {
	kernel, err := anneal.Kernel()
	result := &Evaluation{
		Problem: problem.String(), Env: config.Env, Seed: config.Seed, Kernel: kernel, Commit: revision.Current(),
		Traces: make([]Trace, len(instances)*config.Traces),
	}
	result.Env.Annealer = config.Env.Annealer.asStored()
	for _, instance := range instances {
		result.Instances = append(result.Instances, InstanceResult{
			Name: instance.Name, Spins: instance.Model.Spins(), Solved: instance.Solved,
			GroundEnergy: instance.GroundEnergy, Energies: make([]float64, config.Runs), BestKnown: instance.BestKnown,
		})
	}
	return result, err
}
