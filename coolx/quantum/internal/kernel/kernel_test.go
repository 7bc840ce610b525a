package kernel

import (
	"math"
	"math/cmplx"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/coolx-project/cool/coolx/internal/isa"
)

func normals(n int, random *rand.Rand) []float32 {
	v := make([]float32, n)
	for i := range v {
		v[i] = float32(random.NormFloat64())
	}
	return v
}

func TestEveryKernelGivesTheSameBits(t *testing.T) {
	run := func(k *Kernels, size int) []float32 {
		random := rand.New(rand.NewPCG(1, uint64(size)))
		re, im := normals(size, random), normals(size, random)
		k.Phase(re, im, normals(size, random), 7.3, -0.9)
		k.TurnLow(re, 0.4)
		for i, turn := range k.Turn {
			for stride := Block; stride<<(i+1) <= size; stride *= 2 {
				turn(re, stride, stride, -0.3)
				turn(im[stride-Block:], stride, Block, 0.2)
			}
		}
		var sums [Block]float32
		k.Torque(&sums, re, im)
		k.Torque(&sums, re, im)
		return slices.Concat(re, im, sums[:])
	}
	for _, set := range isa.Supported() {
		for size := 1 << LowQubits; size <= 1024; size *= 2 {
			if !slices.Equal(run(For(set), size), run(&portable, size)) {
				t.Errorf("%s differs from Go on %d entries", set, size)
			}
		}
	}
}

func TestPhaseIsTheExponential(t *testing.T) {
	for x := float32(-3); x < 3; x += 1.0 / 1024 {
		re, im := []float32{1}, []float32{0}
		phaseGo(re, im, []float32{x}, 1, 1)
		if got, want := complex128(complex(re[0], im[0])), cmplx.Rect(1, math.Pi*float64(x)); cmplx.Abs(got-want) > 4e-7 {
			t.Fatalf("exp(iπ·%v) is %v, want %v", x, got, want)
		}
	}
}
