package coolx

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

var compactFeatures = withClock("ln β", "acceptance", "spread", "overlap", "at the lowest", "age")

// compactStatistics do not depend on the order of spins or replicas, the gauge or, in a scaled
// environment, the unit of energy. Each is shifted and stretched to be of order 1.
//
// An agent that chooses when to look is told only how far it has moved β: if it knew β, it could
// follow the best fixed schedule and would never need to look.
func compactStatistics(r *Recipe, o Observation, _ past) []float64 {
	const tiny = 1e-12
	logBeta := math.Log(max(o.Beta, tiny))
	if r.Env.Observe == Chosen {
		logBeta -= math.Log(max(o.StartBeta, tiny))
	}
	var acceptance, spread, overlap, atLowest float64
	if o.informed() {
		acceptance = math.Log(o.Acceptance+1e-4) + 3
		spread = 8*stat.PopStdDev(o.Energies, nil)/math.Sqrt(float64(o.Model.Spins())) - 2
		overlap = 4 * (o.Spins.LinkOverlap(o.Model) - 0.7)
		lowest := slices.Min(o.Energies)
		for _, energy := range o.Energies {
			if energy <= lowest+1e-7 {
				atLowest += 2 / float64(len(o.Energies))
			}
		}
	}
	return append(clock(o), 2*logBeta, acceptance, spread, overlap, atLowest, math.Log1p(float64(o.Age)))
}
