package tape

import (
	"math"
	"slices"

	"github.com/gomlx/gomlx/backends"
)

// ReduceWindow pads its input, and folds it in a loop over the places in a window and over the windows.
func (f *function) ReduceWindow(x backends.Value, kind backends.ReduceOpType, window, strides, baseDilations, windowDilations []int,
	paddings [][2]int) (backends.Value, error) {
	answer := f.record(f.Function.ReduceWindow(x, kind, window, strides, baseDilations, windowDilations, paddings))
	return answer(func(dims []int, x ...*value) *value {
		var fold kernel
		var neutral float32
		switch kind {
		case backends.ReduceOpSum:
			fold = vectorised(f.kernels.Add, add)
		case backends.ReduceOpMax:
			fold, neutral = larger, float32(math.Inf(-1))
		case backends.ReduceOpMin:
			fold, neutral = smaller, float32(math.Inf(1))
		}
		if fold == nil || len(window) != len(dims) || len(strides) != len(dims) || len(baseDilations)+len(windowDilations) > 0 {
			return nil
		}
		margins, paddedDims := make([]backends.PadAxis, len(dims)), slices.Clone(x[0].dims)
		for axis, padding := range paddings {
			margins[axis] = backends.PadAxis{Start: padding[0], End: padding[1]}
			paddedDims[axis] += padding[0] + padding[1]
		}
		input := padded(paddedDims, x[0], &value{constant: []float32{neutral}}, margins)
		if input == nil {
			return nil
		}
		to, from := view{strides: append(make([]int, len(dims)), rowMajor(dims).strides...)}, rowMajor(paddedDims)
		for axis, stride := range strides {
			from.strides = append(from.strides, from.strides[axis]*stride)
		}
		l := newLoop(fold, slices.Concat(window, dims), to, to, from)
		return &value{dims: dims, inputs: []*value{input}, compute: func(out []float32, in [][]float32) {
			fill(out, neutral)
			l.run(out, out, in[0])
		}}
	}, x)
}
