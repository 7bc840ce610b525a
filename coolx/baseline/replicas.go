package baseline

import (
	"cmp"
	"context"
	"fmt"
	"math/rand/v2"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/internal/parallel"
	"github.com/coolx-project/cool/coolx/stats"
)

// ReplicaRates returns, for each instance, the share of single replicas that end in the ground state.
// On an easy problem every episode succeeds, and this still tells policies apart. It is what a user of
// another annealer gets from one read. Of the configuration it takes Env, Annealer, Runs, Seed and Threads;
// a policy may choose its first β. Compare two policies with [stats.WorkRatio].
func ReplicaRates(ctx context.Context, problem *coolx.Problem, policy coolx.Policy, config coolx.EvalConfig) ([]stats.Rate, error) {
	instances, err := problem.Instances()
	if err := cmp.Or(err, parallel.CheckThreads(config.Threads)); err != nil {
		return nil, err
	}
	if config.Runs < 1 {
		return nil, fmt.Errorf("runs is %d, and must be at least 1", config.Runs)
	}
	env := config.EnvFor(problem, policy)
	if chooser, ok := policy.(coolx.EnvChooser); ok {
		env.StartBeta = chooser.ChooseEnv(env).StartBeta
		env.MaxBeta = max(env.MaxBeta, chooser.ChooseEnv(env).MaxBeta)
	}
	rates := make([]stats.Rate, len(instances))
	err = parallel.For(ctx, config.Threads, len(instances), func(ctx context.Context, i int) error {
		if !instances[i].Solved {
			return fmt.Errorf("the ground energy of %s is not known", instances[i].Name)
		}
		game, err := coolx.NewEnv(instances[i], env)
		if err != nil {
			return err
		}
		random := rand.New(rand.NewPCG(config.Seed, uint64(i)))
		for range config.Runs {
			outcome, err := game.Play(ctx, policy, random.Uint64())
			if err != nil {
				return err
			}
			for _, energy := range outcome.Observation.Energies {
				rates[i].Trials++
				if instances[i].IsGround(energy * outcome.Observation.Unit) {
					rates[i].Successes++
				}
			}
		}
		return nil
	})
	return rates, err
}
