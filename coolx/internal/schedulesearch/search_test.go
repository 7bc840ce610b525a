package schedulesearch

import (
	"math"
	"math/rand/v2"
	"testing"
	"time"

	"github.com/coolx-project/cool/coolx/ising"
	"github.com/coolx-project/cool/coolx/stats"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func newSearch(model *ising.Model, sweeps int) *Search {
	return New(model, Config{Sweeps: sweeps, Random: rand.New(rand.NewPCG(1, 2)), Progress: func(string) {}})
}

func TestDefaultRangeIsThatOfDwaveSamplers(t *testing.T) {
	model := must(ising.New(4, []ising.Bond{{I: 0, J: 1, Weight: 2}, {I: 1, J: 2, Weight: -0.5}}, []float64{0.5, 0, 3, 0}, 0))
	// From dwave.samplers.sa.sampler.default_beta_range, version 1.8.0.
	const wantHot, wantCold = 0.09902102579427789, 5.703782474656201
	course := Default(model)
	if hot, cold := course(0, 9), course(8, 9); math.Abs(hot-wantHot) > 1e-12 || math.Abs(cold-wantCold) > 1e-12 {
		t.Errorf("β runs from %v to %v", hot, cold)
	}
}

func TestVariationsByNothingChangeNothing(t *testing.T) {
	course := Along(func(done float64) float64 { return 1 + done })
	for i, vary := range variations {
		for _, sweeps := range []int{1, 2, 77} {
			for sweep := range sweeps {
				if got, want := vary(course, 0)(sweep, sweeps), course(sweep, sweeps); got != want {
					t.Errorf("variation %d has β = %v at sweep %d of %d, want %v", i, got, sweep, sweeps, want)
				}
			}
		}
		if vary(course, -1)(30, 77) == vary(course, 1)(30, 77) {
			t.Errorf("variation %d does nothing", i)
		}
	}
}

func TestLowestPointIsThatOfTheParabolaUnlessChanceExplainsIt(t *testing.T) {
	for _, c := range []struct{ vertex, variance, want float64 }{{0.3, 0, 0.3}, {-0.8, 0, -0.8}, {5, 0, 1}, {0.3, 4, 0}} {
		at := func(x float64) estimate { return estimate{7 + (x-c.vertex)*(x-c.vertex), c.variance} }
		if got := lowestPoint(at(-1), at(0), at(1)); math.Abs(got-c.want) > 1e-12 {
			t.Errorf("%+v: got %v", c, got)
		}
	}
}

func TestIntervalOfTheSweepsHoldsTheTruth95TimesInAHundred(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	noisy := func(length float64) estimate {
		const deviation = 0.03
		return estimate{math.Pow(length, -0.4) + deviation*random.NormFloat64(), deviation * deviation}
	}
	for _, truth := range []float64{1, 2.4, 5} {
		held := 0
		for range 1000 {
			if b := (energyCurve{1, 3, noisy(1), noisy(3)}).reaches(noisy(truth)); b.Low <= truth && truth <= b.High {
				held++
			}
		}
		if held < 930 || held > 975 {
			t.Errorf("%d of 1000 intervals hold a gain of %v", held, truth)
		}
	}
}

func TestIntervalIsOpenWhereTheDefaultNeverDrawsLevel(t *testing.T) {
	b := energyCurve{1, 3, estimate{5, 0}, estimate{5, 0}}.reaches(estimate{4, 0})
	if b.Low < 11 || b.Value != b.Low || !math.IsInf(b.High, 1) {
		t.Errorf("got %+v", b)
	}
}

func TestWorkRatioOfKnownRates(t *testing.T) {
	// Three reads at 0.1 succeed as often as one at 0.271.
	b := workRatio(stats.Rate{Successes: 1000, Trials: 10000}, stats.Rate{Successes: 2710, Trials: 10000})
	if math.Abs(b.Value-3) > 0.01 || math.Abs(b.Low-2.79) > 0.02 || math.Abs(b.High-3.23) > 0.02 {
		t.Errorf("got %+v", b)
	}
}

// To idle at β = 0 for half of the sweeps, and then follow the default, has a gain of one half.
func TestMeasureFindsAKnownGain(t *testing.T) {
	model := must(ising.PlusMinusGlass(24, 1000))
	hot, cold := DefaultRange(model)
	halfIdle := func(sweep, sweeps int) float64 {
		if sweep < sweeps/2 {
			return 0
		}
		return hot * math.Pow(cold/hot, done(sweep-sweeps/2, sweeps/2))
	}
	gain := must(newSearch(model, 100).Measure(t.Context(), halfIdle))
	if gain.Of != "sweeps" || gain.Sweeps != 100 || math.Abs(gain.Value-0.5) > 0.07 || gain.High > 0.7 {
		t.Errorf("got %+v", gain)
	}
}

func TestImproveMendsACourseThatIsTooCold(t *testing.T) {
	for _, side := range []int{10, 24} {
		model := must(ising.Glass(side, 1000))
		tooCold, boiling := Along(func(done float64) float64 { return 2.5 * math.Pow(4, done) }), Along(func(float64) float64 { return 1e-3 })
		before := must(newSearch(model, 200).Measure(t.Context(), tooCold))
		search := newSearch(model, 200)
		best, start, err := search.Improve(t.Context(), []Course{boiling, tooCold})
		if after := must(search.Measure(t.Context(), best)); err != nil || start != 1 || after.Low < 1.5*before.High {
			t.Errorf("side %d: from start %d the gain goes from %+v to %+v (%v)", side, start, before, after, err)
		}
	}
}

func TestPlansShortenTrialsThatWouldTakeTooLong(t *testing.T) {
	model := must(ising.Glass(45, 0))
	for _, sweeps := range []int{1, 500, 100_000} {
		p := newSearch(model, sweeps).plan(measureShare, 5, 32)
		if seconds := 5 * float64(p.sweeps*p.blocks) * SweepSeconds(model); seconds > 3 || p.sweeps < min(sweeps, 5000) || p.sweeps > sweeps {
			t.Errorf("for %d sweeps the plan is %+v, which takes %v s", sweeps, p, seconds)
		}
	}
}

func TestWithoutTimeForTellingTrialsNothingIsVaried(t *testing.T) {
	search := newSearch(must(ising.Glass(10, 1000)), 1000)
	search.config.Deadline = time.Now() // but the context goes on
	tooCold := Along(func(done float64) float64 { return 2.5 * math.Pow(4, done) })
	if best, _, err := search.Improve(t.Context(), []Course{tooCold}); err != nil || best(0, 1000) != 2.5 {
		t.Errorf("the first β is %v (%v)", best(0, 1000), err)
	}
}
