package notebook

import (
	"fmt"
	"os"
	"reflect"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/internal/provenance"
)

// Every field of a training and of an evaluation counts for its key, but for these and Progress.
var (
	notInTraining = provenance.Except{
		"Config.Threads", "Config.Checkpoint", "Config.CheckpointEvery",
		// Training draws from all instances, wherever they came from.
		"Problem.name", "Problem.validation", "Problem.limited", "Problem.limit", "Problem.Fingerprint",
		"Instance.Reading", "Instance.Doubts",
	}
	notInEvaluation = provenance.Except{"EvalConfig.Threads", "Problem.name"}
)

func trainingKey(config coolx.Config) (provenance.Key, error) {
	return provenance.Of(notInTraining, config)
}

// evaluationKey reports false for an evaluation that must be made anew.
func evaluationKey(problem *coolx.Problem, policy coolx.Policy, config coolx.EvalConfig) (provenance.Key, bool) {
	ofPolicy, err := provenance.Of(policy)
	agent, isAgent := policy.(*coolx.Agent)
	holdsAnnealer := isAgent && agent != nil && !agent.Recipe().Env.Annealer.IsMetropolis() // whose code the key covers
	if err != nil || ofPolicy.Foreign && !holdsAnnealer || ofPolicy.Unsure {
		return provenance.Key{}, false
	}
	config.Env = config.EnvFor(problem, policy)
	key, err := provenance.Of(notInEvaluation, problem, ofPolicy.String(), config)
	if err != nil {
		note("warning: the evaluation is not cached: %v", err)
	}
	return key, err == nil && !key.Unsure
}

// resultKey is the key of [Cached]. There every field counts, as the function may read any.
func resultKey[T any](compute func() (T, error), key []any) (provenance.Key, error) {
	inputs := []any{provenance.CodeIn{Value: compute}, reflect.TypeFor[T]().String(), os.Getenv(budgetVariable)}
	return provenance.Of(append(inputs, key...)...)
}

func keyOf(values []any) (provenance.Key, error) {
	key, err := provenance.Of(values...)
	if err != nil {
		return key, fmt.Errorf("cache key: %w; leave it out, or give its type a Fingerprint method", err)
	}
	return key, nil
}
