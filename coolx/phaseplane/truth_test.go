package phaseplane

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/anneal"
)

// So cold, a band of width 4 on a side of 8 cannot move, and neither can a ground state.
func TestTrueValueOfFrozenStatesIsTheirDiscountedEnergy(t *testing.T) {
	problem, _ := coolx.OpenProblem("ferro:8")
	config, err := coolx.NewConfig(problem, map[string]string{"replicas": "1", "steps": "5", "sweeps": "2", "beta0": "15", "gamma": "0.5"})
	if err != nil {
		t.Fatal(err)
	}
	trainer, err := coolx.NewTrainer(config)
	if err != nil {
		t.Fatal(err)
	}
	values, err := MeasureValues(t.Context(), problem, trainer.Agent(), ValueConfig{
		Episodes: 4, Steps: []int{1, 4}, Continuations: 2,
		Replace: func(episode int) (anneal.Snapshot, error) { return Bands(8, 4*(episode%2), 1, 1) },
	})
	if err != nil {
		t.Fatal(err)
	}
	for episode, want := range [][]float64{{2.0 / 8, 2}, {1.5 / 8, 1.5}} {
		if got := values.True.Traces[episode].Value; got[0] != want[0] || got[1] != want[1] || values.True.Points[episode][1][0].E != -want[1] {
			t.Errorf("episode %d is worth %v, want %v", episode, got, want)
		}
	}
	if _, truth := values.Explained(1); truth.Value != 1 {
		t.Errorf("the true value explains %v", truth)
	}
	if _, err := MeasureValues(t.Context(), problem, trainer.Agent(), ValueConfig{Episodes: 1, Steps: []int{5}, Continuations: 2}); err == nil {
		t.Error("a step beyond the episode is taken")
	}
}

// The reward is a + b + c with unit normals. The state fixes a and b, and the critic knows only a.
func TestExplainedSharesOfAKnownModel(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	values := Values{Learned: &Visits{}, True: &Visits{}, Continuations: 2}
	for range 20000 {
		a, b, c, d := random.NormFloat64(), random.NormFloat64(), random.NormFloat64(), random.NormFloat64()
		values.Learned.Traces = append(values.Learned.Traces, coolx.Trace{Value: []float64{a + 7}})
		values.True.Traces = append(values.True.Traces, coolx.Trace{Value: []float64{a + b + (c+d)/2}})
		values.Variance = append(values.Variance, []float64{(c - d) * (c - d) / 2})
	}
	if learned, truth := values.Explained(0); math.Abs(learned.Value-1.0/3) > 0.015 || math.Abs(truth.Value-2.0/3) > 0.015 {
		t.Errorf("the shares are %v and %v", learned, truth)
	}
}
