package quantum

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
)

// maxLevels bounds the time and memory of a search, which keeps a vector for each level.
const maxLevels = 64

// Levels returns the lowest eigenvalues of H(s), in rising order and to about six digits. A
// degenerate level appears as often as it has states.
//
// A model without fields does not change when all spins flip, and an anneal never leaves the states
// that are even under that flip. Only their levels are listed.
func (h *System) Levels(ctx context.Context, s float64, count int) ([]float64, error) {
	a, b, err := h.curves(s)
	if err != nil {
		return nil, err
	}
	size := h.reachable(len(h.energy))
	if most := min(size, maxLevels); count < 1 || count > most {
		return nil, fmt.Errorf("%d levels were asked for, and this system gives 1 to %d", count, most)
	}
	search := eigensearch{
		multiply:  func(to, v []float64) { h.multiply(to, v, a, b) },
		size:      size,
		tolerance: 1e-7 * float64(h.model.Spins()) * (math.Abs(a) + math.Abs(b)*h.stiffness),
		random:    rand.New(rand.NewPCG(1, 1)),
	}
	levels, err := search.lowest(ctx, count)
	for i := range levels {
		levels[i] += b * h.model.Offset() / h.unit
	}
	slices.Sort(levels)
	return levels, err
}

// Gap returns the distance from the lowest of the [System.Levels] to the first that does not end in
// a ground state of the model. The levels below that one do no harm.
func (h *System) Gap(ctx context.Context, s float64) (float64, error) {
	harmless := h.reachable(h.degeneracy)
	switch {
	case h.degeneracy == len(h.energy):
		return math.Inf(1), nil
	case harmless >= maxLevels:
		return 0, fmt.Errorf("the model has %d ground states, too many to find the level above them", h.degeneracy)
	}
	levels, err := h.Levels(ctx, s, harmless+1)
	if err != nil {
		return 0, err
	}
	return levels[harmless] - levels[0], nil
}

// reachable returns how many combinations of so many states an anneal can reach.
func (h *System) reachable(states int) int {
	for i := range h.model.Spins() {
		if h.model.Field(i) != 0 {
			return states
		}
	}
	return states / 2
}

// multiply sets to = (−a ΣX + b E/M) v. An even state is given by its half with the last spin up.
func (h *System) multiply(to, v []float64, a, b float64) {
	clear(to)
	if len(v) < len(h.energy) { // flipping the last spin equals flipping all the others
		copy(to, v)
		slices.Reverse(to)
	}
	if len(v) == 2 {
		to[0], to[1] = to[0]+v[1], to[1]+v[0]
	}
	for k := 0; k+4 <= len(v); k += 4 {
		own, sums := (*[4]float64)(v[k:]), (*[4]float64)(to[k:])
		inner, outer := own[1]+own[2], own[0]+own[3]
		s0, s1, s2, s3 := sums[0]+inner, sums[1]+outer, sums[2]+outer, sums[3]+inner
		for bit := 4; bit < len(v); bit *= 2 {
			other := (*[4]float64)(v[k^bit:])
			s0, s1, s2, s3 = s0+other[0], s1+other[1], s2+other[2], s3+other[3]
		}
		sums[0], sums[1], sums[2], sums[3] = s0, s1, s2, s3
	}
	for k, energy := range h.energy[:len(v)] {
		to[k] = b*float64(energy)*v[k] - a*to[k]
	}
}
