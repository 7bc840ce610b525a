package coolx

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat"
)

// An untrained agent's means are nearly 0, so its draws are the noise.
func TestNoisePersistsOnLevelsAndKeepsItsSize(t *testing.T) {
	for absolute, want := range map[string][]float64{"true": {0.8, 0.8, 0.8, 0}, "false": {0, 0.8, 0.8, 0}} {
		config := tinyConfig("glass:4", "network", "compact", "control", "population", "observe", "chosen",
			"absolute", absolute, "persistence", "0.8", "exploration", "0.3", "batch", "2000", "steps", "3")
		batch := must(must(NewTrainer(config)).Collect(t.Context()))
		for part := range want {
			var draws [3][]float64
			for _, rollout := range batch {
				for step, transition := range rollout.Steps {
					draws[step] = append(draws[step], transition.Sample[part])
				}
			}
			for step := range draws {
				deviation, correlation := stat.StdDev(draws[step], nil), stat.Correlation(draws[0], draws[step], nil)
				if math.Abs(deviation-0.3) > 0.02 || math.Abs(correlation-math.Pow(want[part], float64(step))) > 0.07 {
					t.Errorf("absolute %s, part %d, step %d: σ is %.3f, and the correlation with step 0 is %.3f", absolute, part, step, deviation, correlation)
				}
			}
		}
	}
}

func TestOutputBecomesBeta(t *testing.T) {
	for _, c := range []struct {
		network, absolute string
		from, u, want     float64
	}{
		{"paper", "false", 3, 2, 4},
		{"compact", "false", 3, 2, 3 * math.E},
		{"paper", "true", 3, 2, math.E},
		{"compact", "true", 0, -2, 1 / math.E},
		{"compact", "true", 3, 1e9, 20},
	} {
		config := tinyConfig("glass:4", "network", c.network, "absolute", c.absolute, "action-scale", "0.5", "stretch", "false")
		if got := c.from + config.deltaBeta(c.u, Observation{Beta: c.from, MaxBeta: 20}); math.Abs(got-c.want) > 1e-12 {
			t.Errorf("%+v: β becomes %v", c, got)
		}
	}
}

func TestOnlyChangesOfLogBetaCannotLeaveZero(t *testing.T) {
	config := tinyConfig("glass:4", "network", "compact", "absolute", "true", "beta0", "0")
	if beta := tracesOf(t, config.Problem, must(Train(t.Context(), config)))[0].Beta; beta[0] != 0 || beta[1] < 0.1 {
		t.Errorf("β runs through %v", beta)
	}
	config.Actions.Absolute = false
	wantError(t, config.Check(), "beta0 is 0")
}
