package tape

import (
	"fmt"
	"math/rand/v2"
	"testing"

	"github.com/gomlx/gomlx/backends/simplego"
	"github.com/gomlx/gomlx/pkg/core/dtypes"
	"github.com/gomlx/gomlx/pkg/core/graph"
	"github.com/gomlx/gomlx/pkg/core/shapes"
	"github.com/gomlx/gomlx/pkg/core/tensors"
	"github.com/gomlx/gomlx/pkg/core/tensors/images"
	"github.com/gomlx/gomlx/pkg/ml/layers/activations"
	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/coolx-project/cool/coolx/internal/isa"
	"github.com/coolx-project/cool/coolx/internal/matrix"
)

type node = *graph.Node

// Each layer takes two tensors of shape [2, 6, 6, 2], and gives a tensor of 144 numbers or fewer.
var layers = map[string]func(x, y node) node{
	"arithmetic": func(x, y node) node {
		return graph.Div(graph.Sub(graph.Mul(x, x), y), graph.AddScalar(graph.Abs(y), 1))
	},
	"broadcast": func(x, y node) node { return graph.Mul(graph.ReduceAndKeep(y, graph.ReduceMean, 1, 3), x) },
	"extremes": func(x, y node) node {
		return graph.Add(graph.ReduceMax(graph.Min(x, y), 2), graph.ReduceMin(graph.Max(x, y), 1))
	},
	"functions": func(x, y node) node {
		positive := graph.AddScalar(graph.Sigmoid(y), 1)
		return graph.Add(graph.Pow(positive, graph.Sin(x)), graph.Log(graph.Sqrt(graph.Log1p(positive))))
	},
	"activations": func(x, y node) node { return graph.Add(activations.Relu(x), activations.Gelu(graph.Tanh(y))) },
	"softmax":     func(x, y node) node { return graph.Mul(graph.Softmax(x, 1), graph.Cos(graph.Neg(y))) },
	"choice": func(x, y node) node {
		scaled := graph.Mul(x, graph.ConvertDType(graph.LessOrEqual(x, y), dtypes.Float32))
		return graph.Where(graph.GreaterThan(x, graph.ZerosLike(x)), scaled, y)
	},
	"slices": func(x, y node) node {
		return graph.Concatenate([]node{graph.SliceAxis(x, 1, graph.AxisRange(1).Stride(2)), graph.SliceAxis(y, 1, graph.AxisRange(2, 4))}, 1)
	},
	"transpose": func(x, y node) node { return graph.Add(graph.TransposeAllAxes(x, 3, 2, 1, 0), graph.StopGradient(y)) },
	"recurrence": func(x, y node) node {
		state, weights := graph.Reshape(x, 12, 12), graph.MulScalar(graph.Reshape(y, 12, 12), 0.3)
		for range 3 {
			state = graph.Tanh(graph.Add(state, graph.MatMul(graph.Transpose(state, 0, 1), weights)))
		}
		return state
	},
	"einsum":      func(x, y node) node { return graph.Einsum("bijc,bkjc->bik", x, y) },
	"convolution": func(x, y node) node { return graph.Convolve(x, kernelFrom(y, 3, 2, 2, 2)).PadSame().Done() },
	"strided":     func(x, y node) node { return graph.Convolve(x, kernelFrom(y, 3, 3, 2, 5)).Strides(2).PadSame().Done() },
	"dilated":     func(x, y node) node { return graph.Convolve(x, kernelFrom(y, 2, 2, 2, 3)).Dilations(2).Done() },
	"channels first": func(x, y node) node {
		return graph.Convolve(graph.Reshape(x, 2, 2, 36), kernelFrom(y, 2, 2, 2)).ChannelsAxis(images.ChannelsFirst).Done()
	},
}

func kernelFrom(x node, dims ...int) node {
	return graph.Reshape(graph.Slice(graph.Reshape(x, -1), graph.AxisRange(0, sizeOf(dims))), dims...)
}

// compile returns the graph of a layer's output and gradient, its program, and random parameters.
func compile(t *testing.T, layer func(x, y node) node) (*graph.Graph, *Program, map[string][]float32) {
	backend, err := simplego.New("ops_sequential")
	if err != nil {
		t.Fatal(err)
	}
	recorder := NewRecorder(backend, matrix.For(isa.Supported()[0]))
	g, shape := graph.NewGraph(recorder, "test"), shapes.Make(dtypes.Float32, 2, 6, 6, 2)
	x, y := graph.Parameter(g, "x", shape), graph.Parameter(g, "y", shape)
	output := layer(x, y)
	g.Compile(append([]node{output}, graph.Gradient(graph.ReduceAllSum(graph.Sin(output)), x, y)...)...)
	random, parameters := rand.New(rand.NewPCG(1, 2)), map[string][]float32{}
	for i := range 2 * shape.Size() {
		name := []string{"x", "y"}[i%2]
		parameters[name] = append(parameters[name], float32(random.NormFloat64()))
	}
	return g, recorder.Program(1), parameters
}

func TestProgramsEqualGoMLX(t *testing.T) {
	for name, layer := range layers {
		t.Run(name, func(t *testing.T) {
			g, program, parameters := compile(t, layer)
			if program == nil {
				t.Fatal("an operation is not recorded")
			}
			var want []float32
			tensor := func(name string) any { return tensors.FromFlatDataAndDimensions(parameters[name], 2, 6, 6, 2) }
			for _, result := range g.Run(tensor("x"), tensor("y")) {
				want = append(want, tensors.MustCopyFlatData[float32](result)...)
			}
			before, kept := fmt.Sprint(parameters), make([]float32, program.Kept())
			for range 2 { // the second time meets used scratch
				got := program.Run(1, parameters, kept, program.Run(0, parameters, kept, nil))
				if diff := cmp.Diff(want, got, cmpopts.EquateApprox(1e-3, 1e-4)); diff != "" {
					t.Error(diff)
				}
			}
			if fmt.Sprint(parameters) != before {
				t.Error("the parameters were overwritten")
			}
		})
	}
}

func TestUnknownOperationLeavesTheGraphToGoMLX(t *testing.T) {
	_, program, _ := compile(t, func(x, y node) node {
		return graph.Add(y, graph.ConvertDType(graph.ConvertDType(x, dtypes.Float64), dtypes.Float32))
	})
	if program != nil {
		t.Error("float64 was recorded as float32")
	}
}
