package coolx

import (
	"math"
	"math/bits"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/ising"
)

var invariantFeatures = withClock("agreement", "frozen", "changed", "renewed", "flipped", "age")

// invariantStatistics keep to the paper's rules: they read the time, the spins and which pairs are
// bonds, and nothing else. They do not depend on the gauge, the order of the replicas or the size.
// The earlier look is the zero Snapshot if there is none. Each is shifted and stretched to be of order 1.
func invariantStatistics(o Observation, earlier anneal.Snapshot) []float64 {
	var agreement, frozen, changed, renewed, flipped float64
	if o.informed() {
		b := countBonds(o.Model, o.Spins, earlier)
		agreement = math.Log((b.overlap + 0.02) / (1.02 - b.overlap))
		frozen = 4*b.frozen - 1.5
		if earlier.Down != nil {
			changed = math.Log(b.changed+1e-3) + 2.5
			// Replicas that forget their past change (1 − overlap)/2 of their bonds, and frozen ones none.
			renewed = 4*b.changed/((1-b.overlap)/2+1e-3) - 2.5
			flipped = math.Log(flippedShare(o.Spins, earlier)+1e-3) + 2
		}
	}
	return append(clock(o), agreement, frozen, changed, renewed, flipped, math.Log1p(float64(o.Age)))
}

// bondCounts are means over the bonds. A bond's value in a replica is s_i s_j.
type bondCounts struct {
	overlap float64 // of two different replicas; the temperature shows first here, at fourth order in the spins
	frozen  float64 // the share of bonds on which 95% of the replicas agree
	changed float64 // the share of values that differ from the earlier look
}

func countBonds(model *ising.Model, now, earlier anneal.Snapshot) bondCounts {
	var squares, frozen, changed int
	for i := range now.Spins {
		neighbours, _ := model.Neighbours(i)
		for _, neighbour := range neighbours {
			j := int(neighbour)
			if j < i {
				continue
			}
			sum := now.Replicas
			for block := 0; block < len(now.Down); block += now.Spins {
				opposed := now.Down[block+i] ^ now.Down[block+j]
				sum -= 2 * bits.OnesCount64(opposed)
				if earlier.Down != nil {
					changed += bits.OnesCount64(opposed ^ earlier.Down[block+i] ^ earlier.Down[block+j])
				}
			}
			squares += sum * sum
			if 10*max(sum, -sum) >= 9*now.Replicas {
				frozen++
			}
		}
	}
	bonds, replicas := float64(max(1, model.NumBonds())), float64(now.Replicas)
	return bondCounts{
		overlap: max(0, (float64(squares)/bonds-replicas)/max(1, replicas*(replicas-1))),
		frozen:  float64(frozen) / bonds,
		changed: float64(changed) / bonds / replicas,
	}
}

func flippedShare(now, earlier anneal.Snapshot) float64 {
	flipped := 0
	for i, down := range now.Down {
		flipped += bits.OnesCount64(down ^ earlier.Down[i])
	}
	return float64(flipped) / float64(now.Spins*now.Replicas)
}
