package stats

import (
	"math"
	"testing"
)

func TestCostToSolution(t *testing.T) {
	// Two episodes that fail one time in ten leave one chance in a hundred.
	if got := (Rate{900, 1000}).CostToSolution(3); math.Abs(got.Value-6) > 1e-9 || got.Low >= 6 || got.High <= 6 {
		t.Errorf("at p = 0.9 two episodes of 3 cost %v", got)
	}
	if got := (Rate{1000, 1000}).CostToSolution(3); got != (Bounded{3, 3, 3}) {
		t.Errorf("a sure method costs %v, not its one episode", got)
	}
	if got := (Rate{0, 10}).CostToSolution(3); !math.IsInf(got.Value, 1) || math.IsInf(got.Low, 1) {
		t.Errorf("a method that never succeeded costs %v", got)
	}
	if got := (Rate{}).CostToSolution(3); !math.IsNaN(got.Value) {
		t.Errorf("no trials gave %v", got)
	}
}

func TestTimesKeepsTheIntervalInOrder(t *testing.T) {
	b := Bounded{2, 1, 4}
	if up, down := b.Times(3), b.Times(-1); up != (Bounded{6, 3, 12}) || down != (Bounded{-2, -4, -1}) {
		t.Errorf("got %v and %v", up, down)
	}
}
