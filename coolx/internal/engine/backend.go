package engine

import (
	"sync"

	"github.com/gomlx/gomlx/backends"
	"github.com/gomlx/gomlx/backends/simplego"
	"github.com/gomlx/gomlx/backends/simplego/packgemm"
	"github.com/gomlx/gomlx/pkg/core/graph"

	"github.com/coolx-project/cool/coolx/internal/isa"
	"github.com/coolx-project/cool/coolx/internal/matrix"
)

// building is held while a graph is built, which reads global tables of GoMLX that we change.
var building sync.Mutex

// opened holds one backend for each name, for the life of the process: on a GPU, each claims the memory.
var opened = map[string]backends.Backend{}

// openBackend must be called with building held.
func openBackend(name string) (backends.Backend, error) {
	if isOurs(name) {
		// GoMLX's parallel executor can deadlock when several large products wait for a worker.
		// Episodes run in parallel instead.
		name = simplego.BackendName + ":ops_sequential,packgemm"
	}
	if opened[name] == nil {
		backend, err := backends.NewWithConfig(name)
		if err != nil {
			return nil, err
		}
		opened[name] = backend
	}
	return opened[name], nil
}

// isOurs reports whether a backend's name leaves it to us how a graph runs.
func isOurs(name string) bool { return name == "" || name == simplego.BackendName }

// mendGoMLX changes two global tables of GoMLX, so it waits until a graph has to run.
var mendGoMLX = sync.OnceFunc(func() {
	packgemm.RegisterGEMM[float32, float32]("coolx", gemm, &packgemm.CacheParams{}, packgemm.PriorityDTypeSIMD+1)
	gradients := graph.VJPRegistration
	for operation, d := range derivatives {
		gradients[operation] = d.vjp
	}
	gradients[graph.NodeTypeDotGeneral] = productGradient(gradients[graph.NodeTypeDotGeneral])
	gradients[graph.NodeTypeConvGeneral] = convolutionGradient(gradients[graph.NodeTypeConvGeneral])
})

// gemm sets c to α·a·b + β·c for a batch of matrices. The type of the pool is internal to GoMLX,
// and so has to be inferred.
func gemm[Pool any](alpha, beta float32, a, b []float32, batch, rows, cols, depth int, c []float32,
	_ packgemm.BufAllocFn[float32], _ packgemm.BufReleaseFn, _ Pool) error {
	set, err := isa.Chosen()
	if err != nil {
		return err
	}
	a, c = a[:batch*rows*depth], c[:batch*rows*cols]
	if alpha != 1 {
		a = scale(make([]float32, len(a)), a, alpha)
	}
	if beta == 0 {
		clear(c) // it may hold NaN
	} else {
		scale(c, c, beta)
	}
	for i := range batch {
		matrix.For(set).AddProduct(matrix.View(c[i*rows*cols:], rows, cols),
			matrix.View(a[i*rows*depth:], rows, depth), matrix.View(b[i*depth*cols:], depth, cols))
	}
	return nil
}

func scale(into, x []float32, factor float32) []float32 {
	for i := range x {
		into[i] = x[i] * factor
	}
	return into
}
