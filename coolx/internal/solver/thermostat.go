package solver

import (
	"math"
	"math/rand/v2"
)

// A thermostat steers the temperature so that an ever smaller share of the moves goes uphill. No
// coefficient could tell it the scale, which is that of the costs left where all penalties cancel.
type thermostat struct {
	moves       int // of the whole anneal
	temperature float64
	cooling     float64 // the factor for each move uphill
	samples     int
}

// aim prepares for a batch of moves, when a share of the anneal is done. It warms by as much as the
// wanted number of moves uphill will cool.
func (t *thermostat) aim(done float64, batch int) {
	const firstShare = 0.05
	const lastShare = 0.002
	const agility = 100.0 // the factors of e by which the temperature can rise in one anneal
	wanted := firstShare * math.Pow(lastShare/firstShare, done)
	gain := min(agility/(wanted*float64(t.moves)), 0.1)
	t.temperature *= math.Exp(gain * wanted * float64(batch))
	t.cooling = math.Exp(-gain)
}

// accepts is Metropolis's rule. The first few rises are refused, and the least becomes the temperature.
func (t *thermostat) accepts(rise float64, random *rand.Rand) bool {
	const firstSamples = 16
	switch {
	case rise <= 0:
		return true
	case t.samples < firstSamples:
		if t.samples++; t.samples == 1 || rise < t.temperature {
			t.temperature = rise
		}
		return false
	}
	return rise < t.temperature*random.ExpFloat64()
}

// saw takes the change of energy in an accepted move.
func (t *thermostat) saw(rise float64) {
	if rise > 0 {
		t.temperature *= t.cooling
	}
}
