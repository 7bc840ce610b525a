package tape

import (
	"slices"

	"github.com/gomlx/gomlx/backends"
	"github.com/gomlx/gomlx/pkg/core/shapes"
)

// This file holds the operations that only place numbers.

func move(n int, out, a, _ []float32, outStep, aStep, _ int) {
	if outStep == 1 && aStep == 1 {
		copy(out[:n], a)
		return
	}
	if outStep == 1 && aStep == 0 {
		fill(out[:n], a[0])
		return
	}
	for i := range n {
		out[i*outStep] = a[i*aStep]
	}
}

func reshaped(dims []int, x ...*value) *value { return &value{dims: dims, reshapes: x[0].storage()} }

// rearranged returns the tensor that a view of x shows.
func rearranged(x *value, dims []int, from view) *value {
	l := newLoop(move, dims, rowMajor(dims), from, from)
	if len(l.outer) == 0 && l.inner.steps[1] == 1 && sizeOf(dims) == sizeOf(x.dims) {
		return reshaped(dims, x)
	}
	return &value{dims: dims, inputs: []*value{x}, compute: func(out []float32, in [][]float32) { l.run(out, in[0], in[0]) }}
}

func permuted(x *value, axes ...int) *value {
	return rearranged(x, pick(x.dims, axes), view{strides: pick(rowMajor(x.dims).strides, axes)})
}

func pick(x, indices []int) []int {
	picked := make([]int, len(indices))
	for i, index := range indices {
		picked[i] = x[index]
	}
	return picked
}

func (f *function) Parameter(name string, shape shapes.Shape, sharding *backends.ShardingSpec) (backends.Value, error) {
	return f.record(f.Function.Parameter(name, shape, sharding))(func(dims []int, _ ...*value) *value {
		return &value{dims: dims, parameter: name}
	})
}

func (f *function) Constant(flat any, dims ...int) (backends.Value, error) {
	return f.record(f.Function.Constant(flat, dims...))(func(dims []int, _ ...*value) *value {
		numbers, ok := flat.([]float32)
		if !ok {
			return nil
		}
		return &value{dims: dims, constant: slices.Clone(numbers)}
	})
}

func (f *function) Identity(x backends.Value) (backends.Value, error) {
	return f.record(f.Function.Identity(x))(reshaped, x)
}

func (f *function) Reshape(x backends.Value, dims ...int) (backends.Value, error) {
	return f.record(f.Function.Reshape(x, dims...))(reshaped, x)
}

func (f *function) Transpose(x backends.Value, axes ...int) (backends.Value, error) {
	return f.record(f.Function.Transpose(x, axes...))(func(_ []int, x ...*value) *value {
		v := permuted(x[0], axes...)
		if slices.Equal(axes, []int{1, 0}) {
			v.transposes = x[0]
		}
		return v
	}, x)
}

func (f *function) BroadcastInDim(x backends.Value, shape shapes.Shape, axes []int) (backends.Value, error) {
	return f.record(f.Function.BroadcastInDim(x, shape, axes))(func(dims []int, x ...*value) *value {
		from := view{strides: make([]int, len(dims))}
		for i, stride := range broadcast(x[0].dims, len(x[0].dims)).strides {
			from.strides[axes[i]] = stride
		}
		return rearranged(x[0], dims, from)
	}, x)
}

func (f *function) Slice(x backends.Value, starts, limits, strides []int) (backends.Value, error) {
	return f.record(f.Function.Slice(x, starts, limits, strides))(func(dims []int, x ...*value) *value {
		from := rowMajor(x[0].dims)
		for axis := range dims {
			from.offset += starts[axis] * from.strides[axis]
			from.strides[axis] *= strides[axis]
		}
		return rearranged(x[0], dims, from)
	}, x)
}

func (f *function) Reverse(x backends.Value, axes ...int) (backends.Value, error) {
	return f.record(f.Function.Reverse(x, axes...))(func(dims []int, x ...*value) *value {
		from := rowMajor(dims)
		for _, axis := range axes {
			from.offset += (dims[axis] - 1) * from.strides[axis]
			from.strides[axis] *= -1
		}
		l := newLoop(move, dims, rowMajor(dims), from, from)
		if l.inner.steps[1] < 0 { // a kernel cannot step backwards
			l.outer, l.inner, l.tile = append(l.outer, l.inner), axis{length: 1}, 1
		}
		return &value{dims: dims, inputs: x, compute: func(out []float32, in [][]float32) { l.run(out, in[0], in[0]) }}
	}, x)
}

func (f *function) Concatenate(axis int, x ...backends.Value) (backends.Value, error) {
	return f.record(f.Function.Concatenate(axis, x...))(func(dims []int, x ...*value) *value {
		var loops []loop
		to := rowMajor(dims)
		for _, part := range x {
			loops = append(loops, newLoop(move, part.dims, to, rowMajor(part.dims), rowMajor(part.dims)))
			to.offset += part.dims[axis] * to.strides[axis]
		}
		return &value{dims: dims, inputs: x, compute: func(out []float32, in [][]float32) {
			for i := range loops {
				loops[i].run(out, in[i], in[i])
			}
		}}
	}, x...)
}

func (f *function) Pad(x, with backends.Value, axes ...backends.PadAxis) (backends.Value, error) {
	return f.record(f.Function.Pad(x, with, axes...))(func(dims []int, x ...*value) *value {
		return padded(dims, x[0], x[1], axes)
	}, x, with)
}

// padded returns nil for negative padding.
func padded(dims []int, x, with *value, axes []backends.PadAxis) *value {
	to := rowMajor(dims)
	for axis, pad := range axes {
		if pad.Start < 0 || pad.End < 0 {
			return nil
		}
		to.offset += pad.Start * to.strides[axis]
		to.strides[axis] *= pad.Interior + 1
	}
	l := newLoop(move, x.dims, to, rowMajor(x.dims), rowMajor(x.dims))
	return &value{dims: dims, inputs: []*value{x, with}, compute: func(out []float32, in [][]float32) {
		fill(out, in[1][0])
		l.run(out, in[0], in[0])
	}}
}
