package kernel

import "github.com/coolx-project/cool/coolx/internal/isa"

var vectorKernels = map[isa.Set]*Kernels{
	isa.AVX512: {phaseAVX512, turnLowAVX512, [...]turner{turn2AVX512, turn4AVX512, turn8AVX512}, torqueAVX512},
	isa.AVX2:   {phaseAVX2, turnLowAVX2, [...]turner{turn2AVX2, turn4AVX2, turn8AVX2}, torqueAVX2},
}

//go:noescape
func phaseAVX512(re, im, energy []float32, rate, scale float32)

//go:noescape
func turnLowAVX512(v []float32, tan float32)

//go:noescape
func turn2AVX512(v []float32, stride, columns int, tan float32)

//go:noescape
func turn4AVX512(v []float32, stride, columns int, tan float32)

//go:noescape
func turn8AVX512(v []float32, stride, columns int, tan float32)

//go:noescape
func torqueAVX512(sums *[Block]float32, left, right []float32)

//go:noescape
func phaseAVX2(re, im, energy []float32, rate, scale float32)

//go:noescape
func turnLowAVX2(v []float32, tan float32)

//go:noescape
func turn2AVX2(v []float32, stride, columns int, tan float32)

//go:noescape
func turn4AVX2(v []float32, stride, columns int, tan float32)

//go:noescape
func turn8AVX2(v []float32, stride, columns int, tan float32)

//go:noescape
func torqueAVX2(sums *[Block]float32, left, right []float32)
