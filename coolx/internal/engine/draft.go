package engine

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gomlx/gomlx/backends"
	"github.com/gomlx/gomlx/backends/simplego"
	"github.com/gomlx/gomlx/pkg/core/dtypes"
	"github.com/gomlx/gomlx/pkg/core/graph"
	"github.com/gomlx/gomlx/pkg/core/shapes"
	"github.com/gomlx/gomlx/pkg/ml/context"

	"github.com/coolx-project/cool/coolx/internal/guard"
	"github.com/coolx-project/cool/coolx/internal/tape"
	"github.com/coolx-project/cool/coolx/internal/variables"
	"github.com/coolx-project/cool/coolx/network"
)

// The names of a graph's parameters.
const (
	featuresName, spinsName, memoryName, slopesName = "features", "spins", "memory", "slopes"
	weightsPrefix                                   = "weights/"
)

// A draft is the network's graph before it is compiled.
type draft struct {
	Layout
	backend         backends.Backend
	recorder        *tape.Recorder // nil unless the backend is pure Go
	graph           *graph.Graph
	context         *context.Context
	outputs, memory *graph.Node
}

// build makes the graph on the backend that was asked for, and passes it to use, which may panic.
func (e *Engine) build(key graphKey, use func(*draft)) (err error) {
	building.Lock()
	defer building.Unlock()
	defer recoverAs(&err)
	// GoMLX forgets the values of larger constants, and the structure needs them.
	defer func(limit int) { graph.MinConstValueSizeToKeep = limit }(graph.MinConstValueSizeToKeep)
	graph.MinConstValueSizeToKeep = math.MaxInt
	if e.graphs != nil {
		mendGoMLX()
	}
	d := &draft{}
	if d.backend, err = openBackend(e.config.Backend); err != nil {
		return fmt.Errorf("network: %w", err)
	}
	if _, pureGo := d.backend.(*simplego.Backend); pureGo {
		d.recorder = tape.NewRecorder(d.backend, e.kernels)
		d.graph = graph.NewGraph(d.recorder, "coolx")
	} else {
		d.graph = graph.NewGraph(d.backend, "coolx")
	}
	defer func() {
		if !d.graph.IsCompiled() {
			d.graph.Finalize()
		}
	}()
	d.apply(e.config, e.shape, key)
	use(d)
	return nil
}

// apply builds the network, and notes which weights it asks for.
func (d *draft) apply(config network.Config, shape network.Shape, key graphKey) {
	d.context = context.New().Checked(false) // every step of a recurrence asks for the same variables
	defer variables.Offer(d.graph, d.context)()
	rows := key.steps * key.episodes
	in := network.Input{Features: parameter(d.graph, featuresName, rows, shape.Features)}
	if shape.Spins > 0 {
		in.Spins = parameter(d.graph, spinsName, rows, shape.Replicas, shape.Spins)
	}
	memory := parameter(d.graph, memoryName, key.episodes, 2*config.Memory)
	inputs := d.graph.NumParameters()
	d.outputs, d.memory = guarded(config).Apply(d.weights, in, memory, shape.Outputs)
	d.addVariables()
	if d.graph.NumParameters() != inputs+len(d.Tensors) {
		panic("a layer has weights that coolx cannot train: take its context from network.Context, and other weights from network.Weights")
	}
}

// guarded makes a panic in the user's functions name its line.
func guarded(config network.Config) network.Config {
	if encode := config.Encode; encode != nil {
		config.Encode = func(w network.Weights, in network.Input) (latent *graph.Node) {
			asUser("the function Encode", func() { latent = encode(w, in) })
			return latent
		}
	}
	if recur := config.Recur; recur != nil {
		config.Recur = func(w network.Weights, latent, memory *graph.Node) (hidden, next *graph.Node) {
			asUser("the function Recur", func() { hidden, next = recur(w, latent, memory) })
			return hidden, next
		}
	}
	return config
}

// asUser runs the user's code, and adds its place to a panic.
func asUser(role string, run func()) {
	var err error
	defer func() { check(err) }()
	defer guard.Catch(&err, role)
	run()
}

func (d *draft) weights(name string, dimensions ...int) *graph.Node {
	known, ok := d.Find(name)
	if !ok {
		d.add(name, weightsPrefix+name, dimensions)
		return parameter(d.graph, weightsPrefix+name, dimensions...)
	}
	if !slices.Equal(known.Dimensions, dimensions) {
		panic(fmt.Errorf("%s is asked for with dimensions %v and %v", name, known.Dimensions, dimensions))
	}
	return d.graph.GetParameterByName(known.parameter)
}

func (d *draft) addVariables() {
	for v := range d.context.IterVariables() {
		if !v.InUseByGraph(d.graph) {
			continue
		}
		name := variableName(v)
		if _, taken := d.Find(name); taken {
			panic(fmt.Errorf("%s names both a layer's variable and weights of your own", name))
		}
		if !v.Trainable || v.ChangedInGraph(d.graph) || v.DType() != dtypes.Float32 {
			panic(fmt.Errorf("%s is no trainable float32, but state of its own, as batch normalisation and random numbers have; "+
				"an agent must act the same alone and in a batch", name))
		}
		d.add(name, v.ParameterName(), v.Shape().Dimensions)
	}
}

func variableName(v *context.Variable) string {
	return "layers/" + strings.TrimPrefix(v.ScopeAndName(), context.ScopeSeparator)
}

func parameter(g *graph.Graph, name string, dimensions ...int) *graph.Node {
	return graph.Parameter(g, name, shapes.Make(dtypes.Float32, dimensions...))
}

// check panics as GoMLX does.
func check(err error) {
	if err != nil {
		panic(err)
	}
}

// recoverAs turns a panic, which is how GoMLX reports a fault in a graph, into an error.
func recoverAs(err *error) {
	if cause := recover(); cause != nil {
		*err = fmt.Errorf("network: %v", cause)
	}
}
