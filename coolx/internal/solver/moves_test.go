package solver

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/coolx-project/cool/coolx/ising"
)

func TestDescentEndsInALocalMinimum(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		model, random := drawModel(r, 1, 30)
		state := randomState(model.Spins(), random)
		descend(t.Context(), model, state)
		lowest := energyOf(model, state)
		for i := range state {
			flipped := slices.Clone(state)
			flipped[i] *= -1
			if energy := energyOf(model, flipped); energy < lowest-slack(model) {
				r.Fatalf("flipping spin %d lowers %v to %v", i, lowest, energy)
			}
		}
	})
}

func TestCrossoverIsNoWorseThanEitherParent(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		model, random := drawModel(r, 1, 30)
		state, other := randomState(model.Spins(), random), randomState(model.Spins(), random)
		better := min(energyOf(model, state), energyOf(model, other))
		crossover(model, state, other)
		if got := energyOf(model, state); got > better+slack(model) {
			r.Fatalf("the child has %v, and a parent %v", got, better)
		}
	})
}

func TestCrossoverTakesTheBetterPieceOfEach(t *testing.T) {
	chain := must(ising.New(3, []ising.Bond{{I: 0, J: 1, Weight: 1}, {I: 1, J: 2, Weight: 1}}, nil, 0))
	for _, other := range []ising.State{{1, 1, -1}, {-1, -1, 1}} {
		state := ising.State{-1, 1, 1}
		if crossover(chain, state, other); energyOf(chain, state) != -2 {
			t.Errorf("with %v the child is %v, not aligned", other, state)
		}
	}
}

func TestContractionShiftsEveryEnergyAlike(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		model, random := drawModel(r, 2, 30)
		spins := model.Spins()
		blocks, reference := newPartition(spins), randomState(spins, random)
		for range spins / 2 {
			blocks.join(random.Int32N(int32(spins+1)), random.Int32N(int32(spins+1)))
		}
		coarse := must(contract(t.Context(), model, reference, blocks))
		state := randomState(blocks.free, random)
		got := energyOf(coarse.model, state) - energyOf(coarse.model, allUp(blocks.free))
		want := energyOf(model, coarse.expand(state)) - energyOf(model, reference)
		if math.Abs(got-want) > 10*slack(model) {
			r.Fatalf("the blocks gain %v, and the spins %v", got, want)
		}
	})
}

func TestPresolveKeepsAGroundState(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		model, _ := drawModel(r, 1, 16)
		// Without annealing, Solve is presolve and enumeration.
		result := must(Solve(t.Context(), model, Config{Proposals: 1, Threads: 1}))
		if got, want := energyOf(model, result.State), groundEnergy(t, model); got > want+slack(model) || !result.Optimal {
			r.Fatalf("%+v has the energy %v, not %v", result, got, want)
		}
	})
}

func TestPresolveRemovesAHardConstraint(t *testing.T) {
	bonds := append(slices.Collect(must(ising.Glass(16, 1000)).Bonds()), ising.Bond{I: 0, J: 1, Weight: 1e12})
	core := must(presolve(t.Context(), must(ising.New(256, bonds, nil, 0))))
	if scale := core.model.Scale(); scale > 10 {
		t.Errorf("the core has the scale %v", scale)
	}
}
