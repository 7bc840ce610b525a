package notebook

import (
	"errors"
	"fmt"
	"math"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/stats"
)

// Compare is [stats.Compare] for two evaluations, seeded as the first was. They must be on the same
// instances. If one has only the [coolx.Problem.First] of the other's, those are compared.
func Compare(a, b *coolx.Evaluation) stats.Comparison { return Must(compare(a, b)) }

func compare(a, b *coolx.Evaluation) (stats.Comparison, error) {
	if a == nil || b == nil {
		return stats.Comparison{}, errors.New("a comparison needs two evaluations, and one is nil")
	}
	shared := min(len(a.Instances), len(b.Instances))
	first, second := coolx.Evaluation{Instances: a.Instances[:shared]}, coolx.Evaluation{Instances: b.Instances[:shared]}
	for i, p := range first.Instances {
		if q := second.Instances[i]; p.Name != q.Name || p.Spins != q.Spins || p.Solved != q.Solved || p.GroundEnergy != q.GroundEnergy {
			return stats.Comparison{}, fmt.Errorf("cannot compare %s with %s: they differ in instance %d", a.Problem, b.Problem, i)
		}
	}
	if first.Rates() == nil {
		return stats.Comparison{}, fmt.Errorf("cannot compare success rates on %s: no ground energy is known", a.Problem)
	}
	return stats.Compare(first.Rates(), second.Rates(), stats.Bootstrap{Seed: a.Seed})
}

// Verdict puts an interval into words: below if all of it lies below the mark, above if all of it lies
// above, and otherwise "too close to call". Unlike prose, it stays true when a reader changes a setting.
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
