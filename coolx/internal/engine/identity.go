package engine

import (
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"io"
	"math/rand/v2"
	"reflect"

	"github.com/gomlx/gomlx/pkg/core/graph"

	"github.com/coolx-project/cool/coolx/internal/noise"
)

// structure hashes each node by its operation, its settings and the hashes of its inputs, down from
// the two results. So the order of statements and unused nodes do not count, and all else does.
// Agents' files hold it, so it must stay the same in every release.
func (d *draft) structure() string {
	h := structureHasher{sums: map[*graph.Node][]byte{}}
	return fmt.Sprintf("%x", sha256.Sum256(append(h.node(d.outputs), h.node(d.memory)...)))[:32]
}

type structureHasher struct {
	sums   map[*graph.Node][]byte
	slopes int // made up so far
}

func (h *structureHasher) node(n *graph.Node) []byte {
	if sum, known := h.sums[n]; known {
		return sum
	}
	hash := sha256.New()
	fmt.Fprintln(hash, n.Type(), n.Shape().DType, n.Shape().Dimensions, n.StopGradient())
	switch n.Type() {
	case graph.NodeTypeParameter:
		fmt.Fprintln(hash, n.GetParameterName())
	case graph.NodeTypeConstant:
		fmt.Fprintln(hash, n.ConstantValue().Value())
	default:
		for _, input := range n.Inputs() {
			hash.Write(h.node(input))
		}
		h.settings(hash, n.Graph(), settingsOf(n))
	}
	h.sums[n] = hash.Sum(nil)
	if gradient := n.CustomGradient(); gradient != nil && n.NumOutputs() == 1 && n.Function() == n.Graph().CurrentFunc() {
		h.slopes++
		slope := graph.Parameter(n.Graph(), fmt.Sprint(slopesName, h.slopes), n.Shape())
		var results []*graph.Node
		asUser("a custom gradient", func() { results = gradient(n, []*graph.Node{slope}, graph.ScalarOne(n.Graph(), n.DType()).Shape()) })
		for _, result := range results {
			if result != nil {
				hash.Write(h.node(result))
			}
		}
		h.sums[n] = hash.Sum(nil)
	}
	return h.sums[n]
}

func (h *structureHasher) settings(w io.Writer, g *graph.Graph, v reflect.Value) {
	switch kind := v.Kind(); {
	case (kind == reflect.Pointer || kind == reflect.Interface) && v.IsNil():
		fmt.Fprintln(w, "nil")
	case v.Type() == reflect.TypeFor[*graph.Node]():
		fmt.Fprintf(w, "%x\n", h.node((*graph.Node)(v.UnsafePointer())))
	case v.Type() == reflect.TypeFor[*graph.Function](): // the body of a loop or a branch
		for _, n := range g.Nodes() {
			if n.Function() == (*graph.Function)(v.UnsafePointer()) {
				fmt.Fprintf(w, "%x\n", h.node(n))
			}
		}
	case kind == reflect.Pointer || kind == reflect.Interface:
		h.settings(w, g, v.Elem())
	case kind == reflect.Struct:
		for _, field := range v.Fields() {
			h.settings(w, g, field)
		}
	case kind == reflect.Slice || kind == reflect.Array:
		fmt.Fprintln(w, v.Len())
		for i := range v.Len() {
			h.settings(w, g, v.Index(i))
		}
	default:
		fmt.Fprintln(w, v)
	}
}

// Behaviour hashes a network's first weights and its outputs on a few random observations. That shows
// what its structure cannot, such as a layer's initialiser, but depends on how the machine rounds.
func (e *Engine) Behaviour() (string, error) {
	const steps = 3
	random := rand.New(rand.NewPCG(1, 1))
	weights, err := e.Initialise(random, steps)
	if err != nil {
		return "", err
	}
	hash, act := sha256.New(), e.NewActor(weights)
	check(binary.Write(hash, binary.LittleEndian, weights))
	for range steps {
		outputs, err := act(e.randomObservation(random))
		if err != nil {
			return "", err
		}
		check(binary.Write(hash, binary.LittleEndian, outputs))
	}
	return fmt.Sprintf("%x", hash.Sum(nil)[:16]), nil
}

func (e *Engine) randomObservation(random *rand.Rand) Observation {
	features := make([]float32, e.shape.Features)
	for i := range features {
		features[i] = random.Float32()
	}
	return NewObservation(features, noise.Spins(e.shape.Replicas, e.shape.Spins, random))
}

// Text hashes the text of the graph's nodes, by which format version 1 first named a custom network.
// It misses large constants and which nodes are the results.
func (e *Engine) Text() (text string, err error) {
	building.Lock()
	defer building.Unlock()
	defer recoverAs(&err)
	backend, err := openBackend("")
	if err != nil {
		return "", err
	}
	d, hash := draft{graph: graph.NewGraph(backend, "text")}, sha256.New()
	defer d.graph.Finalize()
	d.apply(e.config, e.shape, graphKey{steps: 1, episodes: 1})
	for _, node := range d.graph.Nodes() {
		fmt.Fprintln(hash, node)
	}
	return fmt.Sprintf("%x", hash.Sum(nil)[:16]), nil
}
