package wanglandau

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/ising"
	"github.com/coolx-project/cool/coolx/stats"
)

var large = flag.Bool("large", false, "compare with the sampler on a glass of side 10 and with all rounds, and not on one of side 6")

// everyEnergy counts the states at each energy, to nine decimals.
func everyEnergy(model *ising.Model) map[float64]float64 {
	counts, state := map[float64]float64{}, make(ising.State, model.Spins())
	for number := range 1 << len(state) {
		for i := range state {
			state[i] = 1 - 2*int8(number>>i&1)
		}
		counts[math.Round(1e9*must(model.Energy(state)))/1e9]++
	}
	return counts
}

// boltzmann sums over the states, and takes the entropy from the free energy.
func boltzmann(counts map[float64]float64, spins int, beta float64) Thermodynamics {
	var z, first, second float64
	for energy, count := range counts {
		weight := count * math.Exp(-beta*energy)
		z, first, second = z+weight, first+weight*energy, second+weight*energy*energy
	}
	n, mean := float64(spins), first/z
	return Thermodynamics{beta, mean / n, (math.Log(z) + beta*mean) / n, -math.Log(z) / beta / n, beta * beta * (second/z - mean*mean) / n}
}

func apart(a, b Thermodynamics) float64 {
	return max(math.Abs(a.Energy-b.Energy), math.Abs(a.Entropy-b.Entropy), math.Abs(a.FreeEnergy-b.FreeEnergy), math.Abs(a.SpecificHeat-b.SpecificHeat))
}

func threeSpins(coupling, field, offset float64) *ising.Model {
	return must(ising.New(3, []ising.Bond{{I: 0, J: 1, Weight: coupling}}, []float64{field, 0, 0}, offset))
}

func TestEveryLevelMatchesEnumeration(t *testing.T) {
	for name, c := range map[string]struct {
		model  *ising.Model
		rounds int
	}{
		"4 × 4 ±J glass":      {must(ising.PlusMinusGlass(4, 0)), 4},
		"decimals and offset": {threeSpins(0.3, -0.07, 100.5), 1},
		"no terms":            {threeSpins(0, 0, 2), 1},
	} {
		counts, got := everyEnergy(c.model), must(RunModel(t.Context(), c.model, ModelConfig{Rounds: c.rounds}))
		levels, worst := slices.Sorted(maps.Keys(counts)), 0.0
		if len(got.Bins) != len(levels) || got.BinWidth != 0 {
			t.Fatalf("%s: got %v, want the levels %v", name, got, levels)
		}
		for k, bin := range got.Bins {
			if worst = max(worst, math.Abs(math.Exp(bin.LnG)/counts[levels[k]]-1)); bin.E != levels[k] {
				t.Errorf("%s: a level is at %v, want %v", name, bin.E, levels[k])
			}
		}
		if t.Logf("%s: g is off by at most %.2f%%", name, 100*worst); !(worst < 0.03) {
			t.Fail()
		}
	}
}

func TestBinsOfAGaussianGlassMatchEnumerationWithinTheirErrors(t *testing.T) {
	model := must(ising.Glass(4, 0))
	counts, got := everyEnergy(model), must(RunModel(t.Context(), model, ModelConfig{Rounds: 4}))
	covered, chiSquared := 0.0, 0.0
	for _, bin := range got.Bins {
		want := 0.0
		for energy, count := range counts {
			if bin.Low <= energy && energy < bin.High {
				want += count
			}
		}
		covered, chiSquared = covered+want, chiSquared+math.Pow((bin.LnG-math.Log(want))/bin.Error, 2)/float64(len(got.Bins))
	}
	// An error from 8 walkers makes χ² 1.4 for each bin.
	if covered != 1<<16 || !(0.5 < chiSquared && chiSquared < 2.2) || got.LargestError() > 0.05 {
		t.Errorf("%v: the bins cover %v states, with χ² = %.2f for each", got, covered, chiSquared)
	}
	for _, beta := range []float64{-1, 0.3, 1, 3} {
		if want := boltzmann(counts, 16, beta); !(apart(got.At(beta), want) < 0.005) {
			t.Errorf("got %v\nwant %v", got.At(beta), want)
		}
	}
}

func TestMeanEnergyAgreesWithTheSampler(t *testing.T) {
	side, rounds := 6, 1
	if *large {
		side, rounds = 10, DefaultRounds
	}
	problem := must(coolx.OpenProblem(fmt.Sprint("glass:", side))).First(1)
	glass := must(problem.Instances())[0]
	spectrum := must(RunModel(t.Context(), glass.Model, ModelConfig{Rounds: rounds}))
	if t.Log(spectrum); spectrum.Bins[0].Low > glass.GroundEnergy {
		t.Errorf("the ground state at %v was not reached", glass.GroundEnergy)
	}
	for _, beta := range []float64{0.3, 0.7, 1.2} {
		const runs = 8
		var means []float64
		for _, trace := range must(coolx.Evaluate(t.Context(), problem, coolx.Linear(beta, beta), coolx.EvalConfig{Runs: runs, Traces: runs})).Traces {
			means = append(means, stats.Mean(trace.MeanEnergy[len(trace.MeanEnergy)/2:]).Mean)
		}
		got, want := spectrum.At(beta).Energy, stats.Mean(means)
		if t.Logf("β = %g: energy %.4f, and the sampler's is %v", beta, got, want); math.Abs(got-want.Mean) > 3*want.Error+0.001 {
			t.Fail()
		}
	}
}

func TestThermodynamicsOfAnExactSpectrum(t *testing.T) {
	spectrum, counts := enumerate(3).Spectrum(), everyEnergy(must(ising.Ferromagnet(3)))
	for _, beta := range []float64{-2, 0.01, 0.44, 2} {
		if want := boltzmann(counts, 9, beta); !(apart(spectrum.At(beta), want) < 1e-10) {
			t.Errorf("got %v\nwant %v", spectrum.At(beta), want)
		}
	}
	for _, beta := range []float64{1e300, math.Inf(1)} {
		if got := spectrum.At(beta); !(apart(got, Thermodynamics{beta, -2, math.Ln2 / 9, -2, 0}) < 1e-12) {
			t.Errorf("got %v", got)
		}
	}
	if hot := spectrum.At(0); math.Abs(hot.Entropy-math.Ln2) > 1e-12 || !math.IsInf(hot.FreeEnergy, -1) {
		t.Errorf("got %v", hot)
	}
}

func TestResumedModelEqualsAnUnbrokenRunOnOtherThreads(t *testing.T) {
	model := threeSpins(math.Pi, 1, 0)
	ctx, cancel := context.WithCancel(t.Context())
	config := ModelConfig{Rounds: 2, Threads: 3, Checkpoint: filepath.Join(t.TempDir(), "checkpoint"), Progress: func(Progress) { cancel() }}
	if _, err := RunModel(ctx, model, config); !errors.Is(err, context.Canceled) {
		t.Fatalf("the interrupted run gave %v", err)
	}
	want := must(RunModel(t.Context(), model, ModelConfig{Rounds: 2, Threads: 1}))
	if got := must(RunModel(t.Context(), model, config)); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", *got, *want)
	}
	failure := func(_ any, err error) error { return err }
	for text, err := range map[string]error{
		"another model":     failure(RunModel(t.Context(), threeSpins(math.Pi, -1, 0), config)),
		"for seed 0, not 1": failure(RunModel(t.Context(), model, ModelConfig{Seed: 1, Checkpoint: config.Checkpoint})),
		"another kind":      failure(Run(t.Context(), Config{Side: 2, Checkpoint: config.Checkpoint})),
		"no model":          failure(RunModel(t.Context(), nil, config)),
		"at least 0.00013":  failure(RunModel(t.Context(), model, ModelConfig{BinWidth: 1e-9})),
		"bin is NaN":        failure(RunModel(t.Context(), model, ModelConfig{BinWidth: math.NaN()})),
	} {
		if err == nil || !strings.Contains(err.Error(), text) {
			t.Errorf("got the error %v, want one with %q", err, text)
		}
	}

	path := filepath.Join(t.TempDir(), "g.csv")
	must(0, want.Save(path))
	if got := must(LoadSpectrum(path)); got.Spins != 3 || math.Abs(got.BinWidth-want.BinWidth) > 1e-12 || !(apart(got.At(1), want.At(1)) < 1e-5) {
		t.Errorf("saved %v, loaded %v", want, got)
	}
}

func TestBrokenSpectrumIsRefused(t *testing.T) {
	path := filepath.Join(t.TempDir(), "g.csv")
	for rows, want := range map[string]string{"": "adds up to", "1,0.5,0,1,1\n": "adds up to", "1,0,0,1,1\n1,0,0,1,1\n": "line 3", "1,x,0,1,1\n": "line 2", "1,0\n": "line 2"} {
		must(0, os.WriteFile(path, []byte(spectrumHeader+"\n"+rows), 0o666))
		if _, err := LoadSpectrum(path); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got the error %v, want one with %q", rows, err, want)
		}
	}
}

func TestEveryEnergyHasABin(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		unit := rapid.SampledFrom([]float64{1, 0.1, 1.0 / 3, 1e-30, 7e20}).Draw(t, "unit")
		number := rapid.OneOf(rapid.Map(rapid.IntRange(-300, 300), func(n int) float64 { return float64(n) }), rapid.Float64Range(-9, 9))
		terms := rapid.SliceOfN(number, 3, 3).Draw(t, "terms")
		model := must(ising.New(2, []ising.Bond{{I: 0, J: 1, Weight: unit * terms[0]}}, []float64{unit * terms[1], unit * terms[2]}, 0))
		b := must(newBinning(model, 0))
		for _, state := range []ising.State{{1, 1}, {1, -1}, {-1, 1}, {-1, -1}} {
			place := (must(model.Energy(state)) - b.low) / b.width
			if !(place >= 0 && int(place) < b.bins) || b.bins > maxBins || b.exact && math.Abs(math.Mod(place, 1)-0.5) > 1e-6 {
				t.Fatalf("%v lies at %v of %+v", state, place, b)
			}
		}
	})
}
