package notebook

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/stats"
)

// CompareRecipes trains each of two recipes with so many seeds, evaluates every agent on the problem,
// and compares the recipes. It is [TrainSeeds], [EvaluateSeeds] and [CompareSeeds] in one call.
// Five seeds find a difference of 2.5 times the scatter between seeds nine times in ten.
func CompareRecipes(a, b coolx.Config, seeds int, problem *coolx.Problem, config coolx.EvalConfig) stats.SeedComparison {
	return CompareSeeds(EvaluateSeeds(problem, TrainSeeds(a, seeds), config), EvaluateSeeds(problem, TrainSeeds(b, seeds), config))
}

// TrainSeeds is [Train] with so many seeds, counted up from the recipe's own. Each agent is cached
// by itself, so one more seed costs one more training. A Checkpoint gets ".seed" and the seed added to its name.
func TrainSeeds(config coolx.Config, seeds int) (agents []*coolx.Agent) {
	if seeds < 1 {
		Check(fmt.Errorf("the number of seeds is %d, and must be 1 or more; a verdict needs %d", seeds, stats.MinSeeds))
	}
	for k := range seeds {
		seeded := config
		if seeded.Seed += uint64(k); config.Checkpoint != "" {
			seeded.Checkpoint += fmt.Sprint(".seed", seeded.Seed)
		}
		agents = append(agents, Train(seeded))
	}
	return agents
}

// EvaluateSeeds is [Evaluate] for each policy, with seeds counted up from the configuration's own.
// To set a recipe against a fixed schedule, give the schedule as many times as there are agents.
func EvaluateSeeds[P coolx.Policy](problem *coolx.Problem, policies []P, config coolx.EvalConfig) (results []*coolx.Evaluation) {
	for _, policy := range policies {
		results = append(results, Evaluate(problem, policy, config))
		config.Seed++
	}
	return results
}

// CompareSeeds is [stats.CompareSeeds] for two recipes, given one evaluation for each training seed.
// It warns if the episodes of one side take more work than those of the other.
func CompareSeeds(a, b []*coolx.Evaluation) stats.SeedComparison {
	comparison := Must(compareSeeds(a, b))
	if warning := unequalWork(a, b); warning != "" {
		note("warning: %s", warning)
	}
	return comparison
}

func compareSeeds(a, b []*coolx.Evaluation) (stats.SeedComparison, error) {
	if len(a) == 0 || len(b) == 0 {
		return stats.SeedComparison{}, errors.New("each side of a comparison needs at least one evaluation")
	}
	rates, err := sharedRates(slices.Concat(a, b)...)
	if err != nil {
		return stats.SeedComparison{}, err
	}
	return stats.CompareSeeds(rates[:len(a)], rates[len(a):])
}

func unequalWork(a, b []*coolx.Evaluation) string {
	const tolerance = 0.05
	first, second := sweepsOfAllReplicas(a), sweepsOfAllReplicas(b)
	if math.Abs(first-second) > tolerance*min(first, second) {
		return fmt.Sprintf("the work is unequal: an episode takes %.0f sweeps on one side and %.0f on the other, counting every replica", first, second)
	}
	return ""
}

func sweepsOfAllReplicas(evaluations []*coolx.Evaluation) (mean float64) {
	for _, e := range evaluations {
		mean += e.EpisodeSweeps() * float64(e.Env.Replicas) / float64(len(evaluations))
	}
	return mean
}
