package coolx

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"github.com/coolx-project/cool/coolx/internal/guard"
	"github.com/coolx-project/cool/coolx/ising"
	"github.com/coolx-project/cool/coolx/stats"
)

// This file is the reward, in the order in which it is made: the environment's, what a recipe puts
// in its place, and how the episodes of a group are then compared.

// reward is the paper's for an elite of 1: minus the lowest energy per spin. The energies are sorted.
func (c EnvConfig) reward(energies []float64, unit float64, spins int) float64 {
	return -stat.Mean(energies[:min(c.Elite, len(energies))], nil) / unit / float64(spins)
}

// playForReward plays an episode, and returns the reward of each step and then the final one.
func (r Recipe) playForReward(ctx context.Context, instance ising.Instance, seed uint64, act Actor) (Outcome, []float64, error) {
	episode, rewards := Episode{Instance: instance}, make([]float64, r.Env.Steps+1)
	var watch watcher
	if r.Reward != nil || r.StepReward != nil {
		watch = func(before Observation, action Action, after Outcome) (err error) {
			episode.Outcome = after
			episode.Before = append(episode.Before, before)
			episode.Actions = append(episode.Actions, action)
			if r.StepReward != nil {
				rewards[before.Step], err = guard.Call("the function StepReward", r.StepReward, episode)
			}
			return err
		}
	}
	outcome, err := playEpisode(ctx, instance, r.Env, started(act), seed, watch)
	if err != nil {
		return Outcome{}, nil, err
	}
	episode.Outcome = outcome
	if rewards[r.Env.Steps], err = r.finalReward(episode); err != nil {
		return Outcome{}, nil, err
	}
	switch step := slices.IndexFunc(rewards, notFinite); {
	case step == r.Env.Steps:
		return Outcome{}, nil, fmt.Errorf("the function Reward returned %v", rewards[step])
	case step >= 0:
		return Outcome{}, nil, fmt.Errorf("the function StepReward returned %v after step %d", rewards[step], step+1)
	}
	return outcome, rewards, nil
}

func (r Recipe) finalReward(episode Episode) (float64, error) {
	switch {
	case r.Reward != nil:
		return guard.Call("the function Reward", r.Reward, episode)
	case r.PPO.ExactReward && !episode.Exact:
		return 0, errors.New("exact-reward needs an annealer that knows its chance of the ground state, as quantum does: set it to false")
	case r.PPO.ExactReward:
		return episode.LogRate(), nil
	}
	return episode.Reward, nil
}

// LogRate returns ln(−ln(1 − Chance)), which is minus the logarithm of the anneals that a solution
// takes. The chance counts as at least 1e-9, and at most 0.999.
func (o Outcome) LogRate() float64 {
	return math.Log(-math.Log1p(-max(1e-9, min(0.999, o.Chance))))
}

// shapeRewards centres and scales the rewards of a group, and charges for work. The ground energy
// varies far more between instances than a schedule can change the reward, and a critic that never
// sees J cannot remove that.
func (r Recipe) shapeRewards(group []Rollout) {
	if r.PPO.TargetShare > 0 && r.Reward == nil && !r.PPO.ExactReward && !r.PPO.isLarge(group[0].Instance.Model) {
		rewardHits(group, r.PPO.TargetShare)
	}
	extraWork := make([]float64, len(group))
	for i := range group {
		extraWork[i] = r.Env.work(group[i].Outcome) - 1
	}
	var usualWork float64
	if len(group) > 1 {
		standardiseRewards(group)
		usualWork = stat.Mean(extraWork, nil)
	}
	for i := range group {
		group[i].Reward -= r.PPO.WorkCost * (extraWork[i] - usualWork)
	}
}

// isLarge tells an instance on which no two replicas end alike, so that counting hits would only add noise.
func (c PPOConfig) isLarge(model *ising.Model) bool { return c.Large > 0 && model.Spins() >= c.Large }

// rewardHits rewards each episode for its replicas that reach a target, which stands in for the ground
// energy. The lowest energy would not do: on an easy instance every episode has the same.
func rewardHits(group []Rollout, share float64) {
	var pooled []float64
	for _, rollout := range group {
		pooled = append(pooled, rollout.Outcome.Observation.Energies...)
	}
	slices.Sort(pooled)
	target := stat.Quantile(share, stat.Empirical, pooled, nil)
	for i := range group {
		group[i].Reward = -math.Log(replicasAt(target, group[i].Outcome.Observation.Energies).WorkToSolution())
	}
}

// standardiseRewards gives each step's rewards mean 0, and the episodes' totals variance 1.
func standardiseRewards(group []Rollout) {
	totals, rewards := make([]float64, len(group)), make([][]float64, len(group))
	for i := range group {
		totals[i], rewards[i] = group[i].totalReward(), group[i].rewards()
	}
	deviation := deviationOf(totals)
	column := make([]float64, len(group))
	for step := range rewards[0] {
		for i := range group {
			column[i] = rewards[i][step]
		}
		mean := stat.Mean(column, nil)
		for i := range group {
			rewards[i][step] = (column[i] - mean) / deviation
		}
	}
	for i := range group {
		group[i].setRewards(rewards[i])
	}
}

// deviationOf is infinite for values that differ only by rounding, so that dividing by it gives 0.
func deviationOf(x []float64) float64 {
	mean, deviation := stat.PopMeanStdDev(x, nil)
	if deviation > 1e-11*math.Abs(mean) {
		return deviation
	}
	return math.Inf(1)
}

// replicasAt counts the energies that reach a target, up to rounding in the model's own scale.
func replicasAt(target float64, energies []float64) stats.Rate {
	rate := stats.Rate{Trials: len(energies)}
	for _, energy := range energies {
		if energy <= target+1e-7 {
			rate.Successes++
		}
	}
	return rate
}
