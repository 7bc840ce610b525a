package coolx

import (
	"math"
	"slices"
	"testing"

	"github.com/coolx-project/cool/coolx/anneal"
)

func TestBlindfoldShowsConsistentNoise(t *testing.T) {
	config := DefaultEnv(nil)
	config.Steps, config.Sweeps, config.StartBeta, config.Scaled = 4, 20, At(3), true
	var firstWords []uint64
	spy := PolicyFunc(func(o Observation) Action {
		firstWords = append(firstWords, o.Spins.Down[0])
		energy := must(o.Model.Energy(o.Spins.State(5))) / o.Model.Scale()
		if overlap := o.Spins.LinkOverlap(o.Model); math.Abs(overlap) > 0.02 || math.Abs(energy-o.Energies[5]) > 1e-9 || o.Acceptance != 1 {
			t.Errorf("step %d shows the overlap %v, and the energy %v as %v", o.Step, overlap, energy, o.Energies[5])
		}
		return Action{}
	})
	end := must(must(NewEnv(firstInstance("sk:16"), config)).Play(t.Context(), Blindfold(spy), 1)).Observation
	if slices.Sort(firstWords); len(slices.Compact(firstWords)) != 4 || end.Spins.LinkOverlap(end.Model) < 0.3 {
		t.Error("each look must be new noise, and the real replicas must anneal")
	}
	if schedule := Linear(0.5, 30); EnvFor(nil, Blindfold(schedule)) != EnvFor(nil, schedule) {
		t.Error("the blindfold changes the environment")
	}
}

func TestReplayTakesTheMeanAction(t *testing.T) {
	problem, env := must(OpenProblem("wsc")), DefaultEnv(nil)
	env.Steps, env.Sweeps, env.StartBeta = 2, 1, Between(1, 3)
	homing := PolicyFunc(func(o Observation) Action { return Action{DeltaBeta: 5 - o.Beta, ClusterRounds: o.Step} })
	replay := must(MeanActions(t.Context(), problem, homing, EvalConfig{Env: env, Runs: 2000}))
	if a := replay.Actions; math.Abs(a[0].DeltaBeta-3) > 0.05 || math.Abs(a[1].DeltaBeta) > 1e-9 || a[1].ClusterRounds != 1 {
		t.Errorf("the mean actions are %+v", a)
	}
	kept := func(policy Policy) float64 {
		return must(Evaluate(t.Context(), problem, policy, EvalConfig{Env: env, Runs: 20, Traces: 20})).StartKept(2).Value
	}
	if math.Abs(kept(homing)) > 1e-9 || math.Abs(kept(replay)-1) > 1e-9 {
		t.Errorf("the start kept is %v, and %v in the replay", kept(homing), kept(replay))
	}
	wantError(t, errorOf(Evaluate(t.Context(), problem, replay, EvalConfig{Env: DefaultEnv(nil)})), "2 actions for 40 steps")
}

func TestBranchesShareThePastAndNotTheFuture(t *testing.T) {
	config := DefaultEnv(nil)
	config.Sweeps, config.StartBeta = 1, At(50)
	config.MaxBeta = 50
	trunk, twin := must(NewEnv(firstInstance("glass:8"), config)), must(NewEnv(firstInstance("glass:8"), config))
	before := trunk.Reset(1)
	twin.Reset(1)
	after := func(env *Env) Observation { return must(env.Step(t.Context(), Action{})).Observation }
	branch, seen, err := trunk.Branch(2, anneal.Snapshot{})
	must(0, err)
	own, other := after(trunk), after(branch)
	if !slices.Equal(seen.Energies, before.Energies) || slices.Equal(own.Energies, other.Energies) || !slices.Equal(own.Energies, after(twin).Energies) {
		t.Error("a branch must start where the trunk is, go its own way, and leave the trunk alone")
	}
	if flipped := flippedShare(other.Spins, before.Spins); flipped > 0.4 {
		t.Errorf("one sweep flipped %v of the spins", flipped)
	}
	if _, seen, _ = trunk.Branch(3, before.Spins); seen.Step != 1 || !slices.Equal(seen.Energies, before.Energies) {
		t.Error("the given spins are not seen")
	}
	_, _, err = trunk.Branch(3, anneal.Snapshot{Replicas: 64, Spins: 64, Down: []uint64{1}})
	wantError(t, err, "64 whole replicas")
}
