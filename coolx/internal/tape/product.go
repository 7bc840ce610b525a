package tape

import (
	"slices"

	"github.com/gomlx/gomlx/backends"

	"github.com/coolx-project/cool/coolx/internal/matrix"
)

// accumulated returns the value that accumulate adds to zeros.
func accumulated(dims []int, accumulate func(out []float32, in [][]float32), inputs ...*value) *value {
	return &value{dims: dims, inputs: inputs, accumulate: accumulate, compute: func(out []float32, in [][]float32) {
		clear(out)
		accumulate(out, in)
	}}
}

// DotGeneral arranges both sides as batches of matrices.
func (f *function) DotGeneral(a backends.Value, aSummed, aBatch []int, b backends.Value, bSummed, bBatch []int,
	config backends.DotGeneralConfig) (backends.Value, error) {
	kernels := f.kernels
	return f.record(f.Function.DotGeneral(a, aSummed, aBatch, b, bSummed, bBatch, config))(func(dims []int, x ...*value) *value {
		aFree, bFree := otherAxes(x[0], aSummed, aBatch), otherAxes(x[1], bSummed, bBatch)
		batch, depth := sizeOf(pick(x[0].dims, aBatch)), sizeOf(pick(x[0].dims, aSummed))
		rows, cols := sizeOf(pick(x[0].dims, aFree)), sizeOf(pick(x[1].dims, bFree))
		left := permuted(x[0], slices.Concat(aBatch, aFree, aSummed)...)
		right := permuted(x[1], slices.Concat(bBatch, bSummed, bFree)...)
		// The kernel reads a transposed left side where it lies.
		transposed := x[0].transposes != nil && slices.Equal(aFree, []int{0}) && slices.Equal(aSummed, []int{1})
		if transposed {
			left = x[0].transposes
		}
		return accumulated(dims, func(out []float32, in [][]float32) {
			for i := range batch {
				a := matrix.View(in[0][i*rows*depth:], rows, depth)
				if transposed {
					a = matrix.View(in[0], depth, rows).T()
				}
				kernels.AddProduct(matrix.View(out[i*rows*cols:], rows, cols), a, matrix.View(in[1][i*depth*cols:], depth, cols))
			}
		}, left, right)
	}, a, b)
}

func otherAxes(x *value, taken ...[]int) (axes []int) {
	for axis := range x.dims {
		if !slices.Contains(slices.Concat(taken...), axis) {
			axes = append(axes, axis)
		}
	}
	return axes
}
