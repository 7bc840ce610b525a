package ising

import (
	"fmt"
	"iter"
	"math"
	"slices"
)

// Limits on the size of a model.
const (
	MaxSpins = 1 << 24
	MaxBonds = 1 << 27
)

// A Bond couples spins I and J, counted from 0. It adds −Weight·s_I·s_J to the energy.
type Bond struct {
	I, J   int
	Weight float64
}

// A Model is a sparse Ising Hamiltonian. It never changes, so goroutines may share it.
type Model struct {
	first     []int32 // the bonds of spin i are first[i]:first[i+1], by rising neighbour
	neighbour []int32
	coupling  []float64
	field     []float64
	offset    float64
}

// New builds a model. Repeated bonds add up, in either order of their ends.
// The fields may be nil, for no field.
func New(spins int, bonds []Bond, fields []float64, offset float64) (*Model, error) {
	if err := checkTerms(spins, bonds, fields, offset); err != nil {
		return nil, err
	}
	bonds = mergeBonds(spins, bonds)
	m := &Model{
		first:     make([]int32, spins+1),
		neighbour: make([]int32, 2*len(bonds)),
		coupling:  make([]float64, 2*len(bonds)),
		field:     make([]float64, spins),
		offset:    offset,
	}
	copy(m.field, fields)
	for _, b := range bonds {
		m.first[b.I+1]++
		m.first[b.J+1]++
	}
	for i := range spins {
		m.first[i+1] += m.first[i]
	}
	next := slices.Clone(m.first)
	link := func(from, to int, weight float64) {
		m.neighbour[next[from]], m.coupling[next[from]] = int32(to), weight
		next[from]++
	}
	for _, b := range bonds {
		link(b.I, b.J, b.Weight)
		link(b.J, b.I, b.Weight)
	}
	return m, nil
}

func checkTerms(spins int, bonds []Bond, fields []float64, offset float64) error {
	switch {
	case spins < 1 || spins > MaxSpins:
		return fmt.Errorf("a model has 1 to %d spins, not %d", MaxSpins, spins)
	case len(bonds) > MaxBonds:
		return fmt.Errorf("a model has at most %d bonds, not %d", MaxBonds, len(bonds))
	case fields != nil && len(fields) != spins:
		return fmt.Errorf("%d fields for %d spins", len(fields), spins)
	case !finite(offset):
		return fmt.Errorf("the offset is %v", offset)
	}
	total := math.Abs(offset)
	for _, b := range bonds {
		switch {
		case b.I < 0 || b.I >= spins || b.J < 0 || b.J >= spins:
			return fmt.Errorf("bond (%d, %d) lies outside spins 0 to %d", b.I, b.J, spins-1)
		case b.I == b.J:
			return fmt.Errorf("bond (%d, %d) joins a spin to itself", b.I, b.J)
		case !finite(b.Weight):
			return fmt.Errorf("the weight of bond (%d, %d) is %v", b.I, b.J, b.Weight)
		}
		total += math.Abs(b.Weight)
	}
	for i, h := range fields {
		if !finite(h) {
			return fmt.Errorf("the field on spin %d is %v", i, h)
		}
		total += math.Abs(h)
	}
	// Energy differences reach twice the total, and solvers add two of them.
	if !finite(4 * total) {
		return fmt.Errorf("the coefficients add up to %g, which overflows float64 energies", total)
	}
	return nil
}

// mergeBonds returns the bonds sorted, with I < J and one entry for each pair.
func mergeBonds(spins int, bonds []Bond) []Bond {
	if areMerged(bonds) { // as those of a matrix are, whose copy would take gigabytes
		return bonds
	}
	order := make([]int32, len(bonds))
	for k := range order {
		order[k] = int32(k)
	}
	order = countingSort(order, spins, func(k int32) int { return max(bonds[k].I, bonds[k].J) })
	order = countingSort(order, spins, func(k int32) int { return min(bonds[k].I, bonds[k].J) })
	merged := make([]Bond, 0, len(bonds))
	for _, k := range order {
		b := bonds[k]
		b.I, b.J = min(b.I, b.J), max(b.I, b.J)
		if last := len(merged) - 1; last >= 0 && merged[last].I == b.I && merged[last].J == b.J {
			merged[last].Weight += b.Weight
		} else {
			merged = append(merged, b)
		}
	}
	return merged
}

func areMerged(bonds []Bond) bool {
	previous := Bond{}
	for _, b := range bonds {
		if b.I > b.J || b.I < previous.I || b.I == previous.I && b.J <= previous.J {
			return false
		}
		previous = b
	}
	return true
}

// countingSort orders items by a key below keys, in linear time. Equal keys keep their order.
func countingSort(items []int32, keys int, key func(int32) int) []int32 {
	next := make([]int32, keys+1)
	for _, item := range items {
		next[key(item)+1]++
	}
	for k := range keys {
		next[k+1] += next[k]
	}
	sorted := make([]int32, len(items))
	for _, item := range items {
		k := key(item)
		sorted[next[k]] = item
		next[k]++
	}
	return sorted
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// Spins returns the number of spins.
func (m *Model) Spins() int { return len(m.field) }

// NumBonds returns the number of coupled pairs, those of weight 0 included.
func (m *Model) NumBonds() int { return len(m.neighbour) / 2 }

// Field returns h_i.
func (m *Model) Field(i int) float64 { return m.field[i] }

// Offset returns the constant term of the energy.
func (m *Model) Offset() float64 { return m.offset }

// Neighbours returns the spins coupled to spin i, in rising order, and their couplings.
// The slices belong to the model: do not change them.
func (m *Model) Neighbours(i int) (spins []int32, couplings []float64) {
	from, to := m.first[i], m.first[i+1]
	return m.neighbour[from:to:to], m.coupling[from:to:to]
}

// Bonds yields each bond once, with I < J, ordered by I and then J.
func (m *Model) Bonds() iter.Seq[Bond] {
	return func(yield func(Bond) bool) {
		for i := range m.field {
			spins, couplings := m.Neighbours(i)
			above, _ := slices.BinarySearch(spins, int32(i)) // which spares a dense model half its bytes
			for k := above; k < len(spins); k++ {
				if !yield(Bond{i, int(spins[k]), couplings[k]}) {
					return
				}
			}
		}
	}
}

// Energy returns H(s), or an error if s is no state of the model.
func (m *Model) Energy(s State) (float64, error) {
	if err := s.Check(m.Spins()); err != nil {
		return 0, err
	}
	energy := m.offset
	for b := range m.Bonds() {
		energy -= b.Weight * float64(s[b.I]*s[b.J])
	}
	for i, h := range m.field {
		energy -= h * float64(s[i])
	}
	return energy, nil
}

// Scale returns the model's natural unit of energy: half the root-mean-square local field of a
// random state, over the spins that feel one. It is 1 for unit couplings on a square lattice,
// and for a model without any term.
func (m *Model) Scale() float64 {
	largest := 0.0
	for _, terms := range [][]float64{m.coupling, m.field} {
		for _, w := range terms {
			largest = max(largest, math.Abs(w))
		}
	}
	if largest == 0 {
		return 1
	}
	// Dividing by the largest term first keeps the squares in range.
	squares, active := 0.0, 0
	for i, h := range m.field {
		site := (h / largest) * (h / largest)
		_, couplings := m.Neighbours(i)
		for _, w := range couplings {
			site += (w / largest) * (w / largest)
		}
		if site > 0 {
			squares += site
			active++
		}
	}
	return largest * math.Sqrt(squares/float64(active)) / 2
}

// String gives the size of the model.
func (m *Model) String() string {
	return fmt.Sprintf("Ising model of %d spins and %d bonds", m.Spins(), m.NumBonds())
}
