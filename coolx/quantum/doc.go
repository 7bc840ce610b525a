// Package quantum solves Schrödinger's equation for a model in a transverse field:
//
//	H(s) = −A(s) ΣX + B(s) E/M,  with A = 1 − s, B = s and ħ = 1 unless you say otherwise.
//
// E is the model's energy, and M its [System.Unit]. The system is closed: there is no noise and no
// temperature. A [System] gives the levels of H, and anneals a [State] along a [Schedule], from the
// ground state of the transverse field. A state gives shots, as a machine would, and also what no
// machine shows: its amplitudes and its exact chance of a ground state. [State.Layer] is QAOA.
//
// The state holds all 2^N amplitudes in single precision, for up to [MaxQubits] spins. Together with
// the system that is under 13 bytes for each. Time advances by a splitting of the fourth order,
// whose step follows the largest field on a spin. The rule for the step is measured, not proven:
// to check a result, lower [Options.Tolerance] and see that it stays.
//
// Results are the same on any number of threads and with any kernel.
package quantum
