package solver

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/coolx-project/cool/coolx/exact"
	"github.com/coolx-project/cool/coolx/ising"
)

func TestEveryMethodFindsGroundStates(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		model, random := drawModel(r, 14, 20)
		core := must(presolve(t.Context(), model))
		if core.model == nil {
			r.Skip("nothing is left to search")
		}
		want := groundEnergy(t, core.model)
		for _, m := range must(methods(t.Context(), core.model, newSurvey(core.model), random)) {
			one := newRun(core.model, random)
			for tries := 0; one.found.admits(want + slack(model)); tries++ {
				if err := m.search(t.Context(), one, 2*m.shortest); err != nil || tries == 50 {
					r.Fatalf("%s reaches %v, not %v: %v", one.method, one.found.entries, want, err)
				}
			}
			if got := energyOf(core.model, one.found.states(core.model.Spins())[0]); math.Abs(got-want) > slack(model) {
				r.Fatalf("%s claims %v for a state of %v", one.method, want, got)
			}
		}
	})
}

func mustReach(t *testing.T, model *ising.Model, want float64, proposals int64) {
	t.Helper()
	got := must(Solve(t.Context(), model, Config{Proposals: proposals, Target: &want, Threads: 1}))
	if energy := energyOf(model, got.State); math.Abs(energy-want) > 1e-6 {
		t.Errorf("%v: %s reaches %v, not %v", model, got.Method, energy, want)
	}
}

func TestKnapsacksAgreeWithDynamicProgramming(t *testing.T) {
	const items, capacity = 50, 511
	for seed := range uint64(3) {
		random, q := rand.New(rand.NewPCG(seed, 0)), newQUBO(items+9)
		var weights []float64
		var best [capacity + 1]int
		for i := range items {
			weight, value := 1+random.IntN(50), 1+random.IntN(100)
			weights = append(weights, float64(weight))
			q.add(i, i, -float64(value))
			for room := capacity; room >= weight; room-- {
				best[room] = max(best[room], best[room-weight]+value)
			}
		}
		q.require(append(weights, 1, 2, 4, 8, 16, 32, 64, 128, 256), capacity, 101)
		mustReach(t, q.model(), -float64(best[capacity]), 5e7)
	}
}

// Far beyond enumeration, yet solved by sorting: the largest factor takes the smallest.
func TestAssignmentsAgreeWithTheRearrangementInequality(t *testing.T) {
	const side = 12
	for _, penalty := range []float64{1e3, 1e9} {
		random, q, want := rand.New(rand.NewPCG(1, 2)), newQUBO(side*side), 0.0
		rows, columns := random.Perm(side), random.Perm(side)
		for k := range side {
			inRow, inColumn := make([]float64, side*side), make([]float64, side*side)
			for l := range side {
				inRow[k*side+l], inColumn[l*side+k] = 1, 1
				q.add(k*side+l, k*side+l, float64(rows[k]*columns[l]))
			}
			q.require(inRow, 1, penalty)
			q.require(inColumn, 1, penalty)
			want += float64(k * (side - 1 - k))
		}
		mustReach(t, q.model(), want, 5e7)
	}
}

// independentSets has minus the size of an independent set of a random graph as its energy.
func independentSets(nodes int, density float64, random *rand.Rand) *ising.Model {
	q := newQUBO(nodes)
	for i := range nodes {
		q.add(i, i, -1)
		for j := range i {
			if random.Float64() < density {
				q.add(i, j, 2)
			}
		}
	}
	return q.model()
}

// The codes of Varshamov and Tenengolts are the largest that correct one deletion: 52 words of 9 bits.
func TestASparseIndependentSetIsFound(t *testing.T) {
	const bits = 9
	q, longer := newQUBO(1<<bits), map[int][]int{}
	for word := range 1 << bits {
		q.add(word, word, -1)
		var clashes []int
		for k := range bits {
			shorter := word>>(k+1)<<k | word&(1<<k-1)
			clashes = append(clashes, longer[shorter]...)
			longer[shorter] = append(longer[shorter], word)
		}
		slices.Sort(clashes)
		for _, other := range slices.Compact(clashes) {
			if other != word {
				q.add(word, other, 2)
			}
		}
	}
	model := q.model()
	one := newRun(model, rand.New(rand.NewPCG(1, 2)))
	for range 10 {
		one.hop(t.Context(), newGraph(model, newSurvey(model)), model.Spins(), 20_000)
	}
	if got := one.found.entries[0].energy; got != -52 {
		t.Errorf("hopping finds %v words", -got)
	}
}

func TestAChildIsBetterThanAllItsParents(t *testing.T) {
	model, random := must(ising.Glass(14, 1000)), rand.New(rand.NewPCG(1, 2))
	one, pool := newRun(model, random), newShortlist(64)
	for range pool.room {
		state := randomState(model.Spins(), random)
		descend(t.Context(), model, state)
		one.enter(pool, model, state)
	}
	start, want := pool.entries[0].energy, groundEnergy(t, model)
	for len(pool.entries) > 1 {
		pool = must(one.generation(t.Context(), model, pool, len(pool.entries)/2, firstSweeps))
	}
	if got := pool.entries[0].energy; got > want+(start-want)/20 {
		t.Errorf("from %v the last child reaches %v, and the ground state has %v", start, got, want)
	}
}

func TestEnumerationTakesWhatFitsTheBudget(t *testing.T) {
	one := must(ising.SherringtonKirkpatrick(27, 1))
	twice := slices.Collect(one.Bonds())
	for bond := range one.Bonds() {
		twice = append(twice, ising.Bond{I: bond.I + 27, J: bond.J + 27, Weight: bond.Weight})
	}
	for _, model := range []*ising.Model{one, must(ising.New(54, twice, nil, 0))} {
		for proposals, want := range map[int64]bool{1e5: false, 1e9: true} {
			if got := must(Solve(t.Context(), model, Config{Proposals: proposals, Threads: 1})); got.Optimal != want {
				t.Errorf("%v in %d proposals: %+v", model, proposals, got)
			}
		}
	}
}

func TestASearchKeepsTheStatesThatEnumerationDoes(t *testing.T) {
	const spins, keep = 26, 12
	random := rand.New(rand.NewPCG(1, 2))
	choose, chain := newQUBO(spins), []ising.Bond{}
	for i := range spins {
		for j := range i {
			choose.add(i, j, random.NormFloat64())
		}
		chain = append(chain, ising.Bond{I: i, J: (i + 1) % spins, Weight: random.NormFloat64()})
	}
	choose.require(slices.Repeat([]float64{1}, spins), 5, 1000)
	for _, model := range []*ising.Model{must(ising.SherringtonKirkpatrick(spins, 1)), choose.model(), must(ising.New(spins, chain, nil, 0))} {
		got := must(Solve(t.Context(), model, Config{Proposals: 2e6, Threads: 1, Keep: keep}))
		if got.Optimal || len(got.Kept) != keep {
			t.Fatalf("%v: %+v", model, got)
		}
		for k, state := range must(exact.LowestStates(t.Context(), model, keep, exact.Config{})) {
			if got, want := got.Kept[k], energyOf(model, state); math.Abs(energyOf(model, got.State)-want)+math.Abs(got.Energy-want) > 1e-7 {
				t.Errorf("%v: state %d has %v, not %v", model, k, got, want)
			}
		}
	}
}
