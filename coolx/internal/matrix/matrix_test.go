package matrix

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/coolx-project/cool/coolx/internal/isa"
)

func normals(random *rand.Rand, n int) []float32 {
	x := make([]float32, n)
	for i := range x {
		x[i] = float32(random.NormFloat64())
	}
	return x
}

// sameOnEverySet returns the portable result after checking that the other sets give its bits.
func sameOnEverySet(t *testing.T, compute func(*Kernels) []float32) []float32 {
	t.Helper()
	want := compute(For(isa.Portable))
	for _, set := range isa.Supported() {
		if !slices.Equal(compute(For(set)), want) {
			t.Fatalf("%s differs from portable Go", set)
		}
	}
	return want
}

func TestProductMatchesFloat64(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for trial := range 60 {
		rows, depth, cols := 1+random.IntN(11), 1+random.IntN(150), 1+random.IntN(150)
		if trial%3 == 0 {
			cols += wide
		}
		if trial%9 == 0 {
			rows, depth = depth, rows
		}
		a, b := View(normals(random, rows*depth), rows, depth), View(normals(random, depth*cols), depth, cols)
		if trial%5 < 2 { // Products with spins are exact, and those with short numbers often tie.
			for i, x := range a.Data {
				a.Data[i] = float32(math.Copysign([]float64{1, 0.75}[trial%5], float64(x)))
			}
		}
		if trial%2 == 1 {
			a = View(a.Data, depth, rows).T()
		}
		start := normals(random, rows*cols)
		got := sameOnEverySet(t, func(k *Kernels) []float32 {
			c := View(slices.Clone(start), rows, cols)
			k.AddProduct(c, a, b)
			return c.Data
		})
		plain := a.CopyTo(make([]float32, rows*depth))
		for n, value := range got {
			want := float64(start[n])
			for p, x := range plain.Row(n / cols) {
				want += float64(x) * float64(b.Row(p)[n%cols])
			}
			if math.Abs(float64(value)-want) > 1e-4 {
				t.Fatalf("%d×%d×%d: element %d is %v, want %v", rows, depth, cols, n, value, want)
			}
		}
	}
}

func TestArithmeticIsExact(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	a, b := normals(random, 50), normals(random, 50)
	got := sameOnEverySet(t, func(k *Kernels) (results []float32) {
		for _, operation := range []Operation{k.Add, k.Subtract, k.Multiply} {
			out := make([]float32, len(a))
			results = append(results, out[:operation.Slices(out, a, b)]...)
			results = append(results, out[:operation.Number(out, a, 3)]...)
		}
		return results
	})
	for i := range 48 {
		for k, want := range []float32{a[i] + b[i], a[i] + 3, a[i] - b[i], a[i] - 3, a[i] * b[i], a[i] * 3} {
			if got[48*k+i] != want {
				t.Fatalf("operation %d gives %v at %d, want %v", k, got[48*k+i], i, want)
			}
		}
	}
}

func TestFusedMultiplyAddRoundsOnce(t *testing.T) {
	// The product is 1 + 2⁻¹¹ + 2⁻²⁴, a tie in float32 that only the tiny term breaks.
	const x, want = 1 + 1.0/(1<<12), 1 + 1.0/(1<<11) + 1.0/(1<<23)
	const cols = 100
	for place := range cols {
		b, start := make([]float32, cols), make([]float32, cols)
		b[place], start[place] = x, 1e-30
		got := sameOnEverySet(t, func(k *Kernels) []float32 {
			c := View(slices.Clone(start), 1, cols)
			k.AddProduct(c, View([]float32{x}, 1, 1), View(b, 1, cols))
			return c.Data
		})
		if got[place] != want {
			t.Fatalf("column %d is %v, want %v", place, got[place], float32(want))
		}
	}
}

func TestTanh(t *testing.T) {
	inputs := append([]float32{0, 1e-20, 1e30, -1e30}, normals(rand.New(rand.NewPCG(2, 2)), 5003)...)
	got := sameOnEverySet(t, func(k *Kernels) []float32 {
		y, slope := slices.Clone(inputs), slices.Repeat(one, len(inputs))
		k.Tanh(y)
		k.TanhGradient(slope, y)
		return append(y, slope...)
	})
	for i, x := range inputs {
		want := math.Tanh(float64(x))
		if math.Abs(float64(got[i])-want) > 1e-5*math.Abs(want) || math.Abs(float64(got[len(inputs)+i])-(1-want*want)) > 1e-5 {
			t.Fatalf("at %v: tanh %v and slope %v, want tanh %v", x, got[i], got[len(inputs)+i], want)
		}
	}
}

func TestAdamStepsByTheSignOfTheGradient(t *testing.T) {
	gradient := normals(rand.New(rand.NewPCG(3, 3)), 37)
	weights := sameOnEverySet(t, func(k *Kernels) []float32 {
		w := make([]float32, len(gradient))
		k.Adam(w, gradient, slices.Clone(w), slices.Clone(w), &AdamStep{Scale: 3, MeanRate: 0.1, SquareRate: 0.01, Size: 0.5})
		return w
	})
	for i, w := range weights {
		if want := -math.Copysign(0.5, float64(gradient[i])); math.Abs(float64(w)-want) > 1e-6 {
			t.Errorf("weight %d is %v, want %v", i, w, want)
		}
	}
}
