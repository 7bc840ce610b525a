package matrix

// strip is the number of sums that portable Go keeps in registers.
const strip = 8

// addProductGo adds a·b to c.
func addProductGo(c, a, b Matrix) {
	addStrip, whole := stripAdderFor(a), c.Cols-c.Cols%strip
	for from := 0; from < a.Cols; from += depthBlock {
		depth := min(depthBlock, a.Cols-from)
		for i := range c.Rows {
			sums, factors, panel := c.Row(i), a.Data[i*a.RowStride+from*a.ColStride:], b.Data[from*b.RowStride:]
			for j := 0; j < whole; j += strip {
				addStrip((*[strip]float32)(sums[j:]), factors, panel[j:], depth, a.ColStride, b.RowStride)
			}
			addTerms(sums[whole:], factors, panel[whole:], depth, a.ColStride, b.RowStride)
		}
	}
}

// addTerms adds depth rows of b, each times a number of a, to the sums.
func addTerms(sums, a, b []float32, depth, aStride, bStride int) {
	for j, sum := range sums {
		for p := range depth {
			sum = fma(a[p*aStride], b[p*bStride+j], sum)
		}
		sums[j] = sum
	}
}

// A stripAdder is addTerms for one strip.
type stripAdder func(sums *[strip]float32, a, b []float32, depth, aStride, bStride int)

// addStripPlainly is right if the compiler fuses each product with its sum, or if no product rounds.
func addStripPlainly(sums *[strip]float32, a, b []float32, depth, aStride, bStride int) {
	s0, s1, s2, s3, s4, s5, s6, s7 := sums[0], sums[1], sums[2], sums[3], sums[4], sums[5], sums[6], sums[7]
	for p := range depth {
		factor, x := a[p*aStride], b[p*bStride:p*bStride+strip:p*bStride+strip]
		s0, s1, s2, s3 = s0+factor*x[0], s1+factor*x[1], s2+factor*x[2], s3+factor*x[3]
		s4, s5, s6, s7 = s4+factor*x[4], s5+factor*x[5], s6+factor*x[6], s7+factor*x[7]
	}
	sums[0], sums[1], sums[2], sums[3], sums[4], sums[5], sums[6], sums[7] = s0, s1, s2, s3, s4, s5, s6, s7
}
