// Package tape runs GoMLX graphs on our vector kernels.
//
// A [Recorder] stands between a graph and GoMLX's pure-Go backend. The backend checks every
// operation and finds its shape, and the recorder notes how to compute it. If it knows all that the
// results need, it gives a [Program]; otherwise the backend runs the graph as usual.
package tape

import (
	"github.com/gomlx/gomlx/backends"
	"github.com/gomlx/gomlx/pkg/core/dtypes"

	"github.com/coolx-project/cool/coolx/internal/matrix"
)

// A Recorder is the backend of one graph.
type Recorder struct {
	backends.Backend
	kernels *matrix.Kernels
	main    *function
}

// NewRecorder returns a recorder in front of a pure-Go backend.
func NewRecorder(backend backends.Backend, kernels *matrix.Kernels) *Recorder {
	return &Recorder{Backend: backend, kernels: kernels}
}

// Builder implements [backends.Backend].
func (r *Recorder) Builder(name string) backends.Builder {
	inner := r.Backend.Builder(name)
	r.main = &function{Function: inner.Main(), builder: inner, kernels: r.kernels, values: map[backends.Value]*value{}}
	return builder{inner, r.main}
}

type builder struct {
	backends.Builder
	main *function
}

func (b builder) Main() backends.Function { return b.main }

// A value is a row-major tensor of float32. Booleans are 0 and 1.
type value struct {
	dims []int

	// A value is a parameter, a constant, another value in a new shape, or computed from its inputs.
	parameter string
	constant  []float32
	reshapes  *value
	inputs    []*value
	compute   func(out []float32, in [][]float32)

	inPlace    bool                                // out may be the first input
	accumulate func(out []float32, in [][]float32) // adds the value to out, if that is as cheap as computing it
	isSum      bool                                // of two inputs of its own size
	transposes *value                              // the matrix that this is the transpose of
}

func sizeOf(dims []int) int {
	size := 1
	for _, d := range dims {
		size *= d
	}
	return size
}

// storage returns the value that holds v's numbers.
func (v *value) storage() *value {
	if v.reshapes != nil {
		return v.reshapes
	}
	return v
}

// function passes every operation on, and records those that it has a method for.
type function struct {
	backends.Function
	builder backends.Builder
	kernels *matrix.Kernels
	values  map[backends.Value]*value
	results []*value // nil where one is not recorded
}

// A recipe makes the value of an operation, or nil, given its dimensions and operands.
type recipe func(dims []int, operands ...*value) *value

// record takes the backend's answer first, so that a method reads f.record(f.Function.Op(x))(recipe, x).
func (f *function) record(result backends.Value, err error) func(recipe, ...backends.Value) (backends.Value, error) {
	return func(build recipe, operands ...backends.Value) (backends.Value, error) {
		if err != nil || f.values[result] != nil { // the backend merges equal operations
			return result, err
		}
		shape, err := f.builder.OpShape(result)
		if err != nil || shape.Size() == 0 || shape.DType != dtypes.Float32 && shape.DType != dtypes.Bool {
			return result, err
		}
		inputs := make([]*value, len(operands))
		for i, operand := range operands {
			if inputs[i] = f.values[operand]; inputs[i] == nil {
				return result, nil
			}
		}
		f.values[result] = build(shape.Dimensions, inputs...)
		return result, nil
	}
}

func (f *function) Return(outputs []backends.Value, shardings []*backends.ShardingSpec) error {
	for _, output := range outputs {
		f.results = append(f.results, f.values[output])
	}
	return f.Function.Return(outputs, shardings)
}

// GoMLX builds a fused operation from plain ones when the backend refuses it. Its gradient needs
// those anyway.

func (*function) FusedSoftmax(backends.Value, int) (backends.Value, error) {
	return nil, backends.ErrNotImplemented
}

func (*function) FusedGelu(backends.Value, bool) (backends.Value, error) {
	return nil, backends.ErrNotImplemented
}

func (*function) FusedLayerNorm(backends.Value, []int, float64, backends.Value, backends.Value) (backends.Value, error) {
	return nil, backends.ErrNotImplemented
}

func (*function) FusedDense(_, _, _ backends.Value, _ backends.ActivationType) (backends.Value, error) {
	return nil, backends.ErrNotImplemented
}

func (*function) FusedScaledDotProductAttention(_, _, _, _ backends.Value, _, _ int, _ backends.AxesLayout, _ float64, _ bool,
	_ *backends.ScaledDotProductAttentionConfig) (backends.Value, error) {
	return nil, backends.ErrNotImplemented
}

func (*function) FusedAttentionQKVProjection(_, _, _, _, _ backends.Value, _, _ int) (_, _, _ backends.Value, _ error) {
	return nil, nil, nil, backends.ErrNotImplemented
}
