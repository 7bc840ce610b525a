// Package kernel runs Metropolis updates on 64 replicas at once.
//
// One rule, [Block.accepts], defines every update in float64. The kernels are shortcuts to it:
// each compares 16 random bits with a bracket around the acceptance probability, flips the
// replicas that are clearly below the bracket, and leaves the few inside it to the rule. So the
// AVX-512, AVX2, NEON and portable kernels give the same bits however they round, and the
// probability is true down to 2⁻⁶⁹.
//
// A [Sampler] moves the states of a model, and a [PathSampler] the paths that stand for it in a transverse field.
package kernel

//go:generate go run -C ../../../internal/asmgen . -kernels sampler -out ../../anneal/internal/kernel/kernel_amd64.s
//go:generate go run -C ../../../internal/asmgen . -kernels sampler -neon ../../anneal/internal/kernel/kernel_arm64.s
