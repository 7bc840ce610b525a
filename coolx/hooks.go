package coolx

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/ising"
)

// Hooks are the functions by which you change the method. Each may be nil. All but Optimise are
// called by several goroutines at once, and must give the same result for the same arguments.
type Hooks struct {
	// Reward replaces the reward of the last step, which is [Outcome.Reward].
	Reward func(Episode) float64 `json:"-" code:"user"`
	// StepReward is called after every step with the episode so far, and adds to that step's reward.
	StepReward func(Episode) float64 `json:"-" code:"user"`
	// Features adds numbers to the network's input: always as many, and best of order 1.
	Features func(Observation) []float64 `json:"-" code:"user"`
	// Move gives the agent a further action: the amount of this move in each step.
	Move *Move `json:"-" code:"user"`
	// Optimise makes each update in place of PPO, and ends by calling [Trainer.SetWeights].
	// A checkpoint holds the weights, and nothing else that Optimise remembers.
	Optimise func(ctx context.Context, t *Trainer, batch []Rollout) error `json:"-" code:"user"`
}

// An Episode is what has happened so far. Its Outcome is that of the latest step.
type Episode struct {
	Outcome
	Instance ising.Instance
	// Before holds the observation before each step, and Actions the action of each.
	Before  []Observation
	Actions []Action
}

// A Move is a change of the replicas that you supply. A step makes it before its sweeps.
type Move struct {
	// Apply changes the replicas, which are at the given β in the model's own unit. The amount is
	// above 0 and at most 1. Take every random number from random.
	Apply func(replicas *anneal.Ensemble, beta, amount float64, random *rand.Rand) error `json:"-" code:"user"`
	// Price is the work of an amount of 1, in sweeps. An agent pays for it at [PPOConfig.WorkCost].
	Price float64
}

func (m *Move) check() error {
	switch {
	case m.Apply == nil:
		return errors.New("the move has no Apply")
	case !(m.Price >= 0) || math.IsInf(m.Price, 0):
		return fmt.Errorf("the move's Price is %v, and must be finite and not negative", m.Price)
	}
	return nil
}

// The names of the hooks, as agents' files list them.
const (
	rewardHook     = "Reward"
	stepRewardHook = "StepReward"
	featuresHook   = "Features"
	moveHook       = "Move"
	optimiseHook   = "Optimise"
)

// inUse lists the hooks that are set.
func (h Hooks) inUse() (names []string) {
	for name, set := range map[string]bool{
		rewardHook: h.Reward != nil, stepRewardHook: h.StepReward != nil, featuresHook: h.Features != nil,
		moveHook: h.Move != nil, optimiseHook: h.Optimise != nil,
	} {
		if set {
			names = append(names, name)
		}
	}
	slices.Sort(names)
	return names
}

// A hookTrial is what the hooks did in a few scripted episodes. Functions cannot be compared, but
// an edit that matters nearly always shows here.
type hookTrial struct {
	features int
	digest   string // empty without hooks
}

func (c Config) tryHooks() (trial hookTrial, err error) {
	if c.inUse() == nil {
		return trial, nil
	}
	var log strings.Builder
	note := func(numbers ...float64) { fmt.Fprintf(&log, "%.6g", numbers) } // coarser than any machine's rounding
	fmt.Fprint(&log, c.inUse())
	c.Env.Observe = Direct
	const episodes = 4
	for number := range episodes {
		random := randomFor(0, "trial", number)
		instance, err := c.Problem.draw(number, random)
		if err != nil {
			return trial, err
		}
		// The episodes end from hot to as cold as can be.
		growth := math.Pow(c.Env.MaxBeta/max(c.Env.StartBeta.High, 1e-3), float64(2*number-1)/5/float64(c.Env.Steps))
		script := func(o Observation) (Action, error) {
			if c.Features != nil {
				features := c.Features(o)
				note(features...)
				trial.features = len(features)
			}
			return Action{DeltaBeta: max(o.Beta, 1e-3)*growth - o.Beta, Move: c.Move, Amount: random.Float64()}, nil
		}
		outcome, rewards, err := c.playForReward(context.Background(), instance, random.Uint64(), script)
		if err != nil {
			return trial, err
		}
		note(rewards...)
		note(outcome.Work.Cost())
		note(outcome.Observation.Energies...)
	}
	trial.digest = shortHash([]byte(log.String()))
	return trial, nil
}

// playForReward plays an episode, and returns the reward of each step and then the final one.
func (r Recipe) playForReward(ctx context.Context, instance ising.Instance, seed uint64, act Actor) (Outcome, []float64, error) {
	env, err := NewEnv(instance, r.Env)
	if err != nil {
		return Outcome{}, nil, err
	}
	episode, rewards := Episode{Instance: instance}, make([]float64, r.Env.Steps+1)
	var watch func(Observation, Action, Outcome)
	if r.Reward != nil || r.StepReward != nil {
		watch = func(before Observation, action Action, after Outcome) {
			episode.Outcome = after
			episode.Before = append(episode.Before, before)
			episode.Actions = append(episode.Actions, action)
			if r.StepReward != nil {
				rewards[before.Step] = r.StepReward(episode)
			}
		}
	}
	outcome, err := env.play(ctx, seed, act, watch)
	if err != nil {
		return Outcome{}, nil, err
	}
	rewards[r.Env.Steps] = outcome.Reward
	if r.Reward != nil {
		rewards[r.Env.Steps] = r.Reward(episode)
	}
	switch step := slices.IndexFunc(rewards, notFinite); {
	case step == r.Env.Steps:
		return Outcome{}, nil, fmt.Errorf("the function Reward returned %v", rewards[step])
	case step >= 0:
		return Outcome{}, nil, fmt.Errorf("the function StepReward returned %v after step %d", rewards[step], step+1)
	}
	return outcome, rewards, nil
}

func notFinite(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }
