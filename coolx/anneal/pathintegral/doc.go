// Package pathintegral is simulated quantum annealing: path-integral Monte Carlo of an Ising model
// in a transverse field, H = E − Γ Σ X, at the inverse temperature β.
//
// A path is a ring of P slices, each a state of the model. Its weight is
//
//	exp(−(β/P) Σ_k E(slice k) + K Σ_k Σ_i s_ik s_i,k+1),  K = −½ ln tanh(βΓ/P),
//
// and as P grows, a slice is distributed ever more like a measurement of the quantum system in
// equilibrium (Suzuki, 1976). The dynamics is Monte Carlo's, not Schrödinger's.
//
// A sweep proposes a flip of each spin of each slice, in order. As Γ goes to 0, K grows without bound
// and those flips stop. So where P tanh²(βΓ/P) < 1, it also proposes a flip of each site's whole line
// through the slices. Both moves follow the rule of [anneal.InOrder], and a seed gives the same spins
// with every kernel.
package pathintegral
