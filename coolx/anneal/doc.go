// Package anneal says what an [Annealer] is, and holds the first: Metropolis dynamics on an [Ensemble]
// of replicas of one Ising model. To write another, start with [Annealer] and end with [Check].
//
// Replicas move in blocks of 64 that visit the same sites with independent random numbers, so
// each replica on its own follows the textbook chain. A seed gives the same spins with every
// kernel: AVX-512, AVX2, NEON or portable Go. The environment variable COOLX_KERNEL forces one.
//
// A flip is accepted when a 69-bit uniform number lies below exp(−β ΔE) computed in float64.
package anneal
