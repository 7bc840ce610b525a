// Command asmgen writes the AVX-512, AVX2 and NEON kernels of the sampler and of the matrix package.
// It is a module of its own, so that the library does not depend on avo. Run go generate ./...
package main

import (
	"flag"
	"log"

	"github.com/mmcloughlin/avo/build"
)

func main() {
	kernels := flag.String("kernels", "", "what to generate: sampler, matrix or, with -neon, dense")
	arm64 := flag.String("neon", "", "write the NEON kernels to this file, in place of those for amd64")
	flag.Parse()
	if *arm64 != "" {
		generateNEON(*kernels, *arm64)
		return
	}
	avx512, avx2 := &target{name: "AVX512", bytes: 64}, &target{name: "AVX2", bytes: 32}
	switch *kernels {
	case "sampler":
		avx512.emit(thresholds, visitLattice, visitGraph, visitLines, sumOpposed)
		avx2.emit(thresholdsAVX2, visitLatticeAVX2, visitLargeLattice, visitGraphAVX2, visitLinesAVX2, visitCounting, sumOpposed)
		avx2.emit(drawSites, packRows, flipRows, permuteRows)
	case "matrix":
		avx512.emit(multiplyTile, tanh, tanhGradient, adam, arithmetic)
		avx2.emit(multiplyTile, tanh, tanhGradient, adam, arithmetic)
	default:
		log.Fatalf("-kernels is %q, not sampler or matrix", *kernels)
	}
	build.Generate()
}

func (t *target) emit(routines ...func(*target)) {
	for _, routine := range routines {
		routine(t)
	}
}

func generateNEON(kernels, path string) {
	switch kernels {
	case "sampler":
		writeNEON(path, (*neon).thresholds, (*neon).visitLattice, (*neon).visitCounting, (*neon).visitGraph,
			(*neon).visitLines, (*neon).sumOpposed, (*neon).packRows, (*neon).flipRows, (*neon).permuteRows)
	case "matrix":
		writeNEON(path, (*neon).tiles, (*neon).tanh, (*neon).tanhGradient, (*neon).adam, (*neon).arithmetic)
	case "dense":
		writeNEON(path, (*neon).dense)
	default:
		log.Fatalf("-kernels is %q, not sampler, matrix or dense", kernels)
	}
}
