package exact

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/coolx-project/cool/coolx/ising"
)

func drawGraph(t *rapid.T, mostSpins int) *ising.Model {
	random, coupling, field := drawTerms(t)
	fields := make([]float64, 1+random.IntN(mostSpins))
	density := random.Float64()
	var bonds []ising.Bond
	for i := range fields {
		fields[i] = field(random)
		for j := range i {
			if random.Float64() < density {
				bonds = append(bonds, ising.Bond{I: i, J: j, Weight: coupling(random)})
			}
		}
	}
	return must(ising.New(len(fields), bonds, fields, random.NormFloat64()))
}

func TestEnergiesMatchTheModel(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		model := drawGraph(t, 9)
		energies := must(Energies(model))
		if len(energies) != 1<<model.Spins() {
			t.Fatalf("%d energies for %v", len(energies), model)
		}
		for k, got := range energies {
			if want := must(model.Energy(StateAt(k, model.Spins()))); !near(got, want) {
				t.Fatalf("state %d has energy %v, want %v", k, got, want)
			}
		}
	})
}

func TestSolveFindsTheLowestEnergyOnAnyThreads(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		model := drawGraph(t, 18)
		got := must(Solve(t.Context(), model, Config{Threads: 1}))
		if want := slices.Min(must(Energies(model))); !near(got.Energy, want) || !near(must(model.Energy(got.State)), want) {
			t.Fatalf("got %+v, want energy %v", got, want)
		}
		threads := rapid.SampledFrom([]int{0, 2, 3, 7, math.MaxInt}).Draw(t, "threads")
		if other := must(Solve(t.Context(), model, Config{Threads: threads})); !slices.Equal(other.State, got.State) {
			t.Fatalf("got %v, but %v on one thread", other.State, got.State)
		}
	})
}

func TestSolveFindsAPlantedStateOfADenseModel(t *testing.T) {
	const spins = 26
	random := rand.New(rand.NewPCG(1, 0))
	var bonds []ising.Bond
	want := 0.0
	for i := range spins {
		for j := range i {
			weight := random.Float64()
			bonds, want = append(bonds, ising.Bond{I: i, J: j, Weight: weight}), want-weight
		}
	}
	got := must(Solve(t.Context(), disguise(random, must(ising.New(spins, bonds, nil, 0))), Config{}))
	if !near(got.Energy, want) || got.Method != "enumeration" {
		t.Errorf("got %+v, want %v by enumeration", got, want)
	}
}

func TestSolveIgnoresTheUnitOfEnergy(t *testing.T) {
	glass := must(ising.Glass(6, 0))
	want := must(Solve(t.Context(), glass, Config{})).Energy
	for _, unit := range []float64{1e-310, 1e-20, 1e20, 1e300} {
		bonds := slices.Collect(glass.Bonds())
		for k := range bonds {
			bonds[k].Weight *= unit
		}
		got := must(Solve(t.Context(), must(ising.New(glass.Spins(), bonds, nil, 0)), Config{}))
		if energy := must(glass.Energy(got.State)); !near(energy, want) {
			t.Errorf("in units of %v the energy is %v, want %v", unit, energy, want)
		}
	}
}

func TestUnconnectedPartsAreSolvedApart(t *testing.T) {
	const copies = 5
	glass := must(ising.Glass(6, 0))
	var bonds []ising.Bond
	for k := range copies {
		for b := range glass.Bonds() {
			bonds = append(bonds, ising.Bond{I: copies*b.I + k, J: copies*b.J + k, Weight: b.Weight})
		}
	}
	got := must(Solve(t.Context(), must(ising.New(copies*glass.Spins(), bonds, nil, 0)), Config{}))
	want := copies * must(Solve(t.Context(), glass, Config{})).Energy
	if !near(got.Energy, want) || got.Method != "5 independent parts" {
		t.Errorf("got %v by %s, want %v", got.Energy, got.Method, want)
	}
}

func TestRefusalNamesTheLimitBeforeAnySearch(t *testing.T) {
	for name, model := range map[string]*ising.Model{
		"one spin too many": must(ising.SherringtonKirkpatrick(MaxSpins+1, 0)),
		"one row too many":  newTorus(nil, MaxSide, MaxSide+1, constant(1), constant(0)),
		"a large torus":     must(ising.Ferromagnet(200)),
		"a cube":            must(ising.CubicGlass(5, 0)),
	} {
		_, err := Solve(cancelAfter(0), model, Config{})
		if !errors.Is(err, ErrTooLarge) || !strings.Contains(err.Error(), "limit is 36 spins, or a square-lattice torus of up to 20×20") {
			t.Errorf("%s: got %v", name, err)
		}
	}
	_, err := Energies(must(ising.Ferromagnet(5)))
	if !errors.Is(err, ErrTooLarge) || !strings.Contains(err.Error(), "is 24") {
		t.Errorf("listing 25 spins: got %v", err)
	}
}

func TestModelsAtTheLimitAreAccepted(t *testing.T) {
	for _, model := range []*ising.Model{must(ising.SherringtonKirkpatrick(MaxSpins, 0)), must(ising.Glass(MaxSide, 0))} {
		if _, err := chooseSolver(t.Context(), model); err != nil {
			t.Errorf("%v: %v", model, err)
		}
	}
}

func TestBadArgumentsAreErrors(t *testing.T) {
	for _, model := range []*ising.Model{nil, {}} {
		if _, err := Solve(t.Context(), model, Config{}); err == nil {
			t.Error("solved a missing model")
		}
		if _, err := Energies(model); err == nil {
			t.Error("listed a missing model")
		}
	}
	if _, err := Solve(t.Context(), must(ising.Ferromagnet(2)), Config{Threads: -1}); err == nil || !strings.Contains(err.Error(), "threads") {
		t.Errorf("negative threads: got %v", err)
	}
}

func TestCancellingAtAnyMomentGivesNoResult(t *testing.T) {
	for _, model := range []*ising.Model{must(ising.SherringtonKirkpatrick(17, 0)), must(ising.Glass(6, 0))} {
		const plenty = 1 << 20
		whole := cancelAfter(plenty)
		must(Solve(whole, model, Config{}))
		checks := plenty - whole.left.Load()
		if checks < 16 {
			t.Errorf("%v: the context was checked only %d times", model, checks)
		}
		for moment := range checks {
			if got, err := Solve(cancelAfter(moment), model, Config{}); !errors.Is(err, context.Canceled) || got.State != nil {
				t.Fatalf("%v, cancelled at check %d: got %+v, %v", model, moment, got, err)
			}
		}
	}
}

func BenchmarkEnumeration30(b *testing.B) {
	model := must(ising.SherringtonKirkpatrick(30, 0))
	for b.Loop() {
		must(Solve(b.Context(), model, Config{Threads: 1}))
	}
}
