// Command asmgen writes the AVX-512 and AVX2 kernels of the sampler and of the matrix package.
// It is a module of its own, so that the library does not depend on avo. Run go generate ./...
package main

import (
	"flag"
	"log"

	"github.com/mmcloughlin/avo/build"
)

func main() {
	kernels := flag.String("kernels", "", "what to generate: sampler or matrix")
	flag.Parse()
	avx512, avx2 := &target{name: "AVX512", bytes: 64}, &target{name: "AVX2", bytes: 32}
	switch *kernels {
	case "sampler":
		avx512.emit(thresholds, visitLattice, visitGraph, sumOpposed)
		avx2.emit(thresholdsAVX2, visitLatticeAVX2, visitLargeLattice, visitGraphAVX2, visitCounting, sumOpposed)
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
