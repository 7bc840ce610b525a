// Package isa chooses the instruction set of the vector kernels.
package isa

import (
	"fmt"
	"os"
	"runtime"
	"slices"

	"golang.org/x/sys/cpu"
)

// Variable is the environment variable that forces a set.
const Variable = "COOLX_KERNEL"

// A Set names one implementation of the kernels.
type Set string

// The implementations.
const (
	AVX512   Set = "avx512"
	AVX2     Set = "avx2"
	NEON     Set = "neon"
	Portable Set = "portable"
)

// Supported lists the sets that this processor runs, fastest first.
func Supported() []Set {
	x86 := &cpu.X86
	switch {
	case runtime.GOARCH == "arm64": // Go itself needs NEON there
		return []Set{NEON, Portable}
	case runtime.GOARCH != "amd64" || !x86.HasAVX2 || !x86.HasFMA || !x86.HasPOPCNT:
		return []Set{Portable}
	case !x86.HasAVX512F || !x86.HasAVX512BW || !x86.HasAVX512DQ || !x86.HasAVX512VL:
		return []Set{AVX2, Portable}
	}
	return []Set{AVX512, AVX2, Portable}
}

// Chosen returns the set that Variable names, or else the fastest.
func Chosen() (Set, error) {
	supported, forced := Supported(), Set(os.Getenv(Variable))
	if forced == "" {
		return supported[0], nil
	}
	if !slices.Contains(supported, forced) {
		return "", fmt.Errorf("%s is %q, but this processor runs only %v", Variable, forced, supported)
	}
	return forced, nil
}
