package coolx

import (
	"context"

	"github.com/coolx-project/cool/coolx/internal/guard"
	"github.com/coolx-project/cool/coolx/ising"
)

// A watcher is shown each action of an episode, and its outcome.
type watcher func(before Observation, a Action, after Outcome) error

// Play runs one whole episode of a policy, and returns the outcome of its last step.
func (e *Env) Play(ctx context.Context, policy Policy, seed uint64) (Outcome, error) {
	return e.play(ctx, policy, seed, nil)
}

// play is Play with a watcher, which may be nil.
func (e *Env) play(ctx context.Context, policy Policy, seed uint64, watch watcher) (_ Outcome, err error) {
	defer guard.Catch(&err, "the policy")
	act, err := begin(policy)
	if err != nil {
		return Outcome{}, err
	}
	e.Reset(seed)
	if e.config.sparesLooks(policy) {
		e.seen.spared = e.config.Observe
	}
	outcome := Outcome{Observation: e.seen}
	for !outcome.Done {
		before := outcome.Observation
		action, err := act(before)
		if err != nil {
			return Outcome{}, err
		}
		if outcome, err = e.Step(ctx, action); err == nil && watch != nil {
			err = watch(before, action, outcome)
		}
		if err != nil {
			return Outcome{}, err
		}
	}
	return outcome, nil
}

func playEpisode(ctx context.Context, instance ising.Instance, config EnvConfig, policy Policy, seed uint64, watch watcher) (Outcome, error) {
	env, err := NewEnv(instance, config)
	if err != nil {
		return Outcome{}, err
	}
	return env.play(ctx, policy, seed, watch)
}

func begin(policy Policy) (_ Actor, err error) {
	if policy == nil {
		return nil, errNoPolicy
	}
	defer guard.Catch(&err, "the policy")
	return policy.Begin()
}

// started makes a policy of an actor, for one episode.
type started Actor

func (s started) Begin() (Actor, error) { return Actor(s), nil }
