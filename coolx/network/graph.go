package network

import (
	"errors"
	"fmt"
	"slices"

	"github.com/gomlx/gomlx/pkg/core/graph"
	"github.com/gomlx/gomlx/pkg/ml/context"

	"github.com/coolx-project/cool/coolx/internal/variables"
)

// Weights returns the trainable tensor of a name. A name that ends in "/bias" starts as a bias, and
// any other as a matrix whose first dimension is its input.
type Weights func(name string, dimensions ...int) *graph.Node

// Dense returns x·W + b. It acts on the last axis of x, and leaves the others as they are.
func (w Weights) Dense(name string, x *graph.Node, units int) *graph.Node {
	if x.Rank() != 2 {
		rows := w.Dense(name, graph.Reshape(x, -1, x.Shape().Dim(-1)), units)
		return graph.Reshape(rows, append(slices.Clone(x.Shape().Dimensions[:x.Rank()-1]), units)...)
	}
	product := graph.MatMul(x, w(name+"/weights", x.Shape().Dim(1), units))
	return graph.Add(product, graph.InsertAxes(w(name+"/bias", units), 0))
}

// Context returns the context that GoMLX's own layers need, for the graph that x belongs to. Their
// variables are trained and stored with the agent. A scope names its layer's weights, so give each
// layer its own:
//
//	layers.Dense(network.Context(x).In("first"), x, true, 32)
//
// It panics outside an [Encoder] or a [Recurrence] that coolx has called.
func Context(x *graph.Node) *context.Context {
	ctx := variables.Of(x.Graph())
	if ctx == nil {
		panic(errors.New("network.Context serves only the graphs that coolx builds from Encode and Recur"))
	}
	return ctx
}

// Input is a batch of observations.
type Input struct {
	// Spins is ±1, of shape [batch, replicas, spins]. It is nil unless [Kind.ReadsSpins].
	Spins *graph.Node
	// Features has shape [batch, features]. The first is the episode's progress, from 0 to 1. Then
	// come the statistics of a network that reads no spins, and last any features of your own.
	Features *graph.Node
}

// An Encoder turns each observation into a latent vector: its result has shape [batch, any].
type Encoder func(w Weights, in Input) *graph.Node

// A Recurrence makes one step in time for several episodes, a row each. Its memory has
// 2 × [Config.Memory] columns, and is zero when an episode starts.
type Recurrence func(w Weights, latent, memory *graph.Node) (hidden, next *graph.Node)

// Apply builds the network for several steps of the episodes that memory has rows for. The rows of
// the input and of the result hold the first step of every episode, then the second, and so on.
// Like all graph building, it panics on a mismatch of shapes.
func (c Config) Apply(w Weights, in Input, memory *graph.Node, outputs int) (result, next *graph.Node) {
	encode, recur := c.Encode, c.Recur
	if encode == nil {
		encode = c.encode
	}
	if recur == nil {
		recur = c.recur
	}
	steps := in.Features.Shape().Dim(0) / memory.Shape().Dim(0)
	encoded := encode(w, in)
	if c.Recur == nil {
		mustBeRows("the result of Encode", encoded, in.Features)
	}
	hidden := make([]*graph.Node, steps)
	for step, latent := range graph.Split(encoded, 0, steps) {
		hidden[step], next = recur(w, latent, memory)
		mustBeRows("the hidden state from Recur", hidden[step], latent)
		if next == nil || !next.Shape().Equal(memory.Shape()) {
			panic(fmt.Errorf("the memory from Recur has shape %v, and must keep the shape %v", next.Shape(), memory.Shape()))
		}
		memory = next
	}
	if c.Kind == Authors {
		w = withFreeDeviation(w)
	}
	return w.Dense("head", graph.Concatenate(hidden, 0), outputs), memory
}

func mustBeRows(what string, x, like *graph.Node) {
	if x == nil || x.Rank() != 2 || x.Shape().Dim(0) != like.Shape().Dim(0) {
		panic(fmt.Errorf("%s has shape %v, and must be [batch, any]: flatten it with graph.Reshape(x, x.Shape().Dim(0), -1)", what, x.Shape()))
	}
}

func (c Config) encode(w Weights, in Input) *graph.Node {
	if !c.Kind.ReadsSpins() {
		return graph.Tanh(w.Dense("dense", in.Features, c.Dense))
	}
	var latent *graph.Node
	if c.Kind == Authors {
		latent = c.encodeAsAuthors(w, in.Spins)
	} else {
		byReplica := convolve(w, "replica_conv", in.Spins, c.ReplicaKernels)
		bySpin := convolve(w, "spin_conv", graph.Transpose(in.Spins, 1, 2), c.SpinKernels)
		latent = graph.Tanh(w.Dense("dense", graph.Concatenate([]*graph.Node{byReplica, bySpin}, 1), c.Dense))
	}
	switch {
	case c.Kind == Feedforward:
		return graph.Concatenate([]*graph.Node{latent, in.Features}, 1)
	case in.Features.Shape().Dim(1) > 1: // the user's own, without the progress
		return graph.Concatenate([]*graph.Node{latent, graph.SliceAxis(in.Features, 1, graph.AxisRange(1))}, 1)
	}
	return latent
}

// convolve slides kernels as wide as a row down x, of shape [batch, rows, width]: a matrix product.
func convolve(w Weights, name string, x *graph.Node, kernels int) *graph.Node {
	rows := graph.Reshape(x, -1, x.Shape().Dim(2))
	return graph.Reshape(graph.Tanh(w.Dense(name, rows, kernels)), x.Shape().Dim(0), -1)
}

func (c Config) recur(w Weights, latent, memory *graph.Node) (hidden, next *graph.Node) {
	switch {
	case !c.Kind.Remembers():
		return graph.Tanh(w.Dense("hidden", latent, c.Memory)), memory
	case c.Kind == Authors:
		return c.recurAsAuthors(w, latent, memory)
	}
	state := graph.Split(memory, 1, 2)
	hidden, cell := state[0], state[1]
	recurrent := graph.MatMul(hidden, w("lstm/recurrent", c.Memory, 4*c.Memory))
	gates := graph.Split(graph.Add(w.Dense("lstm", latent, 4*c.Memory), recurrent), 1, 4)
	input, forget, output := graph.Sigmoid(gates[0]), graph.Sigmoid(gates[1]), graph.Sigmoid(gates[2])
	cell = graph.Add(graph.Mul(forget, cell), graph.Mul(input, graph.Tanh(gates[3])))
	hidden = graph.Mul(output, graph.Tanh(cell))
	return hidden, graph.Concatenate([]*graph.Node{hidden, cell}, 1)
}
