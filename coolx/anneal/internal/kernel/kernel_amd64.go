package kernel

import "github.com/coolx-project/cool/coolx/internal/isa"

func routinesFor(set isa.Set) routines {
	if set == isa.Portable {
		return portable
	}
	r := routines{
		newLatticeAVX2, visitCountingAVX2, visitGraphAVX2, visitLinesAVX2,
		sumOpposedAVX2, drawSitesAVX2, packRowsAVX2, flipRowsAVX2, permuteRowsAVX2,
	}
	if set == isa.AVX512 {
		r.bindLattice, r.sumOpposed = newLatticeAVX512, sumOpposedAVX512
		r.visitGraph, r.visitLines = visitGraphAVX512, visitLinesAVX512
	}
	return r
}

// Each routine does the work of the one of the same name that ends in Go, though it may round
// otherwise and so leave other lanes unsure. Only links may be empty.

//go:noescape
func thresholdsAVX512(groups []group, costs [][patterns]float32, slope, height float32)

//go:noescape
func visitLatticeAVX512(r *registers, rows []Row, groups []group, sites []int32) (visited int)

//go:noescape
func visitGraphAVX512(r *registers, rows []Row, nodes []node, groups []group, b *bracket, sites []int32) (visited int)

//go:noescape
func visitLinesAVX512(r *registers, rows []Row, nodes []node, groups []group, b *bracket, sites []int32, stride, slices int) (visited int)

//go:noescape
func sumOpposedAVX512(sums *[Lanes]float64, rows []Row, links []link)

//go:noescape
func thresholdsAVX2(groups []group, pairs []pair, slope, height float32)

//go:noescape
func visitLatticeAVX2(r *registers, rows []Row, groups []group, sites []int32) (visited int)

//go:noescape
func visitLargeLatticeAVX2(r *registers, rows []Row, groups []group, sites []int32) (visited int)

//go:noescape
func visitGraphAVX2(r *registers, rows []Row, nodes []node, groups []group, b *bracket, sites []int32) (visited int)

//go:noescape
func visitLinesAVX2(r *registers, rows []Row, nodes []node, groups []group, b *bracket, sites []int32, stride, slices int) (visited int)

//go:noescape
func sumOpposedAVX2(sums *[Lanes]float64, rows []Row, links []link)

//go:noescape
func drawSitesAVX2(sites []int32, state Stream, n uint64)

//go:noescape
func visitCountingAVX2(r *registers, rows []Row, spans []span, offsets []uint32, f *factors, sites []int32) (visited int)

//go:noescape
func packRowsAVX2(down []uint64, rows []Row)

//go:noescape
func flipRowsAVX2(rows []Row, lanes []uint64)

//go:noescape
func permuteRowsAVX2(rows []Row, source *[Lanes]uint8)
