package solver

import (
	"context"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"github.com/coolx-project/cool/coolx/internal/isa"
	"github.com/coolx-project/cool/coolx/ising"
)

func TestBothKindsOfRunFindGroundStates(t *testing.T) {
	rapid.Check(t, func(r *rapid.T) {
		model, random := drawModel(r, 17, 22)
		core := must(presolve(t.Context(), model))
		if core.model == nil {
			r.Skip("nothing is left to anneal")
		}
		want, temperatures := groundEnergy(t, model), newSchedule(t.Context(), core.model, random)
		for _, resample := range []bool{false, true} {
			one := run{resample: resample, random: random}
			state := must(one.search(t.Context(), core.model, temperatures, 512))
			if got := energyOf(model, core.expand(state)); got > want+slack(model) {
				r.Fatalf("with resampling %v, a run reaches %v, not %v", resample, got, want)
			}
		}
	})
}

// reweighted returns a 10×10 glass with changed couplings.
func reweighted(seed uint32, factor func() float64) *ising.Model {
	bonds := slices.Collect(must(ising.Glass(10, seed)).Bonds())
	for k := range bonds {
		bonds[k].Weight *= factor()
	}
	return must(ising.New(100, bonds, nil, 0))
}

func TestGlassesOfAnyScaleAreSolved(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for name, factor := range map[string]func() float64{
		"1e-300": func() float64 { return 1e-300 },
		"1e-9":   func() float64 { return 1e-9 },
		"1e12":   func() float64 { return 1e12 },
		"1e300":  func() float64 { return 1e300 },
		"spread": func() float64 { return math.Pow(10, 6*random.Float64()) },
	} {
		for seed := range uint32(3) {
			model := reweighted(1000+seed, factor)
			target := groundEnergy(t, model)
			if result := must(Solve(t.Context(), model, Config{Proposals: 1e7, Target: &target, Threads: 1})); !result.OnTarget {
				t.Errorf("scale %s, seed %d: %v, not %v", name, seed, energyOf(model, result.State), target)
			}
		}
	}
}

// Plain annealing with as many proposals almost never solves these.
func TestRenormalisationSolvesLargeGlassesInOneRound(t *testing.T) {
	for seed := range uint32(4) {
		model := must(ising.Glass(14, 1000+seed))
		result := must(Solve(t.Context(), model, Config{Proposals: 1, Threads: 1}))
		if got, want := energyOf(model, result.State), groundEnergy(t, model); got > want+1e-9 {
			t.Errorf("seed %d: %v, not %v", seed, got, want)
		}
	}
}

func TestOnlyAnUnfrustratedLatticeIsProven(t *testing.T) {
	bonds := slices.Collect(must(ising.Ferromagnet(30)).Bonds())
	gauge := randomState(900, rand.New(rand.NewPCG(1, 2)))
	for k, bond := range bonds {
		bonds[k].Weight = float64(gauge[bond.I] * gauge[bond.J])
	}
	for _, want := range []float64{-1800, -1798} {
		model := must(ising.New(900, bonds, nil, 0))
		result := must(Solve(t.Context(), model, Config{Proposals: 2e7, Threads: 1}))
		if got := energyOf(model, result.State); got != want || result.Optimal != (want == -1800) {
			t.Errorf("the energy is %v, not %v, and proven is %v", got, want, result.Optimal)
		}
		bonds[0].Weight *= -1
	}
}

func TestALateRunSkipsToTheColdEnd(t *testing.T) {
	model, random := must(ising.Glass(16, 1000)), rand.New(rand.NewPCG(1, 2))
	late := run{random: random, deadline: time.Now().Add(-time.Second)}
	state, _, err := late.anneal(t.Context(), model, newSchedule(t.Context(), model, random), 10_000)
	if err != nil {
		t.Fatal(err)
	}
	if sweeps := late.proposals / (256 * replicas); sweeps != 100 || energyOf(model, state) > -256 {
		t.Errorf("%d sweeps reach %v", sweeps, energyOf(model, state))
	}
}

// countdown is a context that ends at its nth look, so that a test can end it at every stage.
type countdown struct {
	context.Context
	looks *int
}

func (c countdown) Err() error {
	if *c.looks--; *c.looks < 0 {
		return context.Canceled
	}
	return nil
}

func TestARunCanBeCutOffAnywhere(t *testing.T) {
	model, random := must(ising.CubicGlass(4, 1000)), rand.New(rand.NewPCG(1, 2))
	temperatures := newSchedule(t.Context(), model, random)
	for allowed, left := 0, -1; left < 0; allowed++ {
		left = allowed
		one := run{resample: allowed%2 == 1, random: random}
		state, err := one.search(countdown{t.Context(), &left}, model, temperatures, firstSweeps)
		if err != nil || state.Check(model.Spins()) != nil {
			t.Fatalf("after %d looks: %v, %v", allowed, state, err)
		}
	}
}

func TestALongBuildIsAbandoned(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	release := make(chan struct{})
	defer close(release)
	built, err := unlessCancelled(ctx, must(ising.New(1_000_000, nil, nil, 0)), func() (*int, error) {
		cancel()
		<-release
		return new(1), nil
	})
	if built != nil || err == nil {
		t.Errorf("got %v, %v", built, err)
	}
}

func TestWorkIsTheSameOnAnyNumberOfThreadsAndWithAnyKernel(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for name, c := range map[string]struct {
		model     *ising.Model
		proposals int64
	}{
		"lattice": {must(ising.PlusMinusGlass(12, 1000)), 4e7},
		"dense":   {independentSets(300, 0.3, random), 3e6},
		"sparse":  {independentSets(300, 0.03, random), 8e6},
	} {
		solve := func(seed uint64, threads int, kernel isa.Set) Result {
			t.Setenv(isa.Variable, string(kernel))
			return must(Solve(t.Context(), c.model, Config{Proposals: c.proposals, Seed: seed, Threads: threads, Keep: 3}))
		}
		want := solve(1, 1, "")
		for threads, kernel := range map[int]isa.Set{2: "", 3: isa.Portable, 16: ""} {
			got := solve(1, threads, kernel)
			if got.FoundIn = want.FoundIn; !reflect.DeepEqual(got, want) {
				t.Errorf("%s: %d threads give %+v, and one gives %+v", name, threads, got, want)
			}
		}
		if reflect.DeepEqual(solve(2, 1, "").Kept, want.Kept) {
			t.Errorf("%s: another seed gives the same states of a degenerate model", name)
		}
	}
}

func TestAnEndedContextStillGivesAFullAnswer(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, model := range []*ising.Model{must(ising.SherringtonKirkpatrick(300, 1)), must(ising.SherringtonKirkpatrick(30, 1))} {
		got := must(Solve(ctx, model, Config{Time: time.Hour, Threads: 1, Keep: 5}))
		if len(got.Kept) != 5 || got.Optimal || got.Proposals != 0 || energyOf(model, got.State) >= 0 {
			t.Errorf("%v: %+v", model, got)
		}
	}
}

func TestADenseRunCanBeCutOffAnywhere(t *testing.T) {
	model, random := must(ising.SherringtonKirkpatrick(40, 1)), rand.New(rand.NewPCG(1, 2))
	for allowed, left := 0, -1; left < 0; allowed++ {
		left = allowed
		ctx := countdown{t.Context(), &left}
		all, err := methods(ctx, model, newSurvey(model), random)
		if (err != nil) != (allowed < model.Spins()) {
			t.Fatalf("after %d looks, of which the matrix takes one for each row: %v", allowed, err)
		}
		for _, m := range all {
			one := newRun(model, random)
			if err := m.search(ctx, one, m.shortest); err != nil || len(one.found.entries) != 1 {
				t.Fatalf("%s after %d looks: %v, %v", one.method, allowed, one.found, err)
			}
		}
	}
}
