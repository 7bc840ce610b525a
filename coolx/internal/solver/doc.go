// Package solver searches for the ground state of any Ising model, with nothing to tune.
//
// [Solve] removes the spins that merely follow a dominant term, and enumerates the rest if that fits
// the budget. Otherwise the methods that suit the model (methods.go) make rounds of ever longer runs,
// and the one that fares best gets most of the budget (portfolio.go):
//
//   - replicas.go anneals 64 replicas and renormalises: spins on whose relative direction the
//     replicas nearly agree become one block, and the smaller model of the blocks is annealed in the
//     same way. In every second run the replicas are also resampled, as in population annealing. That
//     finds deeper valleys on random graphs, but costs the variety on which a lattice feeds.
//   - breed.go renormalises a pool of such results, like Houdayer and Martin's genetic renormalisation.
//   - matrixanneal.go and tabu.go move one replica of a dense model, and keep its local fields.
//   - hop.go moves from one local minimum to another, and so through the walls of penalties.
package solver
