package kernel

import "github.com/coolx-project/cool/coolx/internal/isa"

func routinesFor(set isa.Set) routines {
	if set == isa.Portable {
		return portable
	}
	// NEON cannot multiply 64-bit numbers, so Go draws the sites.
	return routines{
		newLatticeNEON, visitCountingNEON, visitGraphNEON, visitLinesNEON,
		sumOpposedNEON, drawSitesGo, packRowsNEON, flipRowsNEON, permuteRowsNEON,
	}
}

type latticeNEON lattice

func newLatticeNEON(l lattice) latticeKernel { return (*latticeNEON)(&l) }

// setThresholds stores the lowest draw that is not certain to accept, which leaves two unsure.
// Rounding down from a height that is less by the error of the power keeps it below the true value.
func (l *latticeNEON) setThresholds(slope, height float32) {
	thresholdsNEON(l.groups, l.pairs, slope, height*(1-5e-6))
}

func (l *latticeNEON) visit(r *registers, rows []Row, sites []int32) int {
	return visitLatticeNEON(r, rows, l.groups, sites)
}

// Each routine does the work of the one of the same name that ends in Go, though it may round
// otherwise and so leave other lanes unsure. Only links may be empty. The lattice and counting
// routines stop after 255 visits at the latest.

//go:noescape
func thresholdsNEON(groups []group, pairs []pair, slope, height float32)

//go:noescape
func visitLatticeNEON(r *registers, rows []Row, groups []group, sites []int32) (visited int)

//go:noescape
func visitGraphNEON(r *registers, rows []Row, nodes []node, groups []group, b *bracket, sites []int32) (visited int)

//go:noescape
func visitLinesNEON(r *registers, rows []Row, nodes []node, groups []group, b *bracket, sites []int32, stride, slices int) (visited int)

//go:noescape
func sumOpposedNEON(sums *[Lanes]float64, rows []Row, links []link)

//go:noescape
func visitCountingNEON(r *registers, rows []Row, spans []span, offsets []uint32, f *factors, sites []int32) (visited int)

//go:noescape
func packRowsNEON(down []uint64, rows []Row)

//go:noescape
func flipRowsNEON(rows []Row, lanes []uint64)

//go:noescape
func permuteRowsNEON(rows []Row, source *[Lanes]uint8)
