package wanglandau

import (
	"errors"
	"math"

	dual "gonum.org/v1/gonum/num/hyperdual"
)

// Outside these inverse temperatures the specific heat is below 1e-15.
const (
	moltenBeta = 1e-8
	frozenBeta = 20
)

// ExactSpecificHeat returns the specific heat per spin of the periodic side × side ferromagnet
// at inverse temperature beta, to about 1e-10. It is β²/N · ∂²ln Z/∂β² with the partition function
// of Kaufman, Phys. Rev. 76, 1232 (1949), as in Ferdinand and Fisher, Phys. Rev. 185, 832 (1969).
func ExactSpecificHeat(side int, beta float64) (float64, error) {
	p, err := newPlane(side)
	if err != nil {
		return 0, err
	}
	if math.IsNaN(beta) {
		return 0, errors.New("the inverse temperature is NaN")
	}
	if beta < 0 && p.odd == 1 {
		return 0, errors.New("on an odd side the formula holds only for β ≥ 0, as the antiferromagnet is frustrated")
	}
	beta = math.Abs(beta) // an even lattice has g(E) = g(−E)
	if beta < moltenBeta || beta > frozenBeta {
		return 0, nil
	}
	// Hyperdual numbers carry the second derivative through the formula.
	lnZ := lnPartition(side, dual.Number{Real: beta, E1mag: 1, E2mag: 1})
	return max(0, beta*beta*lnZ.E1E2mag/float64(p.spins)), nil
}

// lnPartition returns ln Z + ln 2, where
//
//	Z = ½ (2 sinh 2β)^(N/2) Σ_{odd l, even l} [Π 2cosh(Lγ_l/2) + Π 2sinh(Lγ_l/2)],  0 ≤ l < 2L.
//
// Each product has its large factor exp(Σ L|γ_l|/2) taken out.
func lnPartition(side int, beta dual.Number) dual.Number {
	one, length := dual.Number{Real: 1}, float64(side)
	var exponent, rest [2]dual.Number
	for parity := range 2 {
		coshes, sinhes := one, one
		for l := parity; l < 2*side; l += 2 {
			gamma := kaufmanGamma(l, side, beta)
			if gamma.Real < 0 {
				gamma, sinhes = dual.Scale(-1, gamma), dual.Scale(-1, sinhes)
			}
			small := dual.Exp(dual.Scale(-length, gamma))
			coshes = dual.Mul(coshes, dual.Add(one, small))
			sinhes = dual.Mul(sinhes, dual.Sub(one, small))
			exponent[parity] = dual.Add(exponent[parity], dual.Scale(length/2, gamma))
		}
		rest[parity] = dual.Add(coshes, sinhes)
	}
	sum := dual.Add(rest[1], dual.Mul(rest[0], dual.Exp(dual.Sub(exponent[0], exponent[1]))))
	prefactor := dual.Scale(length*length/2, dual.Log(dual.Scale(2, dual.Sinh(dual.Scale(2, beta)))))
	return dual.Add(dual.Add(prefactor, exponent[1]), dual.Log(sum))
}

// kaufmanGamma solves cosh γ_l = cosh 2β · coth 2β − cos(πl/L). Only γ_0 changes sign, at β_c.
func kaufmanGamma(l, side int, beta dual.Number) dual.Number {
	twice := dual.Scale(2, beta)
	if l == 0 {
		return dual.Add(twice, dual.Log(dual.Tanh(beta)))
	}
	cosine := dual.Number{Real: math.Cos(math.Pi * float64(l) / float64(side))}
	return dual.Acosh(dual.Sub(dual.Mul(dual.Cosh(twice), dual.Inv(dual.Tanh(twice))), cosine))
}
