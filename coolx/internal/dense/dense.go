// Package dense holds the vector kernels of a search that keeps the local field of every spin and
// has the couplings as a matrix.
//
// All numbers are whole and all sums in range, also those in float64. Nothing is ever rounded, so
// every kernel gives the same result.
package dense

import "github.com/coolx-project/cool/coolx/internal/isa"

//go:generate go run -C ../asmgen ./dense -out ../dense/dense_amd64.s
//go:generate go run -C ../asmgen . -kernels dense -neon ../dense/dense_arm64.s

// Width divides the length of every slice that a kernel takes. The slices of one call are equally
// long, and not empty.
const Width = 16

// A Coupling is an entry of the matrix.
type Coupling interface{ int16 | float64 }

// A Field is a sum of couplings, or a spin: +1 or −1.
type Field interface{ int32 | float64 }

// Kernels are the routines for one kind of number.
type Kernels[C Coupling, F Field] struct {
	// Add sets to[i] = from[i] + factor·row[i]. The slices to and from are the same or do not overlap.
	Add func(to, from []F, row []C, factor C)
	// Lowest returns the least fields[i]·spins[i].
	Lowest func(fields, spins []F) F
	// Find returns the first i with fields[i]·spins[i] = product, or −1.
	Find func(fields, spins []F, product F) int
}

// Narrow returns the kernels for couplings of 16 bits, which move a quarter of the bytes of [Wide].
func Narrow(set isa.Set) Kernels[int16, int32] { return narrowFor(set) }

// Wide returns the kernels for couplings that span many digits, as those of penalties do.
func Wide(set isa.Set) Kernels[float64, float64] { return wideFor(set) }

func portable[C Coupling, F Field]() Kernels[C, F] {
	return Kernels[C, F]{addGo[C, F], lowestGo[F], findGo[F]}
}

func addGo[C Coupling, F Field](to, from []F, row []C, factor C) {
	from, row = from[:len(to)], row[:len(to)]
	for i := range to {
		to[i] = from[i] + F(factor)*F(row[i])
	}
}

func lowestGo[F Field](fields, spins []F) F {
	lowest := fields[0] * spins[0]
	for i, spin := range spins[:len(fields)] {
		if product := fields[i] * spin; product < lowest {
			lowest = product
		}
	}
	return lowest
}

func findGo[F Field](fields, spins []F, product F) int {
	for i, spin := range spins[:len(fields)] {
		if fields[i]*spin == product {
			return i
		}
	}
	return -1
}
