package coolx

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"
)

var generalFeatures = withClock("length", "size", "age",
	"acceptance", "heat", "low heat", "agreement", "at the lowest", "changed", "renewed", "flipped")

// generalStatistics serve problems that freeze anywhere from β = 0.1 to 1000 in their own scale. So β
// is not among them: all are pure numbers that mean the same at every temperature, and most are logarithms.
func generalStatistics(r *Recipe, o Observation, earlier past) []float64 {
	spins := float64(o.Model.Spins())
	size, shrink := apparentSize(spins, float64(r.PPO.Large))
	var acceptance, heat, lowHeat, agreement, atLowest, changed, renewed, flipped float64
	if o.Step > o.Age { // the states before the first step say nothing of the problem
		energies := slices.Sorted(slices.Values(o.Energies))
		lowest := energies[0]
		acceptance = (math.Log(o.Acceptance+1e-5) + 4) / 2
		heat = (math.Log(o.Beta*o.Beta*stat.PopVariance(energies, nil)/spins+1e-3) + 2) / 2
		lowHeat = math.Log(shrink*o.Beta*(energies[len(energies)/4]-lowest)+0.1) / 2
		atLowest = 2 * replicasAt(lowest, energies).P()
		b := countBonds(o.Model, o.Spins, earlier.spins)
		agreement = math.Log((b.overlap + 0.02) / (1.02 - b.overlap))
		if earlier.spins.Down != nil {
			changed = (math.Log(b.changed+1e-4) + 3) / 2
			renewed = 4*b.changed/((1-b.overlap)/2+1e-4) - 2
			flipped = (math.Log(flippedShare(o.Spins, earlier.spins)+1e-4) + 2.5) / 2
		}
	}
	length := bounded(math.Log(float64(max(1, o.Sweeps))/50), 2.3)
	return append(clock(o), length, size, math.Log1p(float64(o.Age)),
		acceptance, heat, lowHeat, agreement, atLowest, changed, renewed, flipped)
}

// apparentSize returns the feature for size, and a factor on gaps between the replicas' energies.
// Beyond the sizes that it trains on, a network would only guess. But a large instance averages
// itself, and only those gaps still grow, as √N: with them shrunk, all large ones look alike.
func apparentSize(spins, large float64) (size, shrink float64) {
	if large == 0 {
		return bounded(math.Log(spins/100), 1.1), 1
	}
	seen := min(spins, large)
	return max(-1.1, math.Log(seen/100)), math.Sqrt(seen / spins)
}
