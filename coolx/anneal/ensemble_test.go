package anneal_test

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat"
	"pgregory.net/rapid"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/internal/isa"
	"github.com/coolx-project/cool/coolx/ising"
)

func TestAnyNumberOfReplicasAgreesWithTheModel(t *testing.T) {
	models := []*ising.Model{must(ising.Glass(9, 1)), ising.WeakStrongClusters().Model, must(ising.New(1, nil, []float64{2}, 3))}
	property := rapid.Custom(func(t *rapid.T) bool {
		model := rapid.SampledFrom(models).Draw(t, "model")
		config := anneal.Config{Replicas: rapid.IntRange(1, 200).Draw(t, "replicas"), Seed: rapid.Uint64().Draw(t, "seed")}
		e := must(anneal.NewEnsemble(model, config))
		if acceptance := must(e.Sweep(context.Background(), 0, 1)); acceptance != 1 {
			t.Fatalf("%d replicas accept %v of the flips at β = 0", config.Replicas, acceptance)
		}
		must(e.Ramp(context.Background(), 0.1, 1, 3))
		e.SwapClusters()
		energies, snapshot := e.Energies(), e.Snapshot()
		for replica := range config.Replicas {
			state := e.State(replica)
			if math.Abs(energies[replica]-must(model.Energy(state))) > 1e-9 || !slices.Equal(state, snapshot.State(replica)) {
				t.Fatalf("replica %d of %d has a wrong energy or snapshot", replica, config.Replicas)
			}
		}
		return len(energies) == config.Replicas && e.State(config.Replicas) == nil && snapshot.State(-1) == nil
	})
	for seed := range 60 {
		if !property.Example(seed) {
			t.Errorf("seed %d: the ensemble has replicas beyond its number", seed)
		}
	}
}

func TestRestartEqualsANewEnsemble(t *testing.T) {
	model := must(ising.Glass(5, 1))
	used := must(anneal.NewEnsemble(model, anneal.Config{Replicas: 70, Biased: true}))
	must(used.Ramp(t.Context(), 0, 2, 5))
	used.Restart(9)
	fresh := must(anneal.NewEnsemble(model, anneal.Config{Replicas: 70, Biased: true, Seed: 9}))
	if must(used.Sweep(t.Context(), 2, 5)) != must(fresh.Sweep(t.Context(), 2, 5)) || !slices.Equal(used.Snapshot().Down, fresh.Snapshot().Down) {
		t.Error("the restarted ensemble remembers its past")
	}
}

func TestStartsHaveTheRightSpreadOfMagnetisation(t *testing.T) {
	const spins = 100.0
	// A uniform chance of spin up adds the variance of a uniform magnetisation, 1/3.
	for biased, want := range map[bool]float64{false: 1 / spins, true: 1.0/3 + 2/(3*spins)} {
		e := must(anneal.NewEnsemble(must(ising.Ferromagnet(10)), anneal.Config{Replicas: 6400, Biased: biased}))
		var m []float64
		for replica := range e.Replicas() {
			m = append(m, float64(e.State(replica).Magnetisation())/spins)
		}
		if got := stat.MomentAbout(2, m, 0, nil); math.Abs(got/want-1) > 0.07 {
			t.Errorf("biased %v: the mean square magnetisation is %.4f, want %.4f", biased, got, want)
		}
	}
}

func TestLinkOverlapIsTheMeanOverPairs(t *testing.T) {
	model := smallModels()["lattice"]
	e := must(anneal.NewEnsemble(model, anneal.Config{Replicas: 70}))
	must(e.Sweep(t.Context(), 2, 20))
	var products []float64
	for r := range e.Replicas() {
		for other := range r {
			a, b := e.State(r), e.State(other)
			for bond := range model.Bonds() {
				products = append(products, float64(a[bond.I]*a[bond.J]*b[bond.I]*b[bond.J]))
			}
			for i := range a {
				products = append(products, float64(a[i]*b[i]))
			}
		}
	}
	if got, want := e.Snapshot().LinkOverlap(model), stat.Mean(products, nil); math.Abs(got-want) > 1e-12 {
		t.Errorf("the link overlap is %v, want %v", got, want)
	}
}

func TestNoSweepsLeaveTheSpinsAlone(t *testing.T) {
	e := must(anneal.NewEnsemble(must(ising.Glass(4, 1)), anneal.Config{Replicas: 8}))
	before := e.Snapshot().Down
	if must(e.Sweep(t.Context(), 1, 0)) != 0 || must(e.Ramp(t.Context(), 1, 2, 0)) != 0 {
		t.Error("the acceptance is not 0")
	}
	if !slices.Equal(e.Snapshot().Down, before) {
		t.Error("the spins have changed")
	}
	if acceptance := must(e.Temper(t.Context(), anneal.Ladder{Hot: 1, Cold: 2}, 0)); acceptance != 0 {
		t.Errorf("an exchange without sweeps has the acceptance %v", acceptance)
	}
}

func TestASweepDoesNotAllocate(t *testing.T) {
	ctx := t.Context()
	for _, set := range isa.Supported() {
		t.Setenv(isa.Variable, string(set))
		for name, model := range smallModels() {
			for _, order := range []anneal.Order{anneal.RandomSites, anneal.InOrder} {
				e := must(anneal.NewEnsemble(model, anneal.Config{Replicas: 128, Order: order}))
				allocations := testing.AllocsPerRun(5, func() {
					must(e.Ramp(ctx, 0.1, 2, 50))
					must(e.Temper(ctx, anneal.Ladder{Hot: 0.1, Cold: 2, Clusters: true}, 2))
				})
				if allocations != 0 {
					t.Errorf("%s, %s, %s: %v allocations", set, name, order, allocations)
				}
			}
		}
	}
}

func TestBadInputIsNamedAndChangesNothing(t *testing.T) {
	model, ctx, nan := must(ising.Glass(4, 1)), t.Context(), math.NaN()
	e, odd := must(anneal.NewEnsemble(model, anneal.Config{Replicas: 64})), must(anneal.NewEnsemble(model, anneal.Config{Replicas: 7}))
	before, ladder := e.Snapshot(), anneal.Ladder{Hot: 1, Cold: 2}
	ended, cancel := context.WithCancel(ctx)
	cancel()
	for _, c := range []struct {
		err  error
		want string
	}{
		{failure(anneal.NewEnsemble(nil, anneal.Config{Replicas: 1})), "no model"},
		{failure(anneal.NewEnsemble(model, anneal.Config{})), "replicas is 0"},
		{failure(anneal.NewEnsemble(model, anneal.Config{Replicas: anneal.MaxReplicas + 1})), "replicas is"},
		{failure(anneal.NewEnsemble(must(ising.Ferromagnet(100)), anneal.Config{Replicas: anneal.MaxReplicas})), "GiB"},
		{failure(anneal.NewEnsemble(model, anneal.Config{Replicas: 1, Order: "spiral"})), `"spiral"`},
		{failure(anneal.NewEnsemble(model, anneal.Config{Replicas: 1, Start: ising.State{1}})), "start"},
		{failure(e.Sweep(ctx, nan, 1)), "β is NaN"},
		{failure(e.Sweep(ctx, 1, -1)), "sweeps is -1"},
		{failure(e.Ramp(ctx, 1, -1, 1)), "β is -1"},
		{failure(e.Ramp(ctx, math.Inf(1), 1, 1)), "β is +Inf"},
		{failure(e.Sweep(ended, 1, 1)), "canceled"},
		{e.Resample(nan), "resampling strength is NaN"},
		{e.Resample(-1), "resampling strength is -1"},
		{failure(e.Temper(ctx, anneal.Ladder{Cold: 1}, 1)), "hot β"},
		{failure(e.Temper(ctx, anneal.Ladder{Hot: 2, Cold: 1}, 1)), "hot β"},
		{failure(e.Temper(ctx, ladder, -1)), "sweeps is -1"},
		{failure(odd.Temper(ctx, ladder, 1)), "not 7"},
	} {
		if c.err == nil || !strings.Contains(c.err.Error(), c.want) {
			t.Errorf("the error is %v, want one with %q", c.err, c.want)
		}
	}
	if !slices.Equal(before.Down, e.Snapshot().Down) {
		t.Error("a refused call moved spins")
	}
	t.Setenv(isa.Variable, "abacus")
	for _, err := range []error{failure(anneal.Kernel()), failure(anneal.NewEnsemble(model, anneal.Config{Replicas: 1}))} {
		if err == nil || !strings.Contains(err.Error(), isa.Variable) {
			t.Errorf("an unknown kernel gives the error %v", err)
		}
	}
}

func TestAnExtremeBetaOnlyDescends(t *testing.T) {
	for name, model := range smallModels() {
		for _, beta := range []float64{1e6, 1e19, math.MaxFloat64} {
			e := must(anneal.NewEnsemble(model, anneal.Config{Replicas: 64}))
			before := e.Energies()
			acceptance := must(e.Sweep(t.Context(), beta, 3))
			for replica, energy := range e.Energies() {
				if acceptance == 0 || energy > before[replica]+1e-12 {
					t.Fatalf("%s at β = %g: acceptance %v, energy from %v to %v", name, beta, acceptance, before[replica], energy)
				}
			}
		}
	}
}

func failure[T any](_ T, err error) error { return err }
