package engine

import (
	"fmt"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/gomlx/gomlx/backends"
	"github.com/gomlx/gomlx/backends/simplego"
	"github.com/gomlx/gomlx/pkg/core/graph"
	"github.com/gomlx/gomlx/pkg/ml/context"
	"github.com/gomlx/gomlx/pkg/ml/context/initializers"
	"github.com/gomlx/gomlx/pkg/ml/layers"
	"github.com/gomlx/gomlx/pkg/ml/layers/activations"
	"github.com/gomlx/gomlx/pkg/ml/layers/attention"
	"github.com/gomlx/gomlx/pkg/ml/layers/batchnorm"
	"github.com/gomlx/gomlx/pkg/ml/layers/fnn"

	"github.com/coolx-project/cool/coolx/network"
)

type node = *graph.Node

var smallShape = network.Shape{Replicas: 3, Spins: 16, Features: 1, Outputs: 3}

func withEncoder(encode network.Encoder) network.Config {
	return network.Config{Kind: network.Paper, Memory: 3, Encode: encode}
}

func flatten(x node) node { return graph.Reshape(x, x.Shape().Dim(0), -1) }

// images has the replicas as its channels.
func images(in network.Input) node {
	return graph.Reshape(graph.Transpose(in.Spins, 1, 2), -1, 4, 4, 3)
}

// trainable holds the layers that the manual says can be trained, named as the operations are.
var trainable = map[string]network.Encoder{
	"Weights.Dense": func(w network.Weights, in network.Input) node { return flatten(w.Dense("d", in.Spins, 2)) },
	"Convolve, twice": func(w network.Weights, in network.Input) node {
		first := graph.Tanh(graph.Convolve(images(in), w("first", 3, 3, 3, 2)).PadSame().Done())
		return flatten(graph.Convolve(first, w("second", 2, 2, 2, 2)).Strides(2).Done())
	},
	"ChannelGroupCount": func(w network.Weights, in network.Input) node {
		first := graph.Tanh(w.Dense("d", images(in), 4))
		return flatten(graph.Convolve(first, w("second", 2, 2, 2, 6)).ChannelGroupCount(2).Dilations(2).PadSame().Done())
	},
	"layers.Convolution": func(_ network.Weights, in network.Input) node {
		return flatten(layers.Convolution(network.Context(in.Spins), images(in)).Channels(2).KernelSize(3).Done())
	},
	"layers.Dense": func(_ network.Weights, in network.Input) node {
		return flatten(layers.Dense(network.Context(in.Spins), in.Spins, true, 4))
	},
	"layers.LayerNormalization": func(w network.Weights, in network.Input) node {
		return flatten(layers.LayerNormalization(network.Context(in.Spins), w.Dense("d", in.Spins, 4), -1).Done())
	},
	"layers.RMSNorm": func(w network.Weights, in network.Input) node {
		return flatten(layers.RMSNorm(network.Context(in.Spins), w.Dense("d", in.Spins, 4)).Done())
	},
	"fnn.New": func(_ network.Weights, in network.Input) node {
		return fnn.New(network.Context(in.Spins), flatten(in.Spins), 3).NumHiddenLayers(1, 4).Activation(activations.TypeSwish).Done()
	},
	"attention.MultiHeadAttention": func(_ network.Weights, in network.Input) node {
		x := graph.MulScalar(in.Spins, 0.5)
		return graph.ReduceMean(attention.MultiHeadAttention(network.Context(x), x, x, x, 1, 2).UseProjectionBias(false).Done(), 1)
	},
	"ReduceMax, over equal replicas": func(w network.Weights, in network.Input) node {
		equal := graph.BroadcastToShape(graph.SliceAxis(in.Spins, 1, graph.AxisElem(0)), in.Spins.Shape())
		return graph.ReduceMax(w.Dense("d", equal, 2), 1)
	},
}

func TestGradientOfGoMLXLayersAgainstFiniteDifferences(t *testing.T) {
	for name, encode := range trainable {
		t.Run(name, func(t *testing.T) { checkGradient(t, newTrial(withEncoder(encode), smallShape, 2, 3)) })
	}
	t.Run("in a recurrence", func(t *testing.T) {
		config := withEncoder(trainable["Weights.Dense"])
		config.Recur = func(_ network.Weights, latent, memory node) (hidden, next node) {
			next = graph.Tanh(layers.Dense(network.Context(latent), graph.Concatenate([]node{latent, memory}, 1), true, 6))
			return next, next
		}
		checkGradient(t, newTrial(config, smallShape, 2, 3))
	})
}

func TestLayersKeepTheirOwnInitialisers(t *testing.T) {
	behaviours := map[string]bool{}
	for _, initialiser := range []context.VariableInitializer{initializers.One, initializers.Zero} {
		e := must(New(withEncoder(func(_ network.Weights, in network.Input) node {
			return layers.Dense(network.Context(in.Spins).WithInitializer(initialiser), flatten(in.Spins), false, 2)
		}), smallShape))
		tensor, _ := e.Find("layers/dense/weights")
		if got := tensor.In(must(e.Initialise(rand.New(rand.NewPCG(1, 2)), 4))); slices.Min(got) != slices.Max(got) {
			t.Errorf("the weights start as %v", got)
		}
		behaviours[must(e.Behaviour())] = true
	}
	if len(behaviours) != 2 {
		t.Error("the initialiser does not show in the behaviour")
	}
}

func TestWhatCannotBeTrainedIsNamed(t *testing.T) {
	for want, encode := range map[string]network.Encoder{
		"network.Context": func(_ network.Weights, in network.Input) node {
			return layers.Dense(context.New(), flatten(in.Spins), true, 2)
		},
		"batch normalisation": func(_ network.Weights, in network.Input) node {
			return batchnorm.New(network.Context(in.Spins), flatten(in.Spins), -1).UseBackendInference(false).Done()
		},
		"flatten it": func(w network.Weights, in network.Input) node { return w.Dense("d", in.Spins, 2) },
	} {
		if _, err := New(withEncoder(encode), smallShape); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, and should say %q", err, want)
		}
	}
}

func TestAPanicInAGraphNamesTheFunctionAndItsLine(t *testing.T) {
	var line int
	outOfRange := func() node {
		_, _, line, _ = runtime.Caller(0)
		return []node{}[line]
	}
	recurrent := withEncoder(trainable["Weights.Dense"])
	recurrent.Recur = func(_ network.Weights, latent, memory node) (_, _ node) {
		_, _, line, _ = runtime.Caller(0)
		return graph.MatMul(latent, memory), memory // GoMLX refuses the shapes
	}
	for role, config := range map[string]network.Config{
		"function Recur":  recurrent,
		"function Encode": withEncoder(func(network.Weights, network.Input) node { return outOfRange() }),
		"custom gradient": withEncoder(func(_ network.Weights, in network.Input) node {
			return graph.IdentityWithCustomGradient(flatten(in.Spins), func(_, _ node) node { return outOfRange() })
		}),
	} {
		_, err := New(config, smallShape)
		if want := fmt.Sprint("custom_test.go:", line+1); err == nil || !strings.Contains(err.Error(), role) || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, and should name %s and %s", err, role, want)
		}
	}
}

// A richerBackend has an operation that the pure-Go backend lacks.
type (
	richerBackend  struct{ backends.Backend }
	richerBuilder  struct{ backends.Builder }
	richerFunction struct{ backends.Function }
)

func (b richerBackend) Builder(name string) backends.Builder {
	return richerBuilder{b.Backend.Builder(name)}
}
func (b richerBuilder) Main() backends.Function { return richerFunction{b.Builder.Main()} }
func (f richerFunction) Conj(x backends.Value) (backends.Value, error) {
	return f.Identity(x)
}

func TestAnotherBackendBuildsTheGraphAndIsOpenedOnce(t *testing.T) {
	opens := 0
	backends.Register("richer", func(string) (backends.Backend, error) {
		opens++
		inner, err := simplego.New("ops_sequential")
		return richerBackend{inner}, err
	})
	delete(opened, "richer")
	config := withEncoder(func(w network.Weights, in network.Input) node { return w.Dense("d", flatten(graph.Conj(in.Spins)), 2) })
	if _, err := New(config, smallShape); err == nil {
		t.Fatal("the test needs an operation that the pure-Go backend lacks")
	}
	config.Backend = "richer"
	for range 3 {
		checkGradient(t, newTrial(config, smallShape, 1, 2))
	}
	if opens != 1 {
		t.Errorf("the backend was opened %d times", opens)
	}
}

// It comes first among the concurrent tests, as GoMLX's tables change only once in a process.
func TestConcurrentEnginesOnBothBackends(t *testing.T) {
	var group sync.WaitGroup
	sizes := make([]int, 16)
	for i := range sizes {
		group.Go(func() {
			config := network.Default(network.Paper)
			config.Backend = []string{"", "go"}[i%2]
			sizes[i] = must(New(config, smallShape)).Size
		})
	}
	if group.Wait(); slices.Min(sizes) != slices.Max(sizes) {
		t.Errorf("the engines have %v weights", sizes)
	}
}
