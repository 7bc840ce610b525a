// Package kernel holds the vector routines of the state vector.
//
// Real and imaginary parts lie in separate slices, and entry k holds the amplitude of state k times
// (−i)^(bits set in k). In that basis exp(iθX) is a real rotation, which treats both slices alike.
//
// No routine fuses a product with a sum, and all turn the qubits in rising order. So every
// instruction set gives the same bits.
package kernel

import "github.com/coolx-project/cool/coolx/internal/isa"

//go:generate go run -C ../../../internal/asmgen ./quantum -out ../../quantum/internal/kernel/kernel_amd64.s

// Block is the number of entries in the widest vector.
const Block = 16

// LowQubits is the number of qubits that TurnLow takes. Only the portable routines take a state with fewer.
const LowQubits = 6

// PassQubits is the most qubits that one call of Turn takes.
const PassQubits = 3

// Kernels are the routines of one instruction set.
type Kernels struct {
	// Phase multiplies each amplitude by scale·exp(iπ·rate·energy), for |rate·energy| below 2²².
	Phase func(re, im, energy []float32, rate, scale float32)
	// TurnLow applies 1 + i·tan·X to each of the lowest qubits. That is exp(iθX) / cos θ.
	TurnLow func(v []float32, tan float32)
	// Turn[n−1] does the same to n neighbouring qubits, of which the lowest pairs entries that are
	// stride apart. It treats v as rows of that length, and changes their first columns only.
	Turn [PassQubits]func(v []float32, stride, columns int, tan float32)
	// Torque adds up left · (i ΣX) right over a whole state, with a sum for each place in a block.
	Torque func(sums *[Block]float32, left, right []float32)
}

// For returns the routines of an instruction set, or the portable ones if it has none of its own.
func For(set isa.Set) *Kernels {
	if own, exists := vectorKernels[set]; exists {
		return own
	}
	return &portable
}
