package matrix

import "github.com/coolx-project/cool/coolx/internal/isa"

func kernelsFor(set isa.Set) *Kernels {
	if set == isa.Portable {
		return &portable
	}
	return &Kernels{[]tile{{64, nil, addWideRowNEON}, {16, addTileNEON, addRowNEON}}, tanhNEON, tanhGradientNEON, adamNEON, arithmeticNEON}
}

var arithmeticNEON = Arithmetic{
	Operation{addNEON, addNumberNEON}, Operation{subtractNEON, subtractNumberNEON}, Operation{multiplyNEON, multiplyNumberNEON},
}

//go:noescape
func addTileNEON(c, a, b *float32, depth, cStride, aRowStride, aStride, bStride int)

//go:noescape
func addRowNEON(c, a, b *float32, depth, cStride, aRowStride, aStride, bStride int)

//go:noescape
func addWideRowNEON(c, a, b *float32, depth, cStride, aRowStride, aStride, bStride int)

//go:noescape
func tanhNEON(x []float32)

//go:noescape
func tanhGradientNEON(gradient, output []float32)

//go:noescape
func adamNEON(weights, gradient, mean, square []float32, step *AdamStep)

//go:noescape
func addNEON(out, a, b []float32)

//go:noescape
func addNumberNEON(out, a []float32, b float32)

//go:noescape
func subtractNEON(out, a, b []float32)

//go:noescape
func subtractNumberNEON(out, a []float32, b float32)

//go:noescape
func multiplyNEON(out, a, b []float32)

//go:noescape
func multiplyNumberNEON(out, a []float32, b float32)
