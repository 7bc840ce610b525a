package solver

import "testing"

// spend plays a budget out on methods that reach an energy at a cost, and returns their longest rounds.
func spend(methods []*method, energies ...func(cost float64) float64) (longest []float64, left float64) {
	const costPerSweep = 1e-7
	longest = make([]float64, len(methods))
	for left = 1; left > 0; {
		chosen, length := portfolio{methods: methods}.next(left)
		cost := costPerSweep * float64(length)
		for k, m := range methods {
			if m == chosen {
				m.record(length, outcome{energies[k](cost), cost})
				longest[k] = max(longest[k], cost)
			}
		}
		left -= cost
	}
	return longest, left
}

func TestRoundsGrowAndThenFillTheBudget(t *testing.T) {
	longest, left := spend([]*method{{shortest: 32, growth: 2}}, func(cost float64) float64 { return -cost })
	if longest[0] < 0.4 || left < -1e-5 {
		t.Errorf("the longest round takes %v of the budget, and %v is left", longest[0], left)
	}
}

func TestTheBudgetGoesToTheMethodThatWinsInTheEnd(t *testing.T) {
	sprinter, stayer := &method{shortest: 32, growth: 2}, &method{shortest: 32, growth: 2}
	spend([]*method{sprinter, stayer}, func(float64) float64 { return -1 }, func(cost float64) float64 { return -1e4 * cost })
	if stayer.spent < 0.85 || sprinter.spent < 0.01 {
		t.Errorf("the method that is ahead at first gets %v, and the other %v", sprinter.spent, stayer.spent)
	}
}
