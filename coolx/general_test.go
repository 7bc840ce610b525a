package coolx

import (
	"math"
	"slices"
	"testing"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/ising"
)

func namedStatistics(large int, o Observation, earlier anneal.Snapshot) map[string]float64 {
	named := map[string]float64{}
	for i, x := range generalStatistics(&Recipe{PPO: PPOConfig{Large: large}}, o, past{spins: earlier}) {
		named[generalFeatures[i]] = x
	}
	return named
}

// Four replicas of a pair of spins. The bond is broken in one of them now, and was in two others before.
func TestGeneralStatisticsByHand(t *testing.T) {
	o := Observation{
		Step: 2, Steps: 8, Sweeps: 100, Beta: 2, Acceptance: 0.25, Energies: []float64{1, -1, -1, -1},
		Model: must(ising.New(2, []ising.Bond{{I: 0, J: 1, Weight: 1}}, nil, 0)),
		Spins: anneal.Snapshot{Replicas: 4, Spins: 2, Down: []uint64{0b0001, 0}},
	}
	got := namedStatistics(0, o, anneal.Snapshot{Replicas: 4, Spins: 2, Down: []uint64{0b0110, 0}})
	want := map[string]float64{
		"progress": 0.25, "near the end": 0.5, "near the start": 1, "length": math.Ln2, "size": -1.1, "age": 0,
		"acceptance":    (math.Log(0.25001) + 4) / 2,
		"heat":          (math.Log(4*0.75/2+0.001) + 2) / 2,
		"low heat":      math.Log(0.1) / 2,
		"at the lowest": 2 * 0.75,
		"agreement":     math.Log(0.02 / 1.02), // as many pairs of replicas agree as differ
		"changed":       (math.Log(0.7501) + 3) / 2,
		"renewed":       4*0.75/0.5001 - 2,
		"flipped":       (math.Log(0.3751) + 2.5) / 2,
	}
	for _, name := range generalFeatures {
		if math.Abs(got[name]-want[name]) > 1e-12 {
			t.Errorf("%s is %v, want %v", name, got[name], want[name])
		}
	}
}

// meanStatistics averages over looks at replicas in equilibrium at a β in the model's own scale.
func meanStatistics(t *testing.T, model *ising.Model, large int) map[string]float64 {
	const steps, settled = 24, 4
	config := EnvConfig{Replicas: 64, Steps: steps + 1, Sweeps: 5, Order: anneal.InOrder, Start: UniformStart, StartBeta: At(0.4), MaxBeta: 1, Scaled: true, Observe: Direct, Elite: 1}
	env := must(NewEnv(ising.Instance{Model: model}, config))
	earlier, means := env.Reset(1).Spins, map[string]float64{}
	for step := range steps {
		o := must(env.Step(t.Context(), Action{})).Observation
		for name, x := range namedStatistics(large, o, earlier) {
			means[name] += indicator(step >= settled) * x / (steps - settled)
		}
		earlier = o.Spins
	}
	return means
}

func TestLargeInstancesLookAlikeInAnyUnit(t *testing.T) {
	small, huge := must(ising.PlusMinusGlass(24, 1000)), times(1e5, must(ising.PlusMinusGlass(120, 1000)))
	a, b := meanStatistics(t, small, 500), meanStatistics(t, huge, 500)
	for _, name := range generalFeatures {
		if math.Abs(a[name]-b[name]) > 0.15 {
			t.Errorf("%s is %.2f for 576 spins, and %.2f for 14,400", name, a[name], b[name])
		}
	}
	// Without the setting, the gaps show that it has five times the side.
	if grown := meanStatistics(t, huge, 0)["low heat"] - b["low heat"]; math.Abs(grown-math.Log(14400.0/500)/4) > 0.02 {
		t.Errorf("low heat grows by %v", grown)
	}
}

func TestGeneralStatisticsIgnoreTheRandomStartAndStayFiniteWhenFrozen(t *testing.T) {
	o := Observation{
		Steps: 8, Beta: 1e7, Energies: []float64{-1, -1}, Model: must(ising.New(1, nil, []float64{1}, 0)),
		Spins: anneal.Snapshot{Replicas: 2, Spins: 1, Down: []uint64{0}},
	}
	if start := generalStatistics(&Recipe{}, o, past{}); slices.ContainsFunc(start[6:], func(x float64) bool { return x != 0 }) {
		t.Errorf("before the first step they are %v", start)
	}
	o.Step = 7
	if frozen := generalStatistics(&Recipe{}, o, past{spins: o.Spins}); slices.ContainsFunc(frozen, notFinite) {
		t.Errorf("on frozen replicas they are %v", frozen)
	}
}

// The first episode has the only hit, and the second the better mean.
func TestLargeInstancesKeepTheRewardOfTheElite(t *testing.T) {
	for large, want := range map[int]float64{0: 1, 17: 1, 16: -1} {
		group := []Rollout{{Instance: ising.Instance{Model: must(ising.Glass(4, 0))}, Reward: -1}, {Reward: 2}}
		group[0].Outcome.Observation.Energies, group[1].Outcome.Observation.Energies = []float64{-3, 5}, []float64{-2, -2}
		Recipe{Env: EnvConfig{Steps: 1, Sweeps: 1}, PPO: PPOConfig{TargetShare: 0.25, Large: large}}.shapeRewards(group)
		if math.Abs(group[0].Reward-want) > 1e-12 {
			t.Errorf("with large = %d the first episode earns %v", large, group[0].Reward)
		}
	}
}
