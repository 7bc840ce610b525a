package engine

import (
	"errors"
	"slices"
	"sync"

	"github.com/gomlx/gomlx/pkg/core/graph"
	"github.com/gomlx/gomlx/pkg/core/tensors"

	"github.com/coolx-project/cool/coolx/internal/tape"
)

// graphs runs the network as a GoMLX graph.
type graphs struct {
	engine   *Engine
	mutex    sync.Mutex
	compiled map[graphKey]*compiled
}

type graphKey struct {
	steps, episodes int
	gradient        bool
}

// A compiled graph gives the outputs and the next memory. A gradient's graph also takes the slopes,
// and then gives a gradient for each tensor.
type compiled struct {
	graph   *graph.Graph
	program *tape.Program // nil if GoMLX's backend runs the graph
}

const forwardResults = 2

func (gs *graphs) compile(key graphKey) (*compiled, error) {
	gs.mutex.Lock()
	defer gs.mutex.Unlock()
	if c, ok := gs.compiled[key]; ok {
		return c, nil
	}
	e, c := gs.engine, &compiled{}
	err := e.build(key, func(d *draft) {
		same := func(a, b Tensor) bool { return a.Name == b.Name && slices.Equal(a.Dimensions, b.Dimensions) }
		if !slices.EqualFunc(d.Tensors, e.Tensors, same) {
			panic(errors.New("its weights must not depend on the size of the batch, or change between calls"))
		}
		results := []*graph.Node{d.outputs, d.memory}
		if key.gradient {
			var weights []*graph.Node
			for _, t := range d.Tensors {
				weights = append(weights, d.graph.GetParameterByName(t.parameter))
			}
			slopes := parameter(d.graph, slopesName, d.outputs.Shape().Dimensions...)
			results = append(results, graph.Gradient(graph.ReduceAllSum(graph.Mul(d.outputs, slopes)), weights...)...)
		}
		d.graph.Compile(results...)
		c.graph = d.graph
		if isOurs(e.config.Backend) {
			c.program = d.recorder.Program(forwardResults)
		}
	})
	if err != nil {
		return nil, err
	}
	gs.compiled[key] = c
	return c, nil
}

// A pass takes some episodes forward through a graph, and back. It serves one goroutine.
type pass struct {
	*graphs
	parameters            map[string][]float32
	features, spins, kept buffer
	results               []float32
}

// bind sets the parameters. The observations hold the first step of every episode, then the second, and so on.
func (p *pass) bind(weights []float32, observations []Observation, memory []float32) {
	shape := p.engine.shape
	features, spins := p.features.view(len(observations), shape.Features), p.spins.view(len(observations)*shape.Replicas, shape.Spins)
	for row, o := range observations {
		copy(features.Row(row), o.features)
		for replica := range shape.Replicas {
			o.byReplica.unpack(spins.Row(row*shape.Replicas+replica), replica)
		}
	}
	p.parameters = map[string][]float32{featuresName: features.Data, spinsName: spins.Data, memoryName: memory}
	for _, t := range p.engine.Tensors {
		p.parameters[t.parameter] = t.In(weights)
	}
}

// forward returns the outputs and then the next memory. They are valid until the next call.
func (p *pass) forward(key graphKey) ([]float32, error) {
	c, err := p.compile(key)
	switch {
	case key.gradient && (err != nil || c.program == nil): // only a program can stop halfway
		key.gradient = false
		return p.forward(key)
	case err != nil:
		return nil, err
	case c.program == nil:
		return p.onBackend(c.graph, 0)
	}
	p.results = c.program.Run(0, p.parameters, p.kept.view(1, c.program.Kept()).Data, p.results[:0])
	return p.results, nil
}

// backward returns the gradient of Σ slopes·outputs, after forward with the same key.
func (p *pass) backward(key graphKey, slopes []float32) ([]float32, error) {
	c, err := p.compile(key)
	if err != nil {
		return nil, err
	}
	p.parameters[slopesName] = slopes
	if c.program == nil {
		return p.onBackend(c.graph, forwardResults)
	}
	p.results = c.program.Run(1, p.parameters, p.kept, p.results[:0])
	return p.results, nil
}

// onBackend returns the graph's results from the first on, joined.
func (p *pass) onBackend(g *graph.Graph, first int) (results []float32, err error) {
	defer recoverAs(&err)
	var inputs []*tensors.Tensor
	var arguments []any
	for handle := range graph.ParameterHandle(g.NumParameters()) {
		node := g.GetParameterByHandle(handle)
		input := tensors.FromFlatDataAndDimensions(p.parameters[node.GetParameterName()], node.Shape().Dimensions...)
		inputs, arguments = append(inputs, input), append(arguments, input)
	}
	outputs := g.Run(arguments...)
	for _, output := range outputs[first:] {
		results = append(results, tensors.MustCopyFlatData[float32](output)...)
	}
	for _, tensor := range append(inputs, outputs...) {
		tensor.MustFinalizeAll()
	}
	return results, nil
}

// newActor also returns the memory, which each step overwrites.
func (gs *graphs) newActor(weights []float32) (Actor, []float32) {
	p, memory, width := pass{graphs: gs}, make([]float32, 2*gs.engine.config.Memory), gs.engine.shape.Outputs
	return func(o Observation) ([]float32, error) {
		p.bind(weights, []Observation{o}, memory)
		results, err := p.forward(graphKey{steps: 1, episodes: 1})
		if err != nil {
			return nil, err
		}
		copy(memory, results[width:])
		return results[:width], nil
	}, memory
}
