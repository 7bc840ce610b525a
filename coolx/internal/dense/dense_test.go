package dense

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/coolx-project/cool/coolx/internal/isa"
)

func TestKernelsAgreeWithWholeNumbers(t *testing.T) {
	for _, set := range isa.Supported() {
		t.Run(string(set), func(t *testing.T) {
			checkKernels(t, Narrow(set), math.MaxInt16, 1<<30)
			checkKernels(t, Narrow(set), 1, 2) // full of ties
			checkKernels(t, Wide(set), 1<<49, 1<<51)
			checkKernels(t, Wide(set), 1, 2)
		})
	}
}

func checkKernels[C Coupling, F Field](t *testing.T, kernels Kernels[C, F], largestCoupling, largestField int64) {
	t.Helper()
	random := rand.New(rand.NewPCG(1, 2))
	draw := func(largest int64) int64 { return random.Int64N(2*largest+1) - largest }
	for trial := range 200 {
		n, factor := Width*(1+trial%7), draw(2)
		// One entry more shows a write past the end, and starting at 1 misaligns the rest.
		from, to, spins, row := make([]F, n+1)[1:], make([]F, n+1), make([]F, n), make([]C, n+1)[1:]
		sums, products := make([]F, n), make([]int64, n)
		for i := range n {
			field, coupling, spin := draw(largestField), draw(largestCoupling), 2*random.Int64N(2)-1
			from[i], row[i], spins[i] = F(field), C(coupling), F(spin)
			sums[i], products[i] = F(field+factor*coupling), (field+factor*coupling)*spin
		}
		kernels.Add(to[:n], from, row, C(factor))
		kernels.Add(from, from, row, C(factor))
		if !slices.Equal(to[:n], sums) || !slices.Equal(from, sums) || to[n] != 0 {
			t.Fatalf("Add gives %v, and in place %v, not %v", to, from, sums)
		}
		if got, want := kernels.Lowest(sums, spins), slices.Min(products); got != F(want) {
			t.Fatalf("Lowest gives %v, not %v", got, want)
		}
		for _, product := range append(slices.Clone(products), slices.Min(products)-1) {
			if got, want := kernels.Find(sums, spins, F(product)), slices.Index(products, product); got != want {
				t.Fatalf("Find gives %d for %d in %v, not %d", got, product, products, want)
			}
		}
	}
}
