package stats

import (
	"math"
	"slices"
	"testing"
)

func TestWorkRatioIsAGeometricMeanOfFamilies(t *testing.T) {
	family := func(p float64, instances int) []Rate {
		return slices.Repeat([]Rate{{Successes: int(p * 1e8), Trials: 1e8}}, instances)
	}
	// Failing with 1/2 takes twice the anneals of failing with 1/4, and 3 times those of 1/8.
	ratio, err := WorkRatio([][]Rate{family(0.5, 2), family(0.5, 9)}, [][]Rate{family(0.75, 2), family(0.875, 9)})
	if err != nil || math.Abs(ratio.Value-math.Sqrt(6)) > 1e-6 || ratio.High-ratio.Low > 1e-6 {
		t.Errorf("got %v and %v", ratio, err)
	}
}
