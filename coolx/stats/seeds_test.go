package stats

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

// A simulated recipe has a logit of success that adds the instance's ease, the recipe's merit on
// that instance, and a seed's luck, which acts on all instances at once.
func simulateSeeds(random *rand.Rand, seeds int, ease, merit []float64, luck float64) (rates [][]Rate) {
	const runs = 20
	for range seeds {
		shift, row := luck*random.NormFloat64(), make([]Rate, len(ease))
		for i := range row {
			p := 1 / (1 + math.Exp(-ease[i]-merit[i]-shift))
			for row[i].Trials = 0; row[i].Trials < runs; row[i].Trials++ {
				if random.Float64() < p {
					row[i].Successes++
				}
			}
		}
		rates = append(rates, row)
	}
	return rates
}

func TestVerdictsOverFiveSeeds(t *testing.T) {
	const trials, instances = 1000, 50
	for name, c := range map[string]struct{ luck, gain, taste, least, most float64 }{
		"equal recipes":                         {luck: 0.4, least: 0.02, most: 0.08},
		"2.5 standard deviations apart":         {luck: 0.4, gain: 1, least: 0.8, most: 1},
		"equal, but each suits other instances": {luck: 0.05, taste: 1, least: 0.02, most: 0.08},
	} {
		random, different := rand.New(rand.NewPCG(1, 2)), 0.0
		normals := func(mean, deviation float64) []float64 {
			values := make([]float64, instances)
			for i := range values {
				values[i] = mean + deviation*random.NormFloat64()
			}
			return values
		}
		for range trials {
			ease := normals(-0.5, 1)
			a, b := simulateSeeds(random, 5, ease, normals(c.gain, c.taste), c.luck), simulateSeeds(random, 5, ease, normals(0, c.taste), c.luck)
			got, err := CompareSeeds(a, b)
			if err != nil {
				t.Fatal(err)
			}
			if got.Difference.Low > 0 || c.gain == 0 && got.Difference.High < 0 {
				different += 1.0 / trials
			}
		}
		t.Logf("%s: called different in %.1f%%", name, 100*different)
		if different < c.least || different > c.most {
			t.Errorf("%s: want %g to %g", name, c.least, c.most)
		}
	}
}

// The values are those that R's t.test prints for its data set sleep.
func TestIntervalsOverSeedsMatchR(t *testing.T) {
	a := []float64{0.7, -1.6, -0.2, -1.2, -0.1, 3.4, 3.7, 0.8, 0, 2}
	b := []float64{1.9, 0.8, 1.1, 0.1, -0.1, 4.4, 5.5, 1.6, 4.6, 3.4}
	if got := Welch(a, b); math.Abs(got.Low+3.3654832) > 1e-6 || math.Abs(got.High-0.2054832) > 1e-6 {
		t.Errorf("Welch gives %#v", got)
	}
	if got := OverSeeds(a); math.Abs(got.Low+0.5297804) > 1e-6 || math.Abs(got.High-2.0297804) > 1e-6 {
		t.Errorf("OverSeeds gives %#v", got)
	}
}

func TestNoIntervalBelowThreeSeeds(t *testing.T) {
	good, bad := []Rate{{90, 100}, {80, 100}}, []Rate{{10, 100}, {20, 100}}
	for _, few := range [][][]Rate{{good}, {good, good}} {
		got, err := CompareSeeds(few, [][]Rate{bad, bad, bad})
		if err != nil || !math.IsNaN(got.Difference.Low) || !math.IsNaN(got.A.High) || !strings.Contains(got.String(), "0.7; no verdict") {
			t.Errorf("%d seeds give %v, %v", len(few), got, err)
		}
	}
}

func TestSeedsThatAgreeExactlyKeepTheCountingNoise(t *testing.T) {
	always, never := []Rate{{1, 1}}, []Rate{{0, 1}}
	got, err := CompareSeeds([][]Rate{always, always, always}, [][]Rate{never, never, never})
	if err != nil || got.Difference.Value != 1 || !(got.Difference.Low < 0.1) || !(got.A.Low < 0.3) || got.A.High != 1 {
		t.Errorf("three successes against three failures give %#v, %v", got, err)
	}
}

func TestCompareSeedsNamesFaultyCounts(t *testing.T) {
	good := [][]Rate{{{1, 2}}}
	for want, other := range map[string][][]Rate{
		"at least one seed": nil, "recipe B: row 1 has 0 instances": {{{1, 2}}, {}}, "3 successes in 2 trials": {{{3, 2}}},
	} {
		if _, err := CompareSeeds(good, other); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want one with %q", err, want)
		}
	}
}
