package pathintegral_test

import (
	"context"
	"errors"
	"fmt"
	"hash/fnv"
	"math"
	"runtime"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/anneal/pathintegral"
	"github.com/coolx-project/cool/coolx/internal/isa"
	"github.com/coolx-project/cool/coolx/ising"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func advance(t testing.TB, run anneal.Run, legs ...anneal.Leg) {
	t.Helper()
	for _, leg := range legs {
		if err := run.Advance(t.Context(), leg); err != nil {
			t.Fatal(err)
		}
	}
}

// cooling takes the field to 0, from where slices hardly feel each other.
func cooling(model *ising.Model, slices, sweeps int) anneal.Leg {
	beta := float64(slices) / model.Scale()
	return anneal.Leg{From: anneal.Knobs{0.6 * beta, 2 * model.Scale()}, To: anneal.Knobs{1.5 * beta, 0}, Sweeps: sweeps}
}

// The hashes are the seed contract: a faster kernel must leave them alone.
func TestASeedGivesTheSameSpinsWithEveryKernel(t *testing.T) {
	for _, c := range []struct {
		model            *ising.Model
		slices, replicas int
		want             string
	}{
		{must(ising.Glass(8, 1)), 16, 64, "6f53962618ebd545"},
		{must(ising.Ferromagnet(5)), 2, 71, "7643dc50b61e540a"},
		{ising.WeakStrongClusters().Model, 256, 3, "cae0ec6930b9f756"},
		{must(ising.SherringtonKirkpatrick(45, 4)), 5, 64, "f018ca50f3442624"},
	} {
		for _, set := range isa.Supported() {
			t.Setenv(isa.Variable, string(set))
			paths, hash := must(pathintegral.Annealer{Slices: c.slices}.NewPaths(c.model, c.replicas)), fnv.New64a()
			advance(t, paths, cooling(c.model, c.slices, 3)) // Restart must leave no trace of this
			paths.Restart(7)
			for _, leg := range []anneal.Leg{{Sweeps: 1}, cooling(c.model, c.slices, 20)} {
				advance(t, paths, leg)
				fmt.Fprintf(hash, "%x %x %x", paths.Acceptance(), must(paths.Look(t.Context())), paths.Slices())
			}
			if got := fmt.Sprintf("%016x", hash.Sum64()); got != c.want {
				t.Errorf("%v, %s: the hash is %s, want %s", c.model, set, got, c.want)
			}
		}
	}
}

func TestOneSliceIsMetropolisInOrder(t *testing.T) {
	model := must(ising.Glass(6, 2))
	var looks []anneal.Snapshot
	for _, annealer := range []anneal.Annealer{pathintegral.Annealer{Slices: 1}, anneal.Metropolis{Order: anneal.InOrder}} {
		run := must(annealer.Prepare(model, 100))
		run.Restart(3)
		advance(t, run, cooling(model, 1, 30))
		looks = append(looks, must(run.Look(t.Context())))
	}
	if !slices.Equal(looks[0].Down, looks[1].Down) {
		t.Error("the spins differ")
	}
}

func TestReadoutChoosesItsSlice(t *testing.T) {
	model := must(ising.Glass(5, 3))
	for _, readout := range []pathintegral.Readout{pathintegral.Best, pathintegral.First} {
		paths := must(pathintegral.Annealer{Slices: 6, Readout: readout}.NewPaths(model, 70))
		advance(t, paths, anneal.Leg{To: anneal.Knobs{3, 3}, Sweeps: 5})
		look, all := must(paths.Look(t.Context())), paths.Slices()
		for path := range look.Replicas {
			want := must(model.Energy(all[0].State(path)))
			for _, slice := range all {
				if readout == pathintegral.Best {
					want = min(want, must(model.Energy(slice.State(path))))
				}
			}
			if got := must(model.Energy(look.State(path))); math.Abs(got-want) > 1e-9 {
				t.Fatalf("%s: path %d gives the energy %v, want %v", readout, path, got, want)
			}
		}
		if unused := look.Down[len(look.Down)-1] >> 6; unused != 0 {
			t.Errorf("%s: the unused bits are %b", readout, unused)
		}
	}
}

func TestBadInputIsNamed(t *testing.T) {
	glass := must(ising.Glass(100, 1))
	prepare := func(a pathintegral.Annealer, model *ising.Model, replicas int) error {
		_, err := a.Prepare(model, replicas)
		return err
	}
	paths := must(pathintegral.Annealer{}.NewPaths(frustrated, 1))
	for want, err := range map[string]error{
		"slices is 257":     prepare(pathintegral.Annealer{Slices: 257}, glass, 1),
		"slices is -1":      prepare(pathintegral.Annealer{Slices: -1}, glass, 1),
		`readout is "last"`: prepare(pathintegral.Annealer{Readout: "last"}, glass, 1),
		"no model":          prepare(pathintegral.Annealer{}, nil, 1),
		"replicas is 0":     prepare(pathintegral.Annealer{}, glass, 0),
		"8 GiB":             prepare(pathintegral.Annealer{Slices: 256}, glass, 4096),
		"sweeps is -1":      paths.Advance(t.Context(), anneal.Leg{Sweeps: -1}),
		"beta is NaN":       paths.Advance(t.Context(), anneal.Leg{To: anneal.Knobs{math.NaN()}, Sweeps: 1}),
		"field is -1":       paths.Advance(t.Context(), anneal.Leg{From: anneal.Knobs{1, -1}, Sweeps: 1}),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want one with %q", err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := paths.Advance(ctx, anneal.Leg{Sweeps: math.MaxInt}); !errors.Is(err, context.Canceled) {
		t.Errorf("after the context has ended, the error is %v", err)
	}
}

// Stored agents read the gauges, so formulas pin them: those of five free spins in slices that do not feel each other.
func TestGaugesOfFreeSpins(t *testing.T) {
	const beta = 0.5 // of a slice
	paths := must(pathintegral.Annealer{}.NewPaths(must(ising.New(5, nil, slices.Repeat([]float64{1}, 5), 0)), 1000))
	knobs := anneal.Knobs{16 * beta, 1e9}
	leg := anneal.Leg{From: knobs, To: knobs, Sweeps: 20}
	advance(t, paths, leg, leg)
	mean := math.Tanh(beta)
	acceptance, kinks, heat, lowHeat := 31.0/32*(1-mean), (1-mean*mean)/2, beta*beta*(1-mean*mean), 2*beta
	want := []float64{(math.Log(acceptance+1e-5) + 4) / 2, (math.Log(kinks+1e-4) + 3) / 2, (math.Log(heat+1e-3) + 2) / 2, math.Log(lowHeat+0.1) / 2}
	if got := paths.Gauges(); !floats.EqualApprox(got, want, 0.015) {
		t.Errorf("the gauges read %.3f, want %.3f", got, want)
	}
}

// BenchmarkSlices shows linear growth as a steady time and memory for a spin of a slice.
func BenchmarkSlices(b *testing.B) {
	const replicas, sweeps = 64, 50
	for _, model := range []*ising.Model{must(ising.Glass(16, 1)), must(ising.SherringtonKirkpatrick(100, 1))} {
		for _, slices := range []int{4, 16, 64, 256} {
			b.Run(fmt.Sprintf("bonds=%d/slices=%d", model.NumBonds(), slices), func(b *testing.B) {
				var before, after runtime.MemStats
				runtime.ReadMemStats(&before)
				paths := must(pathintegral.Annealer{Slices: slices}.NewPaths(model, replicas))
				runtime.ReadMemStats(&after)
				for b.Loop() {
					paths.Restart(1)
					advance(b, paths, cooling(model, slices, sweeps))
				}
				spins := float64(replicas * slices * model.Spins())
				b.ReportMetric(float64(b.Elapsed())/float64(b.N)/sweeps/spins, "ns/spin")
				b.ReportMetric(float64(after.TotalAlloc-before.TotalAlloc)/spins, "B/spin")
			})
		}
	}
}
