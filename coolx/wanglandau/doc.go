// Package wanglandau estimates densities of states, and from them the thermodynamics at any temperature.
//
// # Any model
//
// [RunModel] gives g(E), the number of states of energy E, as a [Spectrum]. A Wang–Landau walk learns
// rough weights. Independent walkers then move under fixed weights, which improve from round to round,
// and their histograms are reweighted together.
//
// # The ferromagnet
//
// [Run] gives the joint density g(E, M) of the square-lattice ferromagnet with periodic boundaries,
// where M is the magnetisation.
//
// It first learns weights that flatten a walk over the (E, M) plane, after Wang and Landau,
// Phys. Rev. Lett. 86, 2050 (2001). Independent walkers then record, in each cell, the mean
// number of flips that lead to each neighbouring cell. Every flip can be undone, so
//
//	g(A) · ⟨flips from A to B⟩ = g(B) · ⟨flips from B to A⟩,
//
// the broad-histogram relation of de Oliveira, Penna and Herrmann, Braz. J. Phys. 26, 677 (1996).
// A least-squares fit to all these ratios gives ln g. The only exact facts that go in are
// g(E, M) = g(E, −M) and the total, 2^N.
package wanglandau
