package coolx

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/internal/noise"
	"github.com/coolx-project/cool/coolx/ising"
)

func TestBondCountsAgainstPlainSums(t *testing.T) {
	model, random := must(ising.Glass(3, 1)), rand.New(rand.NewPCG(1, 2))
	now, earlier := noise.Spins(70, 9, random), noise.Spins(70, 9, random)
	for i := range now.Down { // mostly up, so that replicas overlap and some bonds are frozen
		for range i % 9 {
			now.Down[i] &= random.Uint64()
		}
	}
	var want bondCounts
	for bond := range model.Bonds() {
		value := func(s anneal.Snapshot, r int) float64 { return float64(s.State(r)[bond.I] * s.State(r)[bond.J]) }
		var agreeing float64
		for a := range 70 {
			agreeing += indicator(value(now, a) > 0) / 70
			want.changed += indicator(value(now, a) != value(earlier, a)) / 70 / 18
			for b := range a {
				want.overlap += value(now, a) * value(now, b) / (70 * 69 / 2) / 18
			}
		}
		want.frozen += indicator(max(agreeing, 1-agreeing) >= 0.95) / 18
	}
	got := countBonds(model, now, earlier)
	if want.frozen == 0 || math.Abs(got.overlap-want.overlap)+math.Abs(got.frozen-want.frozen)+math.Abs(got.changed-want.changed) > 1e-9 {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

// regauge flips the gauge's spins in every replica, and reorders the replicas.
func regauge(s anneal.Snapshot, gauge ising.State, order []int) anneal.Snapshot {
	changed := anneal.Snapshot{Replicas: s.Replicas, Spins: s.Spins, Down: make([]uint64, len(s.Down))}
	for to, from := range order {
		for site, spin := range s.State(from) {
			if spin != gauge[site] {
				changed.Down[to/64*s.Spins+site] |= 1 << (to % 64)
			}
		}
	}
	return changed
}

func TestInvariantAgentsKeepToThePapersRules(t *testing.T) {
	for _, name := range []string{"invariant", "invariant-feedforward", "invariant-destructive"} {
		agent, random := must(LoadAgent("../data/agents/"+name+".safetensors")), rand.New(rand.NewPCG(3, 4))
		config := agent.Recipe().Env
		config.Replicas, config.Sweeps = 100, 2
		gauge, order := noise.Spins(1, 36, random).State(0), random.Perm(config.Replicas)
		otherCouplings := must(ising.PlusMinusGlass(6, 9))
		honest, cheated, blind := must(agent.Begin()), must(agent.Begin()), must(Blindfold(agent).Begin())
		var differs float64
		must(must(NewEnv(firstInstance("glass:6"), config)).Play(t.Context(), started(func(o Observation) (Action, error) {
			lie := o
			lie.Spins, lie.Model = regauge(o.Spins, gauge, order), otherCouplings
			lie.Energies, lie.Acceptance = slices.Repeat([]float64{random.Float64()}, len(o.Energies)), random.Float64()
			lie.Beta, lie.StartBeta, lie.MaxBeta = 4*o.Beta, 7, 1 // the action is a factor, so it must come out 4 times as large
			want, got := must(honest(o)), must(cheated(lie))
			if got.DeltaBeta != 4*want.DeltaBeta || got.Value != want.Value {
				t.Fatalf("%s, step %d: the action is %+v, and %+v after the changes", name, o.Step, want, got)
			}
			differs = max(differs, math.Abs(must(blind(o)).DeltaBeta-want.DeltaBeta)/o.Beta)
			return want, nil
		}), 1))
		if differs < 0.05 {
			t.Errorf("%s acts the same on random spins", name)
		}
	}
}

func TestInvariantAgentForgetsItsStartAndBeatsItsControls(t *testing.T) {
	agent, problem := must(LoadAgent("../data/agents/invariant.safetensors")), must(OpenProblem("glass:8")).Validation().First(20)
	evaluate := func(policy Policy) *Evaluation {
		return must(Evaluate(t.Context(), problem, policy, EvalConfig{Runs: 3, Traces: 3}))
	}
	seeing := evaluate(agent)
	replay := evaluate(must(MeanActions(t.Context(), problem, agent, EvalConfig{Runs: 1})))
	if kept, keptBlind := seeing.StartKept(20), replay.StartKept(20); math.Abs(kept.Value) > 0.2 || keptBlind.Value < 0.8 {
		t.Errorf("the start kept is %v, and %v in the replay", kept, keptBlind)
	}
	if blind := evaluate(Blindfold(agent)); blind.Rate().P() > seeing.Rate().P()-0.1 {
		t.Errorf("it has %v, and blindfolded %v", seeing, blind)
	}
}
