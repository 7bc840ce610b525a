package coolx

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"
)

func TestGaussianAgainstGonum(t *testing.T) {
	ours, theirs := Gaussian{0.3, 1.7}, distuv.Normal{Mu: 0.3, Sigma: 1.7}
	if math.Abs(ours.LogDensity(-2)-theirs.LogProb(-2)) > 1e-12 || math.Abs(ours.Entropy()-theirs.Entropy()) > 1e-12 {
		t.Errorf("ln π = %v and S = %v", ours.LogDensity(-2), ours.Entropy())
	}
}
