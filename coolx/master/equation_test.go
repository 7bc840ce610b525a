package master

import (
	"context"
	"encoding/csv"
	"errors"
	"flag"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/ising"
	"github.com/coolx-project/cool/coolx/stats"
)

var allRates = flag.Bool("all", false, "solve the equation for all 44 points of Fig. 3b, and not for 2")

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// An exactRate was computed apart from this package, on classes that were found by hand.
type exactRate struct{ first, last, ground float64 }

func exactRates() (rates []exactRate) {
	reader := csv.NewReader(strings.NewReader(string(must(os.ReadFile("testdata/wsc_exact.csv")))))
	reader.Comment = '#'
	for _, row := range must(reader.ReadAll())[1:] {
		number := func(column int) float64 { return must(strconv.ParseFloat(row[column], 64)) }
		rates = append(rates, exactRate{number(0), number(1), number(2)})
	}
	return rates
}

func TestWeakStrongClustersMatchTheExactRates(t *testing.T) {
	e := must(New(ising.WeakStrongClusters()))
	for i, want := range exactRates() {
		if i%23 != 0 && !*allRates {
			continue
		}
		if got := must(e.Ramp(t.Context(), e.Start(), want.first, want.last, 4000)).Ground(); math.Abs(got-want.ground) > 0.51e-6 {
			t.Errorf("%+v: got %.7f", want, got)
		}
	}
}

// The replicas of an episode share their sites, so the error comes from the scatter of the episodes.
func TestSamplerMatchesTheExactRates(t *testing.T) {
	const runs = 30
	clusters, problem, chiSquared, points := ising.WeakStrongClusters(), must(coolx.OpenProblem("wsc")), 0.0, 0
	for i, want := range exactRates() {
		if want.ground < 0.01 { // too few successes for a normal error
			continue
		}
		config := coolx.EvalConfig{Runs: runs, Traces: runs, Snapshots: true, Seed: uint64(i)}
		var shares []float64
		for _, trace := range must(coolx.Evaluate(t.Context(), problem, coolx.Linear(want.first, want.last), config)).Traces {
			final := trace.Energies[len(trace.Energies)-1]
			excited := slices.DeleteFunc(slices.Clone(final), clusters.IsGround)
			shares = append(shares, 1-float64(len(excited))/float64(len(final)))
		}
		got := stats.Mean(shares)
		z := (got.Mean - want.ground) / got.Error
		chiSquared, points = chiSquared+z*z, points+1
	}
	if t.Logf("χ² = %.1f on %d points", chiSquared, points); points != 25 || chiSquared > 52.6 { // the 99.9th percentile
		t.Error("the sampler is not the paper's dynamics")
	}
}

func TestModelWithoutSymmetryRelaxesToBoltzmann(t *testing.T) {
	const beta = 0.7
	bonds := []ising.Bond{{I: 0, J: 1, Weight: 0.3}, {I: 1, J: 2, Weight: -1.1}, {I: 2, J: 3, Weight: 0.8}, {I: 0, J: 2, Weight: 0.47}}
	model := must(ising.New(4, bonds, []float64{0.21, 0, -0.6, 0.05}, 3))
	var sum, mean, largest float64
	for _, energy := range must(allEnergies(model)) {
		weight := math.Exp(-beta * energy)
		sum, mean, largest = sum+weight, mean+weight*energy, max(largest, weight)
	}
	e := must(New(ising.Instance{Model: model}))
	end := must(e.Ramp(t.Context(), e.Start(), beta, beta, 500))
	if e.Classes() != 16 || math.Abs(end.Energy()-mean/sum) > 1e-10 || math.Abs(end.Ground()-largest/sum) > 1e-10 || math.Abs(e.Start().Energy()-3) > 1e-12 {
		t.Errorf("%d classes end at energy %v with %v in the ground state; want %v and %v", e.Classes(), end.Energy(), end.Ground(), mean/sum, largest/sum)
	}
}

func TestFaultsAreNamed(t *testing.T) {
	small := ising.Instance{Model: must(ising.Ferromagnet(2))}
	e, other := must(New(small)), must(New(small))
	failure := func(_ any, err error) error { return err }
	for want, err := range map[string]error{
		"no model":     failure(New(ising.Instance{})),
		"25 spins":     failure(New(ising.Instance{Model: must(ising.Ferromagnet(5))})),
		"the start":    failure(New(ising.Instance{Model: small.Model, Start: ising.State{1}})),
		"with Start":   failure(e.Ramp(t.Context(), other.Start(), 1, 2, 1)),
		"1 to NaN":     failure(e.Ramp(t.Context(), e.Start(), 1, math.NaN(), 1)),
		"sweeps is -1": failure(e.Ramp(t.Context(), e.Start(), 1, 2, -1)),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want one with %q", err, want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := e.Ramp(ctx, e.Start(), 1, 2, math.MaxInt); !errors.Is(err, context.Canceled) {
		t.Errorf("got the error %v", err)
	}
}
