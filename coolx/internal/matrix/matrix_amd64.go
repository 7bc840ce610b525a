package matrix

import "github.com/coolx-project/cool/coolx/internal/isa"

func kernelsFor(set isa.Set) *Kernels {
	narrow := tile{16, addTileAVX2, addRowAVX2}
	switch set {
	case isa.AVX512:
		return &Kernels{[]tile{{64, addTileAVX512, addRowAVX512}, narrow}, tanhAVX512, tanhGradientAVX512, adamAVX512, arithmeticAVX512}
	case isa.AVX2:
		return &Kernels{[]tile{{64, nil, addWideRowAVX2}, narrow}, tanhAVX2, tanhGradientAVX2, adamAVX2, arithmeticAVX2}
	default:
		return &portable
	}
}

var (
	arithmeticAVX512 = Arithmetic{
		Operation{addAVX512, addNumberAVX512}, Operation{subtractAVX512, subtractNumberAVX512}, Operation{multiplyAVX512, multiplyNumberAVX512},
	}
	arithmeticAVX2 = Arithmetic{
		Operation{addAVX2, addNumberAVX2}, Operation{subtractAVX2, subtractNumberAVX2}, Operation{multiplyAVX2, multiplyNumberAVX2},
	}
)

//go:noescape
func addTileAVX512(c, a, b *float32, depth, cStride, aRowStride, aStride, bStride int)

//go:noescape
func addRowAVX512(c, a, b *float32, depth, cStride, aRowStride, aStride, bStride int)

//go:noescape
func tanhAVX512(x []float32)

//go:noescape
func tanhGradientAVX512(gradient, output []float32)

//go:noescape
func adamAVX512(weights, gradient, mean, square []float32, step *AdamStep)

//go:noescape
func addTileAVX2(c, a, b *float32, depth, cStride, aRowStride, aStride, bStride int)

//go:noescape
func addRowAVX2(c, a, b *float32, depth, cStride, aRowStride, aStride, bStride int)

//go:noescape
func addWideRowAVX2(c, a, b *float32, depth, cStride, aRowStride, aStride, bStride int)

//go:noescape
func tanhAVX2(x []float32)

//go:noescape
func tanhGradientAVX2(gradient, output []float32)

//go:noescape
func adamAVX2(weights, gradient, mean, square []float32, step *AdamStep)

//go:noescape
func addAVX512(out, a, b []float32)

//go:noescape
func addNumberAVX512(out, a []float32, b float32)

//go:noescape
func subtractAVX512(out, a, b []float32)

//go:noescape
func subtractNumberAVX512(out, a []float32, b float32)

//go:noescape
func multiplyAVX512(out, a, b []float32)

//go:noescape
func multiplyNumberAVX512(out, a []float32, b float32)

//go:noescape
func addAVX2(out, a, b []float32)

//go:noescape
func addNumberAVX2(out, a []float32, b float32)

//go:noescape
func subtractAVX2(out, a, b []float32)

//go:noescape
func subtractNumberAVX2(out, a []float32, b float32)

//go:noescape
func multiplyAVX2(out, a, b []float32)

//go:noescape
func multiplyNumberAVX2(out, a []float32, b float32)
