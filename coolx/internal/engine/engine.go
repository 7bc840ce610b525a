// Package engine runs and differentiates a network: on fused kernels if it is a built-in one, and
// otherwise as a GoMLX graph. All weights lie in one flat slice.
package engine

import (
	"slices"

	"github.com/coolx-project/cool/coolx/internal/isa"
	"github.com/coolx-project/cool/coolx/internal/matrix"
	"github.com/coolx-project/cool/coolx/network"
)

// An Engine serves one network, with any weights. Goroutines may share it.
type Engine struct {
	Layout
	// Structure is a hash of what a custom network computes, the same on every machine. It is empty for a built-in one.
	Structure string

	config  network.Config
	shape   network.Shape
	kernels *matrix.Kernels
	graphs  *graphs // nil if the fused kernels do the work
}

// New checks the network and finds its weights.
func New(config network.Config, shape network.Shape) (*Engine, error) {
	set, err := isa.Chosen()
	if err != nil {
		return nil, err
	}
	e := &Engine{config: config, shape: shape, kernels: matrix.For(set)}
	if config.Custom() || config.Backend != "" || config.Kind == network.Authors {
		e.graphs = &graphs{engine: e, compiled: map[graphKey]*compiled{}}
	}
	err = e.build(graphKey{steps: 1, episodes: 1}, func(d *draft) {
		e.Layout = d.Layout
		if config.Custom() {
			e.Structure = d.structure()
		}
	})
	if err != nil {
		return nil, err
	}
	return e, nil
}

// Shape returns the sizes of the network's input and output.
func (e *Engine) Shape() network.Shape { return e.shape }

// An Actor takes the observations of one episode in turn. Its result is valid until the next call.
type Actor func(Observation) ([]float32, error)

// NewActor starts an episode, with an empty memory.
func (e *Engine) NewActor(weights []float32) Actor {
	act, _ := e.NewWatchedActor(weights)
	return act
}

// NewWatchedActor also returns a function that copies the actor's memory after its latest step. That
// of an LSTM is its hidden state and then its cells. A network without a memory has none.
func (e *Engine) NewWatchedActor(weights []float32) (act Actor, memory func() []float32) {
	if e.graphs != nil {
		act, carried := e.graphs.newActor(weights)
		if e.config.Recur == nil && !e.config.Kind.Remembers() {
			carried = nil
		}
		return act, func() []float32 { return slices.Clone(carried) }
	}
	f := &fused{Engine: e, weights: weights}
	return f.step, func() []float32 { return slices.Concat(f.lstm.memory.hidden, f.lstm.memory.cell) }
}

// A Learner differentiates the network through whole episodes. It serves one goroutine.
type Learner interface {
	// Forward returns a row of outputs for each observation. The observations hold the first
	// step of every episode, then the second, and so on.
	Forward(weights []float32, observations []Observation, episodes int) ([]float32, error)
	// Backward sets gradient to that of Σ slopes·outputs, for the last Forward.
	Backward(gradient, slopes []float32) error
}

// NewLearner returns a Learner whose results do not depend on the number of threads.
func (e *Engine) NewLearner(threads int) Learner {
	if e.graphs != nil {
		return &graphLearner{graphs: e.graphs, threads: threads}
	}
	return &fused{Engine: e, encoder: spinEncoder{threads: threads}}
}
