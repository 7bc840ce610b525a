package matrix

import (
	"math/rand/v2"
	"testing"

	"github.com/coolx-project/cool/coolx/internal/isa"
)

func BenchmarkProduct(b *testing.B) {
	const n = 64
	random := rand.New(rand.NewPCG(1, 1))
	left, right, sums := View(normals(random, n*n), n, n), View(normals(random, n*n), n, n), make([]float32, n*n)
	for _, set := range isa.Supported() {
		b.Run(string(set), func(b *testing.B) {
			kernels := For(set)
			for b.Loop() {
				clear(sums)
				kernels.AddProduct(View(sums, n, n), left, right)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*n*n*n), "ns/term")
		})
	}
}
