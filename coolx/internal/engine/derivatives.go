package engine

import (
	"errors"
	"iter"
	"math"
	"slices"

	"github.com/gomlx/gomlx/backends"
	"github.com/gomlx/gomlx/pkg/core/graph"
	"github.com/gomlx/gomlx/pkg/core/shapes"
)

// A derivative takes the slope by a node's result to the slopes by its inputs.
type derivative func(node, slope *graph.Node) []*graph.Node

func (d derivative) vjp(node *graph.Node, slopes []*graph.Node, _ shapes.Shape) []*graph.Node {
	return d(node, slopes[0])
}

// derivatives holds those that GoMLX lacks, gets wrong on ties, or cannot run in pure Go.
var derivatives = map[graph.NodeType]derivative{
	graph.NodeTypeReduceMax:     ofExtreme,
	graph.NodeTypeReduceMin:     ofExtreme,
	graph.NodeTypeReduceProduct: ofProduct,
	graph.NodeTypeReduceWindow:  ofWindows,
	graph.NodeTypePad:           ofPadding,
	graph.NodeTypeClamp:         ofClamp,
	graph.NodeTypeReverse: func(node, slope *graph.Node) []*graph.Node {
		return []*graph.Node{graph.Reverse(slope, setting[[]int](node, "axes")...)}
	},
	graph.NodeTypeExpm1: func(node, slope *graph.Node) []*graph.Node {
		return []*graph.Node{graph.Mul(slope, graph.Exp(node.Inputs()[0]))}
	},
	graph.NodeTypeRsqrt: func(node, slope *graph.Node) []*graph.Node {
		return []*graph.Node{graph.MulScalar(graph.Mul(slope, graph.Div(node, node.Inputs()[0])), -0.5)}
	},
}

// reducedAxes returns the axes of a reduction, and a function that gives its result the input's rank again.
func reducedAxes(node *graph.Node) (axes []int, keep func(*graph.Node) *graph.Node) {
	axes, kept := setting[[]int](node, "axes"), slices.Clone(node.Inputs()[0].Shape().Dimensions)
	for axis := range kept {
		if len(axes) == 0 || slices.Contains(axes, axis) {
			kept[axis] = 1
		}
	}
	return axes, func(x *graph.Node) *graph.Node { return graph.Reshape(x, kept...) }
}

// indicator is 1 where a equals b, and 0 elsewhere.
func indicator(a, b *graph.Node) *graph.Node { return graph.ConvertDType(graph.Equal(a, b), a.DType()) }

// ofExtreme shares the slope among ties. GoMLX gives all of it to each, and replicas are often equal.
func ofExtreme(node, slope *graph.Node) []*graph.Node {
	axes, keep := reducedAxes(node)
	ties := indicator(node.Inputs()[0], keep(node))
	return []*graph.Node{graph.Mul(ties, keep(graph.Div(slope, graph.ReduceSum(ties, axes...))))}
}

// ofProduct finds the product of the other factors without dividing by zero.
func ofProduct(node, slope *graph.Node) []*graph.Node {
	axes, keep := reducedAxes(node)
	x := node.Inputs()[0]
	isZero := indicator(x, graph.ZerosLike(x))
	nonzero := graph.Add(x, isZero)
	noOtherZero := indicator(isZero, keep(graph.ReduceSum(isZero, axes...)))
	others := graph.Div(keep(graph.Mul(slope, graph.ReduceMultiply(nonzero, axes...))), nonzero)
	return []*graph.Node{graph.Mul(others, noOtherZero)}
}

func ofClamp(node, slope *graph.Node) []*graph.Node {
	least, x, most := node.Inputs()[0], node.Inputs()[1], node.Inputs()[2]
	toX := graph.Mul(slope, indicator(node, x))
	toMost := graph.Mul(graph.Sub(slope, toX), indicator(node, most))
	return []*graph.Node{sumTo(graph.Sub(graph.Sub(slope, toX), toMost), least), sumTo(toX, x), sumTo(toMost, most)}
}

// sumTo undoes the broadcast of an operand.
func sumTo(slope, operand *graph.Node) *graph.Node {
	if operand.IsScalar() {
		return graph.ReduceAllSum(slope)
	}
	for axis, length := range operand.Shape().Dimensions {
		if length < slope.Shape().Dim(axis) {
			slope = graph.ReduceAndKeep(slope, graph.ReduceSum, axis)
		}
	}
	return slope
}

func ofPadding(node, slope *graph.Node) []*graph.Node {
	inner := unpad(slope, node.Inputs()[0], setting[[]backends.PadAxis](node, "axesConfig"))
	return []*graph.Node{inner, graph.Sub(graph.ReduceAllSum(slope), graph.ReduceAllSum(inner))}
}

// unpad returns the places of x in a tensor that has the shape of x with its padding.
func unpad(padded, x *graph.Node, pads []backends.PadAxis) *graph.Node {
	ranges := make([]graph.SliceAxisSpec, x.Rank())
	for axis, length := range x.Shape().Dimensions {
		var pad backends.PadAxis
		if axis < len(pads) {
			pad = pads[axis]
		}
		if pad.Start < 0 || pad.End < 0 {
			panic(errors.New("negative padding cannot be trained: use Slice"))
		}
		ranges[axis] = graph.AxisRange(pad.Start, pad.Start+(length-1)*(pad.Interior+1)+1).Stride(pad.Interior + 1)
	}
	return graph.Slice(padded, ranges...)
}

// ofWindows serves pools and CumSum. The places at one offset in all windows are a padding's inverse,
// so each offset takes its part of the slope back by a padding.
func ofWindows(node, slope *graph.Node) []*graph.Node {
	x, kind := node.Inputs()[0], setting[backends.ReduceOpType](node, "reductionType")
	neutral, known := map[backends.ReduceOpType]float64{
		backends.ReduceOpSum: 0, backends.ReduceOpMax: math.Inf(-1), backends.ReduceOpMin: math.Inf(1),
	}[kind]
	if !known || len(setting[[]int](node, "baseDilations"))+len(setting[[]int](node, "windowDilations")) > 0 {
		panic(errors.New("of windows, only sums, maxima and minima without dilations can be trained"))
	}
	margins := make([]backends.PadAxis, x.Rank())
	for axis, padding := range setting[[][2]int](node, "paddings") {
		margins[axis] = backends.PadAxis{Start: padding[0], End: padding[1]}
	}
	padded := graph.Pad(x, graph.Scalar(x.Graph(), x.DType(), neutral), margins...)
	part := func([]backends.PadAxis) *graph.Node { return slope }
	if kind != backends.ReduceOpSum {
		ties := graph.ZerosLike(node)
		for offset := range offsets(node, padded) {
			ties = graph.Add(ties, indicator(unpad(padded, node, offset), node))
		}
		share := graph.Div(slope, ties)
		part = func(offset []backends.PadAxis) *graph.Node {
			return graph.Mul(share, indicator(unpad(padded, node, offset), node))
		}
	}
	total := graph.ZerosLike(padded)
	for offset := range offsets(node, padded) {
		total = graph.Add(total, graph.Pad(part(offset), graph.ScalarZero(x.Graph(), x.DType()), offset...))
	}
	return []*graph.Node{unpad(total, x, margins)}
}

// offsets yields, for each place in the window, the padding that puts every result on that place of its own window.
func offsets(node, padded *graph.Node) iter.Seq[[]backends.PadAxis] {
	window, strides := setting[[]int](node, "windowDimensions"), setting[[]int](node, "strides")
	if len(strides) == 0 {
		strides = window
	}
	return func(yield func([]backends.PadAxis) bool) {
		for _, place := range shapes.Make(node.DType(), window...).Iter() {
			pads := make([]backends.PadAxis, len(place))
			for axis, start := range place {
				end := padded.Shape().Dim(axis) - start - span(node.Shape().Dim(axis), strides, axis)
				pads[axis] = backends.PadAxis{Start: start, End: end, Interior: strides[axis] - 1}
			}
			if !yield(pads) {
				return
			}
		}
	}
}
