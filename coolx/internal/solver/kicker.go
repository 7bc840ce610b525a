package solver

import (
	"math"
	"math/rand/v2"
)

// A kicker chooses the spins to kick. It classes them by the cost of their flip, and learns which
// classes lead somewhere: for an independent set the nodes with one neighbour in it, but for an
// assignment the dearest flips, which add a pair.
type kicker struct {
	random    *rand.Rand
	spins, at int
	class     uint8 // of the last kick
	kicks     int
	// Sums that fade, and the chance that a spin of the class is kicked when its turn comes.
	moves, flips, chance [256]float64
}

func newKicker(spins int, random *rand.Rand) *kicker {
	k := &kicker{random: random, spins: spins}
	for class := range k.chance {
		k.chance[class] = 1
	}
	return k
}

// classOf has four classes to the octave, which spans the whole numbers of a walker.
func classOf(cost float64) uint8 { return uint8(math.Float64bits(1+math.Abs(cost)) >> 50) }

func (k *kicker) next(w walker) int {
	for left := k.random.ExpFloat64(); left >= 0; left -= k.chance[k.class] {
		if k.at++; k.at == k.spins {
			k.at = 0
		}
		k.class = classOf(w.cost(k.at))
	}
	return k.at
}

// learn takes the outcome of the last kick.
func (k *kicker) learn(moved bool, flips int) {
	k.flips[k.class] += float64(flips)
	if moved {
		k.moves[k.class]++
	}
	if k.kicks++; k.kicks%512 == 0 {
		k.revise()
	}
}

// revise sets each chance by the class's moves per flip, against those of all classes together.
func (k *kicker) revise() {
	const leastChance = 1.0 / 64
	const fading = 0.9
	moves, flips := 1.0, 1.0
	for class := range k.chance {
		moves += k.moves[class]
		flips += k.flips[class]
	}
	for class := range k.chance {
		expected := k.flips[class] * moves / flips
		k.chance[class] = min(max((k.moves[class]+1)/(expected+1), leastChance), 1)
		k.moves[class] *= fading
		k.flips[class] *= fading
	}
}
