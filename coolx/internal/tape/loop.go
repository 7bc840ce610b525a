package tape

import "slices"

// A view places the indices of a loop in a slice: index i lies at offset + Σ i·strides.
type view struct {
	offset  int
	strides []int
}

func rowMajor(dims []int) view {
	strides, stride := make([]int, len(dims)), 1
	for axis, d := range slices.Backward(dims) {
		strides[axis] = stride
		stride *= d
	}
	return view{strides: strides}
}

// broadcast views a scalar, or a tensor of the given rank, so that its axes of length 1 repeat.
func broadcast(dims []int, rank int) view {
	strides := make([]int, rank)
	for axis, stride := range rowMajor(dims).strides {
		if dims[axis] > 1 {
			strides[axis] = stride
		}
	}
	return view{strides: strides}
}

// A kernel sets n numbers of out from a and b, and steps through each by its own stride.
type kernel func(n int, out, a, b []float32, outStep, aStep, bStep int)

// A loop applies a kernel at every index. Arithmetic, reductions and every rearrangement are such loops.
type loop struct {
	kernel  kernel
	offsets [3]int // of out, a and b
	outer   []axis
	inner   axis
	tile    int // of the inner axis
}

type axis struct {
	length int
	steps  [3]int
}

// newLoop merges neighbouring axes where it can, so that the kernel gets long runs.
func newLoop(k kernel, dims []int, out, a, b view) loop {
	var axes []axis
	for i, length := range dims {
		next := axis{length, [3]int{out.strides[i], a.strides[i], b.strides[i]}}
		whole := [3]int{length * next.steps[0], length * next.steps[1], length * next.steps[2]}
		switch last := len(axes) - 1; {
		case length == 1:
		case last >= 0 && axes[last].steps == whole:
			axes[last] = axis{axes[last].length * length, next.steps}
		default:
			axes = append(axes, next)
		}
	}
	if axes == nil {
		axes = []axis{{length: 1}}
	}
	last := len(axes) - 1
	l := loop{k, [3]int{out.offset, a.offset, b.offset}, axes[:last], axes[last], axes[last].length}
	if slices.Max(l.inner.steps[:]) > 1 {
		l.tile = 64 // a transpose then uses each cache line whole before it is evicted
	}
	return l
}

func (l *loop) run(out, a, b []float32) {
	for first := 0; first < l.inner.length; first += l.tile {
		l.visit(l.outer, min(l.tile, l.inner.length-first), l.inner.advance(l.offsets, first), out, a, b)
	}
}

func (l *loop) visit(outer []axis, n int, at [3]int, out, a, b []float32) {
	if len(outer) == 0 {
		l.kernel(n, out[at[0]:], a[at[1]:], b[at[2]:], l.inner.steps[0], l.inner.steps[1], l.inner.steps[2])
		return
	}
	for i := range outer[0].length {
		l.visit(outer[1:], n, outer[0].advance(at, i), out, a, b)
	}
}

func (x axis) advance(at [3]int, by int) [3]int {
	return [3]int{at[0] + by*x.steps[0], at[1] + by*x.steps[1], at[2] + by*x.steps[2]}
}

func fill(x []float32, with float32) {
	x[0] = with
	for done := 1; done < len(x); done *= 2 {
		copy(x[done:], x[:done])
	}
}
