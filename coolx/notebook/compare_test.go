package notebook

import (
	"math"
	"strings"
	"testing"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/stats"
)

// counted returns an evaluation with so many successes in ten episodes on each instance.
func counted(successes ...int) *coolx.Evaluation {
	e := &coolx.Evaluation{Problem: "made up"}
	for i, n := range successes {
		e.Instances = append(e.Instances, coolx.InstanceResult{Solved: true, GroundEnergy: float64(-i), Successes: n, Energies: make([]float64, 10)})
	}
	return e
}

func TestComparePairsTheSharedInstances(t *testing.T) {
	if got := Compare(counted(9, 7, 0), counted(2, 4)).Difference; math.Abs(got.Value-0.5) > 1e-12 {
		t.Errorf("16 against 6 of 20 differ by %v", got)
	}
	other, unsolved := counted(1, 1), counted(0)
	other.Instances[1].GroundEnergy = 5
	unsolved.Instances[0].Solved = false
	for want, pair := range map[string][2]*coolx.Evaluation{
		"differ in instance 1": {counted(1, 1), other}, "no ground energy": {unsolved, unsolved}, "nil": {other, nil},
	} {
		if _, err := compare(pair[0], pair[1]); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want one with %q", err, want)
		}
	}
}

func TestVerdictGoesByTheWholeInterval(t *testing.T) {
	for interval, want := range map[stats.Bounded]string{
		{Value: 0.8, Low: 0.7, High: 0.9}:                 "less",
		{Value: 0.8, Low: 0.7, High: 1}:                   "too close to call",
		{Value: 1.2, Low: 0.9, High: 1.5}:                 "too close to call",
		{Value: math.Inf(1), Low: 1.1, High: math.Inf(1)}: "more",
		{Value: math.NaN(), Low: 2, High: 3}:              "cannot be told",
		{Value: 2, Low: math.NaN(), High: math.NaN()}:     "cannot be told",
	} {
		if got := Verdict(interval, 1, "less", "more"); got != want {
			t.Errorf("%v is %q, want %q", interval, got, want)
		}
	}
}
