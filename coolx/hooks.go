package coolx

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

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

func notFinite(x float64) bool { return math.IsNaN(x) || math.IsInf(x, 0) }
