package engine

import (
	"errors"
	"reflect"
	"slices"

	"github.com/gomlx/gomlx/backends"
	"github.com/gomlx/gomlx/pkg/core/graph"
	"github.com/gomlx/gomlx/pkg/core/shapes"
)

// settingsOf returns the arguments of a node's operation, which GoMLX shows only as text.
func settingsOf(node *graph.Node) reflect.Value {
	return reflect.ValueOf(node).Elem().FieldByName("inputs")
}

func setting[T any](node *graph.Node, name string) T {
	field := settingsOf(node).Elem().Elem().FieldByName(name)
	return reflect.NewAt(field.Type(), field.Addr().UnsafePointer()).Elem().Interface().(T)
}

// productGradient makes the gradient of [M,K]·[K,N] two products. The stock one broadcasts and
// sums, and other kinds of product keep it.
func productGradient(stock graph.VJP) graph.VJP {
	return func(node *graph.Node, slopes []*graph.Node, shape shapes.Shape) []*graph.Node {
		a, b, slope := node.Inputs()[0], node.Inputs()[1], slopes[0]
		plain := a.Rank() == 2 && b.Rank() == 2 && slope.Rank() == 2 && slope.DType() == a.DType() && slope.DType() == b.DType() &&
			slices.Equal(setting[[]int](node, "lhsContractingAxes"), []int{1}) &&
			slices.Equal(setting[[]int](node, "rhsContractingAxes"), []int{0})
		if !plain {
			return stock(node, slopes, shape)
		}
		return []*graph.Node{graph.MatMul(slope, graph.Transpose(b, 0, 1)), graph.MatMul(graph.Transpose(a, 0, 1), slope)}
	}
}

// convolutionGradient replaces the gradient by the input where a kernel has an even width: there
// the stock one is shifted by a site.
func convolutionGradient(stock graph.VJP) graph.VJP {
	return func(node *graph.Node, slopes []*graph.Node, shape shapes.Shape) []*graph.Node {
		gradients := stock(node, slopes, shape)
		x, kernel, axes := node.Inputs()[0], node.Inputs()[1], setting[backends.ConvolveAxesConfig](node, "axes")
		if !slices.ContainsFunc(axes.KernelSpatial, func(axis int) bool { return kernel.Shape().Dim(axis)%2 == 0 }) {
			return gradients
		}
		if setting[int](node, "batchGroupCount") > 1 {
			panic(errors.New("a convolution with groups in the batch needs kernels of odd width to be trained"))
		}
		strides, dilations := setting[[]int](node, "strides"), setting[[]int](node, "kernelDilations")
		paddings := make([][2]int, len(axes.InputSpatial))
		copy(paddings, setting[[][2]int](node, "paddings"))
		for i, padding := range paddings {
			kernelSpan := span(kernel.Shape().Dim(axes.KernelSpatial[i]), dilations, i)
			slopeSpan := span(node.Shape().Dim(axes.OutputSpatial[i]), strides, i)
			paddings[i] = [2]int{kernelSpan - 1 - padding[0], x.Shape().Dim(axes.InputSpatial[i]) + padding[0] - slopeSpan}
		}
		back := backends.ConvolveAxesConfig{
			InputBatch: axes.OutputBatch, InputChannels: axes.OutputChannels, InputSpatial: axes.OutputSpatial,
			KernelInputChannels: axes.KernelOutputChannels, KernelOutputChannels: axes.KernelInputChannels, KernelSpatial: axes.KernelSpatial,
			OutputBatch: axes.InputBatch, OutputChannels: axes.InputChannels, OutputSpatial: axes.InputSpatial,
		}
		groups := max(1, setting[int](node, "channelGroupCount"))
		parts := graph.Split(slopes[0], axes.OutputChannels, groups)
		for i, reversed := range graph.Split(graph.Reverse(kernel, axes.KernelSpatial...), axes.KernelOutputChannels, groups) {
			parts[i] = graph.ConvGeneral(parts[i], reversed, back, nil, paddings, strides, dilations, 1, 1)
		}
		return []*graph.Node{graph.Concatenate(parts, axes.InputChannels), gradients[1]}
	}
}

// span returns the length that n points cover along an axis, spaced by its factor if there is one.
func span(n int, factors []int, axis int) int {
	if len(factors) == 0 {
		return n
	}
	return (n-1)*factors[axis] + 1
}
