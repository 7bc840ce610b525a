package dense

import "github.com/coolx-project/cool/coolx/internal/isa"

// AVX-512 takes the AVX2 routines: a large matrix is read no faster than memory delivers it.

func narrowFor(set isa.Set) Kernels[int16, int32] {
	if set == isa.Portable {
		return portable[int16, int32]()
	}
	return Kernels[int16, int32]{addNarrowAVX2, lowestNarrowAVX2, findNarrowAVX2}
}

func wideFor(set isa.Set) Kernels[float64, float64] {
	if set == isa.Portable {
		return portable[float64, float64]()
	}
	return Kernels[float64, float64]{addWideAVX2, lowestWideAVX2, findWideAVX2}
}

//go:noescape
func addNarrowAVX2(to, from []int32, row []int16, factor int16)

//go:noescape
func lowestNarrowAVX2(fields, spins []int32) int32

//go:noescape
func findNarrowAVX2(fields, spins []int32, product int32) int

//go:noescape
func addWideAVX2(to, from, row []float64, factor float64)

//go:noescape
func lowestWideAVX2(fields, spins []float64) float64

//go:noescape
func findWideAVX2(fields, spins []float64, product float64) int
