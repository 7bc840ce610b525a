package dense

import "github.com/coolx-project/cool/coolx/internal/isa"

func narrowFor(set isa.Set) Kernels[int16, int32] {
	if set == isa.Portable {
		return portable[int16, int32]()
	}
	return Kernels[int16, int32]{addNarrowNEON, lowestNarrowNEON, findNarrowNEON}
}

func wideFor(set isa.Set) Kernels[float64, float64] {
	if set == isa.Portable {
		return portable[float64, float64]()
	}
	return Kernels[float64, float64]{addWideNEON, lowestWideNEON, findWideNEON}
}

//go:noescape
func addNarrowNEON(to, from []int32, row []int16, factor int16)

//go:noescape
func lowestNarrowNEON(fields, spins []int32) (lowest int32)

//go:noescape
func findNarrowNEON(fields, spins []int32, product int32) (index int)

//go:noescape
func addWideNEON(to, from, row []float64, factor float64)

//go:noescape
func lowestWideNEON(fields, spins []float64) (lowest float64)

//go:noescape
func findWideNEON(fields, spins []float64, product float64) (index int)
