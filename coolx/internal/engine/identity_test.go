package engine

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/gomlx/gomlx/pkg/core/graph"
	"github.com/gomlx/gomlx/pkg/ml/layers/activations"

	"github.com/coolx-project/cool/coolx/network"
)

// genes choose every detail of a custom network.
type genes struct {
	choices   [9]int
	constants [48]float32
}

func (g genes) network() network.Config {
	choice := func(i, among int) int { return g.choices[i] % among }
	activate := func(i int, x node) node {
		return []func(node) node{graph.Tanh, graph.Sigmoid, activations.Relu, activations.Gelu, graph.Sin}[choice(i, 5)](x)
	}
	config := withEncoder(func(w network.Weights, in network.Input) node {
		x := graph.Mul(flatten(in.Spins), graph.Const(in.Spins.Graph(), [][]float32{g.constants[:]}))
		x = graph.Reshape(activate(0, w.Dense("d", x, 16)), -1, 4, 4)
		x = []func(node, ...int) node{graph.ReduceSum, graph.ReduceMax, graph.ReduceMean}[choice(1, 3)](x, 1+choice(2, 2))
		return graph.SliceAxis(graph.MulScalar(x, 1+float64(g.choices[3])*1e-6), 1, graph.AxisRange(choice(4, 2), choice(4, 2)+3))
	})
	config.Recur = func(w network.Weights, latent, memory node) (hidden, next node) {
		pair := []node{w.Dense("in", latent, 6), memory}
		candidates := []node{memory, activate(5, graph.Sub(pair[choice(6, 2)], pair[1-choice(6, 2)])), pair[0]}
		return graph.Add(candidates[1], candidates[choice(7, 3)]), candidates[choice(8, 3)]
	}
	return config
}

func TestStructureChangesWheneverTheOutputsDo(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	var g genes
	for i := range g.constants {
		g.constants[i] = random.Float32()
	}
	observe := func() (structure string, outputs []float32) {
		tr := newTrial(g.network(), smallShape, 1, 4)
		return tr.Structure, must(tr.NewLearner(1).Forward(tr.weights, tr.observations, 1))
	}
	structure, outputs := observe()
	changes, repeats := 0, 0
	for edit := range 300 {
		before := g
		if edit%5 == 0 {
			g.constants[random.IntN(len(g.constants))] += 1e-4
		} else {
			g.choices[random.IntN(len(g.choices))] = random.IntN(30)
		}
		nextStructure, nextOutputs := observe()
		if !slices.Equal(outputs, nextOutputs) {
			if changes++; nextStructure == structure {
				t.Fatalf("the outputs changed and the structure did not, from\n%v to\n%v", before, g)
			}
		} else if nextStructure == structure {
			repeats++
		}
		structure, outputs = nextStructure, nextOutputs
	}
	if changes < 100 || repeats < 20 {
		t.Errorf("%d edits changed the outputs and %d changed nothing: the test needs many of both", changes, repeats)
	}
}

func TestStructureFollowsGradientsAndIgnoresWording(t *testing.T) {
	structure := func(finish func(a, b node) node) string {
		return must(New(withEncoder(func(w network.Weights, in network.Input) node {
			return finish(w.Dense("a", flatten(in.Spins), 2), w.Dense("b", in.Features, 2))
		}), smallShape)).Structure
	}
	plain := structure(func(a, b node) node { return graph.Sub(graph.Tanh(a), graph.Sin(b)) })
	reworded := structure(func(a, b node) node {
		second := graph.Sin(b)
		graph.Exp(a) // unused
		return graph.Sub(graph.Tanh(a), second)
	})
	if plain != reworded {
		t.Error("the order of statements counts")
	}
	scaled := func(factor float64) string {
		return structure(func(a, _ node) node {
			return graph.IdentityWithCustomGradient(a, func(_, slope node) node { return graph.MulScalar(slope, factor) })
		})
	}
	if scaled(2) == scaled(3) {
		t.Error("a custom gradient does not count")
	}
	if want := "b380750233257828f735900dd814fca9"; plain != want {
		t.Errorf("the structure is %s and was %s: stored agents would no longer open", plain, want)
	}
}
