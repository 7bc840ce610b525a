package matrix

import "math"

// fma returns a·b + c rounded once. The product is exact in float64, and so rounding the sum
// twice can go wrong only if it lands halfway between two float32 numbers.
func fma(a, b, c float32) float32 {
	product := float64(a) * float64(b)
	sum := product + float64(c)
	if math.Float64bits(sum)<<35 == 1<<63 {
		return breakTie(product, float64(c))
	}
	return float32(sum)
}

// breakTie rounds x + y the way that its rounding error points (Knuth's two-sum).
func breakTie(x, y float64) float32 {
	sum := x + y
	fromY := sum - x
	if lost := (x - (sum - fromY)) + (y - fromY); lost != 0 {
		sum = math.Nextafter(sum, math.Copysign(math.Inf(1), lost))
	}
	return float32(sum)
}
