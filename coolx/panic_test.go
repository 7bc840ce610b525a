package coolx

import (
	"context"
	"math/rand/v2"
	"path/filepath"
	"sync/atomic"
	"testing"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/ising"
)

type fusedAnnealer struct {
	anneal.Metropolis
	fuse func()
}

func (f fusedAnnealer) Prepare(model *ising.Model, replicas int) (anneal.Run, error) {
	f.fuse()
	return f.Metropolis.Prepare(model, replicas)
}

func TestAPanicIsAnErrorAndTheProgressIsSaved(t *testing.T) {
	for role, add := range map[string]func(c *Config, fuse func()){
		"the function Reward":     func(c *Config, fuse func()) { c.Reward = func(Episode) float64 { fuse(); return 0 } },
		"the function StepReward": func(c *Config, fuse func()) { c.StepReward = func(Episode) float64 { fuse(); return 0 } },
		"the function Features":   func(c *Config, fuse func()) { c.Features = func(Observation) []float64 { fuse(); return []float64{1} } },
		"the function Optimise": func(c *Config, fuse func()) {
			c.Optimise = func(context.Context, *Trainer, []Rollout) error { fuse(); return nil }
		},
		"the move": func(c *Config, fuse func()) {
			c.Move = &Move{Apply: func(*anneal.Ensemble, float64, float64, *rand.Rand) error { fuse(); return nil }}
		},
		`the generator of "mine"`: func(c *Config, fuse func()) {
			c.Problem = must(NewFamily("mine", func(seed uint32) (ising.Instance, error) {
				fuse()
				return ising.Instance{Model: must(ising.Glass(4, seed))}, nil
			}))
		},
		"the annealer metropolis": func(c *Config, fuse func()) {
			c.Env, c.PPO.ColderStarts = c.Env.With(fusedAnnealer{fuse: fuse}), 0
		},
		"the function Progress": func(c *Config, fuse func()) {
			light := c.Progress
			c.Progress = func(history []Update) { light(history); fuse() }
		},
	} {
		t.Run(role, func(t *testing.T) {
			var lit atomic.Bool
			config := tinyConfig("glass:4")
			config.Checkpoint, config.Progress = filepath.Join(t.TempDir(), "run"), func(history []Update) { lit.Store(len(history) == 2) }
			add(&config, func() {
				if lit.Load() {
					panic("boom")
				}
			})
			agent, err := Train(t.Context(), config)
			wantError(t, err, role+" panicked in coolx.TestAPanic")
			wantError(t, err, "panic_test.go:")
			if saved := must(LoadAgentWith(config.Checkpoint, config.Recipe)); saved.Episodes() != 8 || agent.Episodes() != 8 {
				t.Errorf("%d episodes are saved and %d returned, want 8", saved.Episodes(), agent.Episodes())
			}
		})
	}
	policy := PolicyFunc(func(o Observation) Action { return Action{DeltaBeta: o.Energies[99]} })
	wantError(t, errorOf(Evaluate(t.Context(), must(OpenProblem("wsc")), policy, EvalConfig{})), "the policy panicked in coolx.TestAPanic")
}
