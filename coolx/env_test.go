package coolx

import (
	"context"
	"math"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"github.com/coolx-project/cool/coolx/exact"
	"github.com/coolx-project/cool/coolx/ising"
)

func shortEnv(change func(*EnvConfig)) EnvConfig {
	config := DefaultEnv(nil)
	config.Steps, config.Sweeps, config.StartBeta = 4, 3, At(1)
	change(&config)
	return config
}

func TestStepOutOfBoundsLeavesBetaAlone(t *testing.T) {
	env := must(NewEnv(firstInstance("wsc"), shortEnv(func(c *EnvConfig) { c.Steps = 5 })))
	env.Reset(1)
	for _, step := range [][2]float64{{-1, 1}, {-0.5, 0.5}, {19.6, 0.5}, {19.5, 20}, {-30, 20}} {
		if got := must(env.Step(t.Context(), Action{DeltaBeta: step[0]})).Observation.Beta; got != step[1] {
			t.Errorf("after Δβ = %v, β is %v, want %v", step[0], got, step[1])
		}
	}
	wantError(t, errorOf(env.Step(t.Context(), Action{})), "Reset")
}

func TestRewardIsSparseAndComesFromTheSpins(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		instance := ising.Instance{Model: must(ising.Glass(3, rapid.Uint32().Draw(rt, "instance")))}
		config := shortEnv(func(c *EnvConfig) {
			c.Replicas, c.Elite = rapid.IntRange(1, 130).Draw(rt, "replicas"), rapid.IntRange(1, 5).Draw(rt, "elite")
			c.Observe = rapid.SampledFrom([]Observe{Direct, Destructive, Chosen}).Draw(rt, "observe")
		})
		env := must(NewEnv(instance, config))
		env.Reset(rapid.Uint64().Draw(rt, "seed"))
		var outcome Outcome
		for step := range config.Steps {
			if outcome.Done || outcome.Reward != 0 {
				rt.Fatalf("before step %d: %+v", step, outcome)
			}
			outcome = must(env.Step(t.Context(), Action{DeltaBeta: -0.2}))
		}
		var energies []float64
		for replica := range config.Replicas {
			energies = append(energies, must(instance.Model.Energy(outcome.Observation.Spins.State(replica))))
		}
		slices.Sort(energies)
		if want := -stat.Mean(energies[:min(config.Elite, config.Replicas)], nil) / 9; !outcome.Done || math.Abs(outcome.Reward-want) > 1e-12 {
			rt.Fatalf("done: %v, reward %v, want %v", outcome.Done, outcome.Reward, want)
		}
	})
}

func TestWaysOfStarting(t *testing.T) {
	// The magnetisation per spin has variance 1/N at a uniform start, and 1/3 + 2/(3N) at a biased one.
	for start, want := range map[Start]float64{GivenStart: 0, UniformStart: 1.0 / 16, BiasedStart: 1.0/3 + 2.0/48} {
		spins := must(NewEnv(firstInstance("wsc"), shortEnv(func(c *EnvConfig) { c.Start, c.Replicas = start, 6400 }))).Reset(1).Spins
		var squares float64
		for replica := range spins.Replicas {
			squares += math.Pow(float64(spins.State(replica).Magnetisation())/16, 2) / 6400
		}
		if math.Abs(squares-want) > 0.06*want {
			t.Errorf("%s: ⟨m²⟩ = %v, want %v", start, squares, want)
		}
	}
}

func TestLookingCostsReplays(t *testing.T) {
	for observe, want := range map[Observe]Work{
		Direct:      {Sweeps: 3 * 4, Looks: 4},
		Destructive: {Sweeps: 3 * (1 + 2 + 3 + 4), Looks: 4},
		Chosen:      {Sweeps: 3 * (2 + 4), Looks: 2},
	} {
		var ages []int
		outcome := must(playEpisode(t.Context(), firstInstance("glass:4"), shortEnv(func(c *EnvConfig) { c.Observe = observe }),
			PolicyFunc(func(o Observation) Action {
				ages = append(ages, o.Age)
				return Action{Look: o.Step == 1}
			}), 1, nil))
		if outcome.Work != want || slices.Equal(ages, []int{0, 1, 0, 1}) != (observe == Chosen) {
			t.Errorf("%s: work %+v, want %+v; ages %v", observe, outcome.Work, want, ages)
		}
	}
}

func TestDestructiveLooksSeeFreshReplicasWithTheSameHistory(t *testing.T) {
	agreement, energy := map[Observe]float64{}, map[Observe]float64{}
	for _, observe := range []Observe{Direct, Destructive} {
		env := must(NewEnv(firstInstance("glass:6"), shortEnv(func(c *EnvConfig) { c.Observe, c.Replicas, c.Sweeps = observe, 4096, 10 })))
		env.Reset(1)
		var before, after Observation
		for _, change := range []float64{0, 0.5, 10, 0} {
			before, after = after, must(env.Step(t.Context(), Action{DeltaBeta: change})).Observation
		}
		agreement[observe], energy[observe] = stat.Correlation(before.Energies, after.Energies, nil), stat.Mean(after.Energies, nil)
	}
	if agreement[Direct] < 0.8 || math.Abs(agreement[Destructive]) > 0.06 || math.Abs(energy[Direct]-energy[Destructive]) > 0.15 {
		t.Errorf("correlations between frozen steps: %v; mean energies: %v", agreement, energy)
	}
}

func TestPopulationStepsKeepBoltzmannStatistics(t *testing.T) {
	instance := firstInstance("glass:4")
	energies := must(exact.Energies(instance.Model))
	weights := make([]float64, len(energies))
	for i, energy := range energies {
		weights[i] = math.Exp(-0.8 * energy)
	}
	env := must(NewEnv(instance, shortEnv(func(c *EnvConfig) { c.Replicas, c.Sweeps, c.StartBeta = 16384, 30, At(0.8) })))
	outcome := must(env.Play(t.Context(), PolicyFunc(func(Observation) Action { return Action{ClusterRounds: 7} }), 1))
	if got, want := stat.Mean(outcome.Observation.Energies, nil), stat.Mean(energies, weights); math.Abs(got-want) > 0.08 || outcome.Work.ClusterRounds != 28 {
		t.Errorf("mean energy %v, want %v; work %+v", got, want, outcome.Work)
	}
}

// A gauge flip, a renumbering and a power of two as the unit leave a scaled episode's statistics alone.
func TestCompactStatisticsAreInvariant(t *testing.T) {
	model := firstInstance("glass:6").Model
	var bonds []ising.Bond
	sign := func(i int) float64 { return float64(1 - 2*(i*i/7%2)) }
	for b := range model.Bonds() {
		bonds = append(bonds, ising.Bond{I: b.I * 5 % 36, J: b.J * 5 % 36, Weight: 1024 * b.Weight * sign(b.I) * sign(b.J)})
	}
	var seen [][]float64
	for _, m := range []*ising.Model{model, must(ising.New(36, bonds, nil, 77))} {
		env := must(NewEnv(ising.Instance{Model: m}, shortEnv(func(c *EnvConfig) { c.Scaled, c.Start, c.Replicas, c.Sweeps = true, UniformStart, 16384, 20 })))
		env.Reset(1)
		seen = append(seen, compactStatistics(&Recipe{}, must(env.Step(t.Context(), Action{})).Observation, past{}))
	}
	if diff := cmp.Diff(seen[0], seen[1], cmpopts.EquateApprox(0, 0.08)); diff != "" {
		t.Error(diff)
	}
}

func TestBadActionsAndInterruptsAreReported(t *testing.T) {
	env := must(NewEnv(firstInstance("wsc"), DefaultEnv(nil)))
	env.Reset(1)
	for words, action := range map[string]Action{
		"DeltaBeta is NaN": {DeltaBeta: math.NaN()}, "Resample is -1": {Resample: -1}, "-2 cluster rounds": {ClusterRounds: -2},
	} {
		wantError(t, errorOf(env.Step(t.Context(), action)), words)
	}
	stopped, stop := context.WithCancel(t.Context())
	stop()
	wantError(t, errorOf(env.Step(stopped, Action{})), "canceled")
	wantError(t, errorOf(env.Step(t.Context(), Action{})), "Reset")
}
