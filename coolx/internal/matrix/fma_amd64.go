package matrix

import "math"

// Go does not fuse on amd64, so the portable kernel imitates the rounding of the others in float64.

// fma returns a·b + c rounded once. The product is exact in float64, and so rounding the sum
// twice can go wrong only if it lands halfway between two float32 numbers.
func fma(a, b, c float32) float32 {
	product := float64(a) * float64(b)
	sum := product + float64(c)
	if isHalfway(sum) {
		return breakTie(product, float64(c))
	}
	return float32(sum)
}

func isHalfway(x float64) bool { return uint32(math.Float64bits(x))<<3 == 1<<31 }

// breakTie rounds x + y the way that its rounding error points (Knuth's two-sum).
func breakTie(x, y float64) float32 {
	sum := x + y
	fromY := sum - x
	if lost := (x - (sum - fromY)) + (y - fromY); lost != 0 {
		sum = math.Nextafter(sum, math.Copysign(math.Inf(1), lost))
	}
	return float32(sum)
}

// stripAdderFor takes the plain way for a matrix of spins, whose products are exact.
func stripAdderFor(a Matrix) stripAdder {
	for i := range a.Rows {
		for p := range a.Cols {
			if x := a.Data[i*a.RowStride+p*a.ColStride]; x*x != 1 {
				return addStripInFloat64
			}
		}
	}
	return addStripPlainly
}

func addStripInFloat64(sums *[strip]float32, a, b []float32, depth, aStride, bStride int) {
	if !addStripUnlessTied(sums, a, b, depth, aStride, bStride) {
		addTerms(sums[:], a, b, depth, aStride, bStride)
	}
}

// addStripUnlessTied gives up at a tie, and leaves the sums alone. Ties are rare, and a call in the
// loop would push the sums out of their registers.
func addStripUnlessTied(sums *[strip]float32, a, b []float32, depth, aStride, bStride int) (done bool) {
	s0, s1, s2, s3, s4, s5, s6, s7 := sums[0], sums[1], sums[2], sums[3], sums[4], sums[5], sums[6], sums[7]
	var tied bool
	for p := range depth {
		factor, x := float64(a[p*aStride]), b[p*bStride:p*bStride+strip:p*bStride+strip]
		if s0, tied = addRoundingTwice(s0, factor, x[0]); tied {
			return false
		}
		if s1, tied = addRoundingTwice(s1, factor, x[1]); tied {
			return false
		}
		if s2, tied = addRoundingTwice(s2, factor, x[2]); tied {
			return false
		}
		if s3, tied = addRoundingTwice(s3, factor, x[3]); tied {
			return false
		}
		if s4, tied = addRoundingTwice(s4, factor, x[4]); tied {
			return false
		}
		if s5, tied = addRoundingTwice(s5, factor, x[5]); tied {
			return false
		}
		if s6, tied = addRoundingTwice(s6, factor, x[6]); tied {
			return false
		}
		if s7, tied = addRoundingTwice(s7, factor, x[7]); tied {
			return false
		}
	}
	sums[0], sums[1], sums[2], sums[3], sums[4], sums[5], sums[6], sums[7] = s0, s1, s2, s3, s4, s5, s6, s7
	return true
}

func addRoundingTwice(sum float32, factor float64, x float32) (rounded float32, tied bool) {
	wide := float64(sum) + factor*float64(x)
	return float32(wide), isHalfway(wide)
}
