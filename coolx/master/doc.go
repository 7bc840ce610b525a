// Package master solves the master equation of Metropolis annealing for a small model. It gives the
// chance of every energy after any schedule exactly, with no sampling, and so is a check on a sampler.
//
// The dynamics is the paper's: a sweep of N spins is N proposals at sites drawn at random. States that
// this dynamics cannot tell apart are lumped into classes, which leaves 875 of the 65,536 states of the
// weak-strong clusters. A model without symmetry keeps all its states, and is slower in proportion.
package master
