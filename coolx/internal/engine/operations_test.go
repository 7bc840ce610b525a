package engine

import (
	"flag"
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/gomlx/gomlx/pkg/core/dtypes"
	"github.com/gomlx/gomlx/pkg/core/graph"
	"github.com/gomlx/gomlx/pkg/core/tensors"
	"github.com/gomlx/gomlx/pkg/ml/layers/activations"

	"github.com/coolx-project/cool/coolx/internal/isa"
	"github.com/coolx-project/cool/coolx/internal/matrix"
	"github.com/coolx-project/cool/coolx/internal/tape"
)

// operations holds what the manual says can be trained, each on a tensor of operandShape. What follows
// a comma in a name is a variant, which the manual does not list.
var operations = map[string]func(x node) node{
	"Abs": graph.Abs, "Cos": graph.Cos, "Erf": graph.Erf, "Exp": graph.Exp, "Expm1": graph.Expm1, "Neg": graph.Neg,
	"Sigmoid": graph.Sigmoid, "Sin": graph.Sin, "Softplus": graph.Softplus, "Square": graph.Square, "Tanh": graph.Tanh,
	"Gelu": activations.Gelu, "LeakyRelu": activations.LeakyRelu, "Relu": activations.Relu, "Swish": activations.Swish,

	"Log": onPositive(graph.Log), "Log1p": onPositive(graph.Log1p), "Rsqrt": onPositive(graph.Rsqrt), "Sqrt": onPositive(graph.Sqrt),
	"Div": onPositive(onPair(graph.Div)), "Pow": onPositive(onPair(graph.Pow)),
	"Add": onPair(graph.Add), "Sub": onPair(graph.Sub), "Mul": onPair(graph.Mul), "Max": onPair(graph.Max), "Min": onPair(graph.Min),

	"ReduceMax": along(graph.ReduceMax, 1), "ReduceMax, all": along(graph.ReduceMax),
	"ReduceMin": along(graph.ReduceMin, 0, 2), "ReduceMin, all": along(graph.ReduceMin),
	"ReduceMean": along(graph.ReduceMean, 1), "ReduceSum": along(graph.ReduceSum, 1, 3), "ReduceVariance": along(graph.ReduceVariance, 1),
	"ReduceMultiply": along(graph.ReduceMultiply, 1), "Reverse": along(graph.Reverse, 1, 3),
	"Softmax": along(graph.Softmax, 1), "LogSoftmax": along(graph.LogSoftmax, 2),
	"ReduceMultiply, with zeros": func(x node) node { // the first entry is exactly 0, and Relu makes more
		return graph.ReduceMultiply(graph.Concatenate([]node{graph.AddScalar(x, -firstEntry), activations.Relu(graph.AddScalar(x, 0.8))}, 1), 1)
	},

	"Clip": func(x node) node {
		return graph.Clip(x, graph.MulScalar(graph.ReduceAllMin(x), 0.517), graph.AddScalar(graph.Reverse(x, 1), 0.2))
	},
	"ClipScalar": func(x node) node { return graph.ClipScalar(x, -0.5, 0.5) },
	"Where":      func(x node) node { return graph.Where(graph.GreaterThan(x, graph.ZerosLike(x)), x, graph.Square(x)) },
	"CumSum":     func(x node) node { return graph.CumSum(x, 1) },

	"BroadcastToDims": func(x node) node { return graph.BroadcastToDims(graph.InsertAxes(x, 0), 3, 2, 4, 4, 2) },
	"Concatenate":     func(x node) node { return graph.Concatenate([]node{x, graph.Square(x)}, 2) },
	"Reshape":         func(x node) node { return graph.Reshape(x, 8, -1) },
	"Slice":           func(x node) node { return graph.SliceAxis(x, 1, graph.AxisRange(1).Stride(2)) },
	"Transpose":       func(x node) node { return graph.Transpose(x, 1, 3) },
	"Pad": func(x node) node {
		return graph.Pad(x, graph.ReduceAllMean(x), graph.PadAxis{}, graph.PadAxis{Start: 1, End: 2, Interior: 1}, graph.PadAxis{}, graph.PadAxis{})
	},
	"Gather": func(x node) node {
		return graph.Gather(graph.Reshape(x, 8, 8), graph.Const(x.Graph(), [][]int32{{4}, {1}, {4}}))
	},
	"ConvertDType": func(x node) node {
		return graph.ConvertDType(graph.Sin(graph.ConvertDType(x, dtypes.Float64)), dtypes.Float32)
	},

	"MatMul": func(x node) node { return graph.MatMul(graph.Reshape(x, 4, 16), graph.Reshape(x, 16, 4)) },
	"Einsum": func(x node) node { return graph.Einsum("bijc,bkjc->bik", x, graph.Sin(x)) },

	"Convolve":          func(x node) node { return graph.Convolve(x, graph.Reshape(x, 2, 2, 2, 8)).PadSame().Done() },
	"Convolve, strided": func(x node) node { return graph.Convolve(x, graph.Reshape(x, 2, 2, 2, 8)).Strides(2).Done() },
	"Convolve, dilated": func(x node) node { return graph.Convolve(x, graph.Reshape(x, 2, 2, 2, 8)).Dilations(2).Done() },
	"MaxPool":           func(x node) node { return graph.MaxPool(x).Window(2).Done() },
	"MaxPool, same":     func(x node) node { return graph.MaxPool(x).Window(3).PadSame().Strides(2).Done() },
	"MinPool":           func(x node) node { return graph.MinPool(x).Window(2).PadSame().Done() },
	"MeanPool":          func(x node) node { return graph.MeanPool(x).Window(3).Done() },
	"MeanPool, same":    func(x node) node { return graph.MeanPool(x).Window(3).PadSame().Done() },
	"MeanPool, even":    func(x node) node { return graph.MeanPool(x).Window(2).PadSame().Strides(3).Done() },
	"SumPool":           func(x node) node { return graph.SumPool(x).Window(2).Done() },
}

var operandShape = []int{2, 4, 4, 2}

const firstEntry = 0.015625

func onPositive(f func(node) node) func(node) node {
	return func(x node) node { return f(graph.AddScalar(x, 2)) }
}

func onPair(f func(a, b node) node) func(node) node {
	return func(x node) node { return f(x, graph.Reverse(x, 0, 2)) }
}

func along(f func(node, ...int) node, axes ...int) func(node) node {
	return func(x node) node { return f(x, axes...) }
}

// A probe gives a weighted sum of an operation's results and then its gradient, on one executor.
type probe func(x []float32) []float32

// probesOf returns GoMLX's executor, and the tape if it knows the operation.
func probesOf(operation func(node) node) map[string]probe {
	building.Lock()
	defer building.Unlock()
	mendGoMLX()
	recorder := tape.NewRecorder(must(openBackend("")), matrix.For(isa.Supported()[0]))
	g := graph.NewGraph(recorder, "test")
	x := parameter(g, "x", operandShape...)
	y := graph.Reshape(operation(x), -1)
	weights := normals(rand.New(rand.NewPCG(1, 2)), y.Shape().Size(), 1)
	sum := graph.ReduceAllSum(graph.Mul(y, graph.Const(g, weights)))
	g.Compile(sum, graph.Gradient(sum, x)[0])
	probes := map[string]probe{"GoMLX": func(x []float32) (results []float32) {
		for _, result := range g.Run(tensors.FromFlatDataAndDimensions(x, operandShape...)) {
			results = append(results, tensors.MustCopyFlatData[float32](result)...)
		}
		return results
	}}
	if program := recorder.Program(1); program != nil {
		probes["tape"] = func(x []float32) []float32 {
			parameters, kept := map[string][]float32{"x": x}, make([]float32, program.Kept())
			return program.Run(1, parameters, kept, program.Run(0, parameters, kept, nil))
		}
	}
	return probes
}

// compare sets the gradient along a direction against a central difference.
func (p probe) compare(x, direction []float32) error {
	const step = 1.0 / 512
	var slope, difference, size float64
	for i, g := range p(x)[1:] {
		slope += float64(g * direction[i])
		size += math.Abs(float64(g * direction[i]))
	}
	for _, sign := range []float32{1, -1} {
		moved := slices.Clone(x)
		for i := range moved {
			moved[i] += sign * step * direction[i]
		}
		difference += float64(sign*p(moved)[0]) / (2 * step)
	}
	if !(math.Abs(slope-difference) < 0.01*(1+size)) {
		return fmt.Errorf("the slope is %g, and the finite difference %g", slope, difference)
	}
	return nil
}

func TestGradientOfEachOperationAgainstFiniteDifferences(t *testing.T) {
	// The entries lie between −1 and 1, apart from each other and from every kink.
	distinct := make([]float32, 64)
	for i := range distinct {
		distinct[i] = float32((i*27+32)%64-32)/32 + firstEntry
	}
	tied, together := slices.Repeat([]float32{0.375}, 64), slices.Repeat([]float32{1}, 64)
	for name, operation := range operations {
		t.Run(name, func(t *testing.T) {
			defer func() {
				if cause := recover(); cause != nil {
					t.Error(cause)
				}
			}()
			probes := probesOf(operation)
			for executor, p := range probes {
				for i := range distinct {
					alone := make([]float32, len(distinct))
					alone[i] = 1
					if err := p.compare(distinct, alone); err != nil {
						t.Fatalf("%s, entry %d: %v", executor, i, err)
					}
				}
				if err := p.compare(tied, together); err != nil {
					t.Errorf("%s, with all entries equal: %v", executor, err)
				}
				if got, want := p(distinct)[0], probes["GoMLX"](distinct)[0]; math.Abs(float64(got-want)) > 1e-4 {
					t.Errorf("%s gives %v, and GoMLX %v", executor, got, want)
				}
			}
		})
	}
}

func TestTiesShareTheGradientEqually(t *testing.T) {
	for _, name := range []string{"ReduceMax, all", "ReduceMin, all"} {
		for executor, p := range probesOf(operations[name]) {
			if gradient := p(make([]float32, 64))[1:]; gradient[0] == 0 || slices.Min(gradient) != slices.Max(gradient) {
				t.Errorf("%s on %s: %v", name, executor, gradient)
			}
		}
	}
}

var updateManual = flag.Bool("manual", false, "rewrite the manual's list of what can be trained")

func TestTheManualListsWhatIsTested(t *testing.T) {
	const path, fast, slow = "../../../docs/changing-the-method.md", "| on coolx's kernels | ", "| on GoMLX's slower executor | "
	names := map[bool][]string{}
	list := func(name string, onTape bool) {
		if !strings.Contains(name, ",") {
			names[onTape] = append(names[onTape], "`"+name+"`")
		}
	}
	for _, name := range slices.Sorted(maps.Keys(operations)) {
		list(name, probesOf(operations[name])["tape"] != nil)
	}
	for _, name := range slices.Sorted(maps.Keys(trainable)) {
		e := must(New(withEncoder(trainable[name]), smallShape))
		list(name, must(e.graphs.compile(graphKey{1, 1, true})).program != nil)
	}
	manual := string(must(os.ReadFile(path)))
	for start, onTape := range map[string]bool{fast: true, slow: false} {
		_, rest, _ := strings.Cut(manual, start)
		listed, _, _ := strings.Cut(rest, " |\n")
		if want := strings.Join(names[onTape], ", "); *updateManual {
			manual = strings.Replace(manual, start+listed, start+want, 1)
			must(0, os.WriteFile(path, []byte(manual), 0o666))
		} else if listed != want {
			t.Errorf("run this test with -manual, for the row should read\n%s%s |", start, want)
		}
	}
}
