package stats

import (
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

func timeRatio(t *testing.T, a, b Timed) Bounded {
	t.Helper()
	ratio, err := TimeRatio(a, b, Bootstrap{Resamples: 300})
	if err != nil {
		t.Fatal(err)
	}
	return ratio
}

func timed(successes int, seconds ...float64) Timed { return Timed{[]Rate{{successes, 1000}}, seconds} }

// At p = 0.9, two episodes fail together 1% of the time, so n99 is 2.
func TestTimeRatioOfRoundNumbers(t *testing.T) {
	for _, c := range []struct {
		a, b Timed
		want float64
	}{
		{timed(900, 2, 4), timed(990, 4, 4), 2 * 3.0 / 4},
		{timed(999, 3, 3), timed(900, 1, 1), 3.0 / 2}, // no less than one episode
		{timed(1000, 3, 3), timed(900, 1, 1), 3.0 / 2},
		{timed(900, 1, 1), timed(1000, 3, 3), 2.0 / 3},
		{timed(900, 1, 1), timed(0, 1, 1), 0},
	} {
		if got := timeRatio(t, c.a, c.b); !(math.Abs(got.Value-c.want) < 1e-12) || !got.holds(got.Value) || got.Low == got.High {
			t.Errorf("%v over %v is %v, want %v within an interval", c.a, c.b, got, c.want)
		}
	}
}

func TestTimeRatioCancelsWhatSlowsBoth(t *testing.T) {
	if got := timeRatio(t, timed(1000, 1, 2, 5), timed(1000, 2, 4, 10)); got != (Bounded{0.5, 0.5, 0.5}) {
		t.Errorf("the ratio is %v, want exactly a half", got)
	}
}

func TestTimeRatioCoversTheTruthAndNoMore(t *testing.T) {
	const experiments, instances = 400, 60
	// Both sources of error must count, so each case has another in the lead.
	for name, jitter := range map[string]float64{"counts": 0.01, "both": 0.3, "timings": 0.9} {
		random := rand.New(rand.NewPCG(1, 2))
		truth := (3 / math.Log(1-0.6)) / (2 / math.Log(1-0.4))
		covered := 0
		for range experiments {
			var a, b Timed
			for range instances {
				ease := 0.4 * (random.Float64() - 0.5)
				a.Rates = append(a.Rates, simulate(random, 0.6+ease, 40))
				b.Rates = append(b.Rates, simulate(random, 0.4+ease, 40))
				load := 1 + random.Float64()
				a.Seconds = append(a.Seconds, 3*load*(1+jitter*(2*random.Float64()-1)))
				b.Seconds = append(b.Seconds, 2*load*(1+jitter*(2*random.Float64()-1)))
			}
			if timeRatio(t, a, b).holds(truth) {
				covered++
			}
		}
		if share := float64(covered) / experiments; share < 0.92 || share > 0.985 {
			t.Errorf("%s: the interval holds the true ratio in %v of the experiments, want about 0.95", name, share)
		}
	}
}

func TestTimeRatioRefusesBadTimings(t *testing.T) {
	for cause, a := range map[string]Timed{
		"3 and 2 timings": timed(1, 1, 1, 1), "is NaN": timed(1, 1, math.NaN()), "is -1": timed(1, 3, -1),
		"is 0": timed(1, 0, 0), "0 and 1 instances": {},
	} {
		if _, err := TimeRatio(a, timed(1, 1, 1), Bootstrap{}); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got the error %v, want one with %q", err, cause)
		}
	}
}
