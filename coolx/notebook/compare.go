package notebook

import (
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/stats"
)

// Compare is [stats.Compare] for two evaluations, seeded as the first was. They must be on the same
// instances. If one has only the [coolx.Problem.First] of the other's, those are compared.
//
// For two agents the result is about those two. To compare their recipes, use [CompareRecipes].
func Compare(a, b *coolx.Evaluation) stats.Comparison { return Must(compare(a, b)) }

func compare(a, b *coolx.Evaluation) (stats.Comparison, error) {
	rates, err := sharedRates(a, b)
	if err != nil {
		return stats.Comparison{}, err
	}
	return stats.Compare(rates[0], rates[1], stats.Bootstrap{Seed: a.Seed})
}

// sharedRates returns the counts of each evaluation on the instances that all of them begin with.
func sharedRates(evaluations ...*coolx.Evaluation) (rates [][]stats.Rate, err error) {
	if slices.Contains(evaluations, nil) {
		return nil, errors.New("an evaluation to compare is nil")
	}
	first := evaluations[0]
	shared := len(first.Instances)
	for _, e := range evaluations {
		shared = min(shared, len(e.Instances))
	}
	for _, e := range evaluations {
		for i, p := range e.Instances[:shared] {
			if q := first.Instances[i]; p.Name != q.Name || p.Spins != q.Spins || p.Solved != q.Solved || p.GroundEnergy != q.GroundEnergy {
				return nil, fmt.Errorf("cannot compare %s with %s: they differ in instance %d", first.Problem, e.Problem, i)
			}
		}
		rates = append(rates, (&coolx.Evaluation{Instances: e.Instances[:shared]}).Rates())
	}
	if rates[0] == nil {
		return nil, fmt.Errorf("cannot compare success rates on %s: no ground energy is known", first.Problem)
	}
	return rates, nil
}

// Verdict puts an interval into words: below if all of it lies below the mark, above if all of it lies
// above, and otherwise "too close to call". Unlike prose, it stays true when a reader changes a setting.
// Without an interval, as from fewer than [stats.MinSeeds] seeds, it is "cannot be told".
//
//	notebook.Verdict(notebook.Compare(agent, rival).Difference, 0, "the rival wins", "the agent wins")
func Verdict(interval stats.Bounded, mark float64, below, above string) string {
	switch {
	case math.IsNaN(interval.Value) || !(interval.Low <= interval.High):
		return "cannot be told"
	case interval.High < mark:
		return below
	case interval.Low > mark:
		return above
	}
	return "too close to call"
}
