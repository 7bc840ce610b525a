package kernel

import "math"

// A conversion to float32 rounds a product, and so keeps the compiler from fusing it with a sum.

var portable = Kernels{phaseGo, turnLowGo, [...]turner{turnGo(1), turnGo(2), turnGo(3)}, torqueGo}

type turner = func(v []float32, stride, columns int, tan float32)

// Adding rounder leaves the nearest whole number in the lowest bits of the sum.
const rounder = 3 << 22

func phaseGo(re, im, energy []float32, rate, scale float32) {
	im, energy = im[:len(re)], energy[:len(re)]
	for k, a := range re {
		x := float32(rate * energy[k])
		whole := x + rounder
		signed := math.Float32frombits(math.Float32bits(scale) ^ math.Float32bits(whole)<<31)
		rest := x - (whole - rounder)
		// sin(πr)/r and cos(πr) for |r| ≤ ½, interpolated in r² at Chebyshev's nodes to within 5e-8.
		square := rest * rest
		sin := signed * rest * quartic(square, 0.0776559122, -0.598290411, 2.55007739, -5.16771008, 3.14159264)
		cos := signed * quartic(square, 0.219682424, -1.33187297, 4.05841079, -4.9347928, 0.999999953)
		b := im[k]
		re[k], im[k] = float32(a*cos)-float32(b*sin), float32(b*cos)+float32(a*sin)
	}
}

func quartic(x, a, b, c, d, e float32) float32 {
	return float32((float32((float32((float32(a*x)+b)*x)+c)*x)+d)*x) + e
}

func turnLowGo(v []float32, tan float32) {
	for stride := 1; stride < min(len(v), 1<<LowQubits); stride *= 4 {
		if 2*stride == len(v) {
			turnQubit(v, stride, stride, stride, tan)
		} else {
			turnTwoQubits(v, stride, stride, tan)
		}
	}
}

func turnGo(qubits int) turner {
	return func(v []float32, stride, columns int, tan float32) {
		done := 0
		if qubits >= 2 {
			turnTwoQubits(v, stride, columns, tan)
			done = 2
		}
		if done < qubits {
			turnQubit(v, stride<<done, stride, columns, tan)
		}
	}
}

func turnPair(up, down, tan float32) (float32, float32) {
	return up - float32(tan*down), down + float32(tan*up)
}

// turnQubit turns the qubit that pairs entries so far apart, in rows of length stride.
func turnQubit(v []float32, apart, stride, columns int, tan float32) {
	for row := 0; row < len(v); row += stride {
		if row&apart == 0 {
			up, down := v[row:][:columns], v[row+apart:][:columns]
			for c := range up {
				up[c], down[c] = turnPair(up[c], down[c], tan)
			}
		}
	}
}

// turnTwoQubits equals two calls of turnQubit, with half the loads and stores.
func turnTwoQubits(v []float32, stride, columns int, tan float32) {
	for row := 0; row < len(v); row += 4 * stride {
		for k := row; k < row+columns; k++ {
			a, b := turnPair(v[k], v[k+stride], tan)
			c, d := turnPair(v[k+2*stride], v[k+3*stride], tan)
			v[k], v[k+2*stride] = turnPair(a, c, tan)
			v[k+stride], v[k+3*stride] = turnPair(b, d, tan)
		}
	}
}

func torqueGo(sums *[Block]float32, left, right []float32) {
	for k := range right {
		var flipped float32
		for bit := 1; bit < len(right); bit *= 2 {
			if k&bit == 0 {
				flipped -= right[k^bit]
			} else {
				flipped += right[k^bit]
			}
		}
		sums[k%Block] += float32(left[k] * flipped)
	}
}
