package engine

import (
	"math"
	"slices"
	"testing"

	"github.com/coolx-project/cool/coolx/internal/isa"
	"github.com/coolx-project/cool/coolx/network"
)

func TestEveryKernelLearnsTheSameWeights(t *testing.T) {
	forEachNetwork(t, func(t *testing.T, config network.Config, shape network.Shape) {
		learn := func(set isa.Set) (start, learnt []float32) {
			t.Setenv(isa.Variable, string(set))
			tr := newTrial(config, shape, 2, 3)
			start, adam := slices.Clone(tr.weights), tr.NewAdam()
			for range 2 {
				_, gradient := tr.run(1)
				must(0, tr.Descend(tr.weights, gradient, &adam, Descent{Rate: 0.01}))
			}
			return start, tr.weights
		}
		start, want := learn(isa.Portable)
		if slices.Equal(start, want) || slices.ContainsFunc(want, func(w float32) bool { return !(math.Abs(float64(w)) < 100) }) {
			t.Fatal("the weights did not move, or ran away")
		}
		for _, set := range isa.Supported() {
			if set == isa.Portable {
				continue
			}
			if _, got := learn(set); !slices.Equal(got, want) {
				t.Errorf("%s learns other weights than portable Go", set)
			}
		}
	})
}
