package stats

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

// madeUpLengths succeed with −ln(1 − p) = x² / (1 + x²) / 2 at x = time / scale. The time to solution
// is then least at x = 1, where it is 4 ln 100 × scale. Instances scatter about that scale.
func madeUpLengths(random *rand.Rand, scale float64, times ...float64) (lengths []Length) {
	const instances, runs = 41, 200
	lengths = make([]Length, len(times))
	for range instances {
		own := scale * math.Exp(0.2*random.NormFloat64())
		for i, time := range times {
			x, rate := time/own, Rate{Trials: runs}
			p := -math.Expm1(-x * x / (1 + x*x) / 2)
			for range runs {
				if random.Float64() < p {
					rate.Successes++
				}
			}
			lengths[i] = Length{time, append(lengths[i].Rates, rate)}
		}
	}
	return lengths
}

func TestBestLengthFindsTheOptimumOrWarns(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	got, err := BestLength(madeUpLengths(random, 10, 3, 10, 30), Bootstrap{Resamples: 300})
	if want := 40 * math.Log(100); err != nil || got.Index != 1 || got.Warning != "" || got.Median.Low > want || got.Median.High < want {
		t.Errorf("got %v at length %d, want %g: %v", got, got.Index, want, err)
	}
	for want, times := range map[string][]float64{
		"shortest tried": {20, 60}, "longest tried": {2, 5}, "only one": {10}, "lower bound": {0.01, 0.02},
		"shortest that solves": {0.001, 10, 100}, // the prior alone would make the first look best
	} {
		if got, err := BestLength(madeUpLengths(random, 10, times...), Bootstrap{Resamples: 100}); !strings.Contains(got.String(), want) {
			t.Errorf("the lengths %v give %v, %v", times, got, err)
		}
	}
}

func TestScalingIntervalCoversTheTrueExponent(t *testing.T) {
	const trials, exponent = 40, 0.3
	random, sizes, covered := rand.New(rand.NewPCG(2, 2)), []float64{4, 8, 12}, 0
	for trial := range uint64(trials) {
		var lengths [][]Length
		for _, size := range sizes {
			scale := math.Exp(exponent * size)
			lengths = append(lengths, madeUpLengths(random, scale, scale/3, scale, 3*scale))
		}
		fit, err := FitScaling(sizes, lengths, Bootstrap{Resamples: 100, Seed: trial})
		if err != nil || fit.Warnings != nil || fit.Exponent.High-fit.Exponent.Low > 0.08 || math.Abs(fit.At(8)/fit.Optima[1].Median.Value-1) > 0.15 {
			t.Fatalf("got %v, %v", fit, err)
		}
		if fit.Exponent.Low < exponent && exponent < fit.Exponent.High {
			covered++
		}
	}
	if covered < 35 {
		t.Errorf("%d of %d intervals cover the exponent", covered, trials)
	}
}

func TestFitScalingNamesFaultsAndWarns(t *testing.T) {
	one := []Length{{1, []Rate{{1, 2}}}}
	if fit, _ := FitScaling([]float64{4, 8}, [][]Length{one, one}, Bootstrap{Resamples: 10}); !strings.Contains(fit.String(), "warning: at size 8 only one") {
		t.Errorf("got %v", fit)
	}
	for want, c := range map[string]struct {
		size    float64
		lengths []Length
	}{
		"different, finite sizes": {4, one},
		"[4 NaN]":                 {math.NaN(), one},
		"size 8: there are no":    {8, nil},
		"short to long":           {8, []Length{{2, one[0].Rates}, one[0]}},
		"not on the same ones":    {8, []Length{one[0], {2, []Rate{{1, 2}, {1, 2}}}}},
	} {
		if _, err := FitScaling([]float64{4, c.size}, [][]Length{one, c.lengths}, Bootstrap{Resamples: 10}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want one with %q", err, want)
		}
	}
}
