// Package noise makes observations that say nothing.
package noise

import (
	"math/rand/v2"

	"github.com/coolx-project/cool/coolx/anneal"
)

// Spins returns replicas whose every spin is a toss of a coin.
func Spins(replicas, spins int, random *rand.Rand) anneal.Snapshot {
	s := anneal.Snapshot{Replicas: replicas, Spins: spins}
	for left := replicas; left > 0; left -= 64 {
		for range spins {
			s.Down = append(s.Down, random.Uint64()>>(64-min(64, left)))
		}
	}
	return s
}
