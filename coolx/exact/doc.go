// Package exact finds proven ground states of Ising models.
//
// [Solve] takes any model of up to [MaxSpins] spins, by enumeration, and square-lattice tori of
// up to [MaxSide] × [MaxSide] spins, by branch and bound with transfer-matrix bounds. It finds
// the lattice from the graph, and solves unconnected parts separately. [Energies] lists the
// energy of every state of a small model, and [LowestStates] finds its best few states.
//
// The search runs in 64-bit integers. Rounding the coefficients to them is its only error: no
// state lies below the result by more than 1e-16 × (number of terms) × Σ|coefficient|.
package exact
