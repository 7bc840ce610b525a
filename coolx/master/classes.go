package master

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/coolx-project/cool/coolx/ising"
)

// A state is numbered by its spins: bit i is set if spin i is down.
func numberOf(state ising.State) (number int) {
	for i, spin := range state {
		if spin < 0 {
			number |= 1 << i
		}
	}
	return number
}

func allEnergies(model *ising.Model) ([]float64, error) {
	energies, state := make([]float64, 1<<model.Spins()), make(ising.State, model.Spins())
	for number := range energies {
		for i := range state {
			state[i] = 1 - 2*int8(number>>i&1)
		}
		var err error
		if energies[number], err = model.Energy(state); err != nil {
			return nil, err
		}
	}
	return energies, nil
}

// lump returns the class of each state. The states of a class have one energy, and equally many flips
// into each other class, so the chain of classes is itself a Markov chain (Kemeny and Snell's strong
// lumpability). It starts from the levels of energy, and splits classes until that holds.
func lump(model *ising.Model, energies []float64) (classOf []int32, classes int) {
	rounding := 1e-10 * model.Scale()
	classOf, classes = classify(len(energies), func(state int) int64 {
		return int64(math.Round((energies[state] - energies[0]) / rounding))
	})
	neighbours, key := make([]int32, model.Spins()), []byte{}
	for {
		finer, count := classify(len(energies), func(state int) string {
			for i := range neighbours {
				neighbours[i] = classOf[state^1<<i]
			}
			slices.Sort(neighbours)
			key = binary.AppendUvarint(key[:0], uint64(classOf[state]))
			for _, class := range neighbours {
				key = binary.AppendUvarint(key, uint64(class))
			}
			return string(key)
		})
		if count == classes {
			return classOf, classes
		}
		classOf, classes = finer, count
	}
}

// classify numbers the different keys in the order of their first state.
func classify[Key comparable](states int, keyOf func(state int) Key) (classOf []int32, classes int) {
	classOf = make([]int32, states)
	known := map[Key]int32{}
	for state := range classOf {
		key := keyOf(state)
		class, found := known[key]
		if !found {
			class = int32(len(known))
			known[key] = class
		}
		classOf[state] = class
	}
	return classOf, len(known)
}
