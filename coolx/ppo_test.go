package coolx

import (
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/coolx-project/cool/coolx/ising"
)

func TestRatioIsOneBeforeTheFirstUpdate(t *testing.T) {
	forEachVariant(t, func(t *testing.T, config Config) {
		config.PPO.LearningRate = 0.03
		trainer := must(NewTrainer(config))
		for range 3 { // later batches meet weights that are no longer tiny
			batch := must(trainer.Collect(t.Context()))
			furthest := func() (distance float64) {
				for _, ratio := range slices.Concat(must(trainer.Loss(batch)).Ratios...) {
					distance = max(distance, math.Abs(ratio-1))
				}
				return distance
			}
			before := furthest()
			must(trainer.Learn(t.Context(), batch))
			if after := furthest(); before > 1e-4 || after < 1e-3 {
				t.Errorf("the ratio is %g from 1 before the update, and %g after it", before, after)
			}
		}
	})
}

func TestLossGradientAgainstFiniteDifferences(t *testing.T) {
	forEachVariant(t, func(t *testing.T, config Config) {
		config.PPO.LearningRate, config.PPO.EntropyWeight, config.PPO.Clip = 0.03, 0.3, 0.05
		trainer := must(NewTrainer(config))
		batch := must(trainer.Collect(t.Context()))
		for tries := 0; tries < 5 && must(trainer.Loss(batch)).ClipFraction == 0; tries++ {
			must(trainer.Learn(t.Context(), batch))
		}
		if loss := must(trainer.Loss(batch)); loss.ClipFraction == 0 || loss.ClipFraction == 1 {
			t.Fatalf("the test needs ratios on both sides of the clip, and a share of %v is beyond it", loss.ClipFraction)
		}
		gradient, weights := must(trainer.Gradient(batch)), trainer.agent.weights
		for i, weight := range weights {
			const step = 2e-4
			weights[i] = weight + step
			above := must(trainer.Loss(batch)).Objective
			weights[i] = weight - step
			below := must(trainer.Loss(batch)).Objective
			weights[i] = weight
			if got, want := gradient[i], (above-below)/(2*step); math.Abs(got-want) > 1e-3+0.02*math.Abs(want) {
				t.Errorf("weight %d: the gradient is %g, and the finite difference %g", i, got, want)
			}
		}
	})
}

// A quarter of the eight replicas reach −3: both are in the first episode, whose lowest is no lower for it.
func TestTargetShareRewardsTheReplicasThatReachIt(t *testing.T) {
	group := make([]Rollout, 2)
	group[0].Outcome.Observation.Energies = []float64{-3, 0, -3, 5}
	group[1].Outcome.Observation.Energies = []float64{-2, -2, -2, -2}
	rewardHits(group, 0.25)
	for i, p := range []float64{2.5 / 5, 0.5 / 5} {
		if want := -math.Log(math.Log(0.01) / math.Log(1-p)); math.Abs(group[i].Reward-want) > 1e-12 {
			t.Errorf("episode %d earns %v, want %v", i, group[i].Reward, want)
		}
	}
}

func TestAdvantagesByHand(t *testing.T) {
	batch := []Rollout{{Reward: 2, Steps: []Transition{{Action: Action{Value: 1}}, {Action: Action{Value: 3}}, {Action: Action{Value: 0.5}}}}}
	PPOConfig{Gamma: 0.9, Lambda: 0.5, Group: 2}.estimateAdvantages(batch)
	// The residuals δ are 1.7, −2.55 and 1.5.
	want := []float64{1.7 - 0.45*2.55 + 0.45*0.45*1.5, -2.55 + 0.45*1.5, 1.5}
	for i, step := range batch[0].Steps {
		if math.Abs(step.Advantage-want[i]) > 1e-12 || math.Abs(step.Target-want[i]-step.Action.Value) > 1e-12 {
			t.Errorf("step %d: advantage %v and target %v, want an advantage of %v", i, step.Advantage, step.Target, want[i])
		}
	}
}

func TestRewardsAreStandardisedAndPayForWork(t *testing.T) {
	recipe := Recipe{Env: EnvConfig{Steps: 2, Sweeps: 5}, PPO: PPOConfig{WorkCost: 0.5}}
	group := []Rollout{{Reward: 1.30, Outcome: Outcome{Work: Work{Sweeps: 10}}}, {Reward: 1.31, Outcome: Outcome{Work: Work{Sweeps: 30}}}}
	recipe.shapeRewards(group)
	if diff := cmp.Diff([]float64{-0.5, 0.5}, []float64{group[0].Reward, group[1].Reward}, cmpopts.EquateApprox(0, 1e-9)); diff != "" {
		t.Error(diff)
	}
	rounded := []Rollout{{Reward: 1.3}, {Reward: 1.3 + 1e-15}}
	if standardiseRewards(rounded); rounded[0].Reward != 0 || rounded[1].Reward != 0 {
		t.Errorf("rounding errors became the rewards %v", rounded)
	}
	// The totals are 5 and 9.
	stepped := []Rollout{{Reward: 4, Steps: []Transition{{Reward: 1}}}, {Reward: 2, Steps: []Transition{{Reward: 7}}}}
	if standardiseRewards(stepped); !slices.Equal(stepped[1].rewards(), []float64{1.5, -0.5}) {
		t.Errorf("the rewards became %v", stepped[1].rewards())
	}
}

func TestEditedRewardsAndAdvantagesCount(t *testing.T) {
	trainer := must(NewTrainer(tinyConfig("glass:4", "value-weight", "0")))
	edited := func(edit func(r *Rollout)) []float64 {
		batch := must(trainer.Collect(t.Context()))
		for i := range batch {
			edit(&batch[i])
		}
		return must(trainer.Gradient(batch))
	}
	// With γ = λ = 1, more final reward is as much more advantage in every step.
	byReward := edited(func(r *Rollout) { r.Reward += 3 * r.Steps[0].Sample[0] })
	byAdvantage := edited(func(r *Rollout) {
		for i := range r.Steps {
			r.Steps[i].Advantage += 3 * r.Steps[0].Sample[0]
		}
	})
	near := cmpopts.EquateApprox(0, 1e-5)
	if !cmp.Equal(byReward, byAdvantage, near) || cmp.Equal(byReward, edited(func(*Rollout) {}), near) {
		t.Error("an edited reward does not act as the advantage that follows from it")
	}
}

func TestWeightsStayFiniteWhenAllRewardsAreEqual(t *testing.T) {
	forEachVariant(t, func(t *testing.T, config Config) {
		config.Problem = must(NewProblem("free spins", ising.Instance{Model: must(ising.New(5, nil, nil, 0))}))
		for _, weight := range must(Train(t.Context(), config)).weights {
			if !(math.Abs(float64(weight)) < 100) {
				t.Fatalf("a weight is %v", weight)
			}
		}
	})
}
