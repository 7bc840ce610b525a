package engine

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/gomlx/gomlx/pkg/core/graph"
	"github.com/gomlx/gomlx/pkg/core/tensors"
	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/coolx-project/cool/coolx/anneal"
	"github.com/coolx-project/cool/coolx/internal/noise"
	"github.com/coolx-project/cool/coolx/network"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func normals(random *rand.Rand, n int, spread float64) []float32 {
	x := make([]float32, n)
	for i := range x {
		x[i] = float32(spread * random.NormFloat64())
	}
	return x
}

// A trial is a network with random weights, observations and slopes.
type trial struct {
	*Engine
	episodes        int
	weights, slopes []float32
	observations    []Observation
}

func newTrial(config network.Config, shape network.Shape, episodes, steps int) trial {
	random := rand.New(rand.NewPCG(1, 2))
	tr := trial{Engine: must(New(config, shape)), episodes: episodes}
	tr.weights = must(tr.Initialise(random, steps))
	add(tr.weights, normals(random, tr.Size, 0.05)) // so that no layer is too weak to matter
	tr.slopes = normals(random, episodes*steps*shape.Outputs, 1)
	for range episodes * steps {
		spins := noise.Spins(shape.Replicas, shape.Spins, random)
		tr.observations = append(tr.observations, NewObservation(normals(random, shape.Features, 1), spins))
	}
	return tr
}

func (tr trial) run(threads int) (outputs, gradient []float32) {
	learner := tr.NewLearner(threads)
	for range 2 { // the second time shows what the first left behind
		outputs, gradient = slices.Clone(must(learner.Forward(tr.weights, tr.observations, tr.episodes))), make([]float32, tr.Size)
		must(0, learner.Backward(gradient, tr.slopes))
	}
	return outputs, gradient
}

// forEachNetwork uses sizes that leave a remainder in every kernel.
func forEachNetwork(t *testing.T, test func(t *testing.T, config network.Config, shape network.Shape)) {
	for _, kind := range []network.Kind{network.Paper, network.Feedforward, network.Compact, network.InvariantFeedforward, network.Authors} {
		shape := network.Shape{Replicas: 70, Spins: 67, Features: 1, Outputs: 3}
		if !kind.ReadsSpins() {
			shape = network.Shape{Features: 5, Outputs: 7}
		}
		t.Run(string(kind), func(t *testing.T) {
			config := network.Config{Kind: kind, ReplicaKernels: 3, SpinKernels: 17, Dense: 18, Memory: 5}
			if kind == network.Authors {
				config.Memory = 21 // normalising only a few numbers magnifies their rounding
			}
			test(t, config, shape)
		})
	}
}

// stockBackend leaves a graph to GoMLX's own executor.
const stockBackend = "go:ops_sequential"

var closeEnough = cmpopts.EquateApprox(1e-3, 1e-4)

func TestFusedEqualsGraph(t *testing.T) {
	forEachNetwork(t, func(t *testing.T, config network.Config, shape network.Shape) {
		for _, size := range [][2]int{{3, 5}, {1, 1}, {4*keptShares + 5, 2}} {
			config.Backend = stockBackend
			want := slices.Concat(newTrial(config, shape, size[0], size[1]).run(2))
			for _, config.Backend = range []string{"", "go"} {
				if !cmp.Equal(want, slices.Concat(newTrial(config, shape, size[0], size[1]).run(2)), closeEnough) {
					t.Errorf("backend %q, %d episodes of %d steps: outputs or gradient differ from GoMLX's", config.Backend, size[0], size[1])
				}
			}
			shape.Features++ // as with a feature of the user's own
		}
	})
}

func TestGradientAgainstFiniteDifferences(t *testing.T) {
	forEachNetwork(t, func(t *testing.T, config network.Config, shape network.Shape) {
		checkGradient(t, newTrial(config, shape, 2, 4))
	})
}

func checkGradient(t *testing.T, tr trial) {
	_, gradient := tr.run(1)
	for _, tensor := range tr.Tensors {
		// Along its own gradient, the slope of a tensor is that gradient's norm.
		const step = 2e-3
		var norm, difference float64
		for _, g := range tensor.In(gradient) {
			norm = math.Hypot(norm, float64(g))
		}
		for _, sign := range []float64{1, -1} {
			moved := slices.Clone(tr.weights)
			for i, g := range tensor.In(gradient) {
				tensor.In(moved)[i] += float32(sign * step * float64(g) / norm)
			}
			for i, output := range must(tr.NewLearner(1).Forward(moved, tr.observations, tr.episodes)) {
				difference += sign * float64(output*tr.slopes[i]) / (2 * step)
			}
		}
		if !(math.Abs(difference/norm-1) < 0.02) {
			t.Errorf("%s: the gradient has norm %g, and the finite difference is %g", tensor.Name, norm, difference)
		}
	}
}

func TestActorsMatchTheBatchAndShareNoMemory(t *testing.T) {
	forEachNetwork(t, func(t *testing.T, config network.Config, shape network.Shape) {
		for _, config.Backend = range []string{"", "go"} {
			tr := newTrial(config, shape, 2, 4)
			want, _ := tr.run(1)
			actors := []Actor{tr.NewActor(tr.weights), tr.NewActor(tr.weights)}
			var got []float32
			for row, o := range tr.observations {
				got = append(got, must(actors[row%2](o))...)
			}
			if diff := cmp.Diff(want, got, closeEnough); diff != "" {
				t.Errorf("backend %q: %s", config.Backend, diff)
			}
		}
	})
}

func TestTheMemoryIsTheSameFusedAndAsAGraph(t *testing.T) {
	forEachNetwork(t, func(t *testing.T, config network.Config, shape network.Shape) {
		var memories [][]float32
		for _, config.Backend = range []string{"", "go"} {
			tr := newTrial(config, shape, 1, 3)
			act, memory := tr.NewWatchedActor(tr.weights)
			for _, o := range tr.observations {
				must(act(o))
			}
			memories = append(memories, memory())
		}
		if diff := cmp.Diff(memories[0], memories[1], closeEnough); diff != "" || (len(memories[0]) > 0) != config.Kind.Remembers() {
			t.Errorf("%d numbers: %s", len(memories[0]), diff)
		}
	})
}

func TestConcurrentLearnersGiveTheSameBits(t *testing.T) {
	forEachNetwork(t, func(t *testing.T, config network.Config, shape network.Shape) {
		for _, config.Backend = range []string{"", "go"} {
			tr := newTrial(config, shape, 3, 3)
			_, one := tr.run(1)
			if _, many := tr.run(5); !slices.Equal(one, many) {
				t.Errorf("backend %q: the gradient depends on the threads", config.Backend)
			}
		}
	})
}

func TestObservationKeepsEverySpin(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 4))
	spins := anneal.Snapshot{Replicas: 128, Spins: 75}
	for range 2 * spins.Spins {
		spins.Down = append(spins.Down, random.Uint64())
	}
	o, row, column := NewObservation(nil, spins), make([]float32, spins.Spins), make([]float32, spins.Replicas)
	for replica := range spins.Replicas {
		o.byReplica.unpack(row, replica)
		for site, want := range spins.State(replica) {
			if o.bySpin.unpack(column, site); row[site] != float32(want) || column[replica] != float32(want) {
				t.Fatalf("spin %d of replica %d is %d, and unpacks to %v and %v", site, replica, want, row[site], column[replica])
			}
		}
	}
}

// The gradient of a product is replaced for every user of GoMLX in the process.
func TestOtherProductsKeepTheirGradient(t *testing.T) {
	mendGoMLX()
	backend := must(openBackend("go"))
	for equation, want := range map[string][]float32{
		"ik,kj->ij": {11, 15, 11, 15}, "ik,jk->ij": {12, 14, 12, 14}, "ki,kj->ij": {11, 11, 15, 15}, "bk,bk->b": {5, 6, 7, 8},
	} {
		g := graph.NewGraph(backend, "product")
		a := parameter(g, "a", 2, 2)
		g.Compile(graph.Gradient(graph.ReduceAllSum(graph.Einsum(equation, a, graph.Const(g, [][]float32{{5, 6}, {7, 8}}))), a)...)
		if got := tensors.MustCopyFlatData[float32](g.Run([][]float32{{1, 2}, {3, 4}})[0]); !slices.Equal(got, want) {
			t.Errorf("%s: the gradient is %v, want %v", equation, got, want)
		}
	}
}

func TestFaultyNetworksGiveErrors(t *testing.T) {
	shape := network.Shape{Replicas: 4, Spins: 4, Features: 1, Outputs: 3}
	wrongRank, unknown := network.Default(network.Paper), network.Default(network.Paper)
	wrongRank.Encode = func(w network.Weights, in network.Input) *graph.Node { return w.Dense("x", in.Spins, 0) }
	unknown.Backend = "abacus:fast"
	for want, config := range map[string]network.Config{"x/weights": wrongRank, "abacus": unknown} {
		if _, err := New(config, shape); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, and should name %s", err, want)
		}
	}
	shape.Spins = 1 << 20
	if _, err := New(network.Default(network.Paper), shape); err == nil || !strings.Contains(err.Error(), "at most") {
		t.Errorf("a network for a million spins gives %v", err)
	}
}

func TestFirstAdamStepHasTheSizeOfTheRate(t *testing.T) {
	tr := newTrial(network.Default(network.Compact), network.Shape{Features: 8, Outputs: 3}, 1, 3)
	_, gradient := tr.run(1)
	adam, moved := tr.NewAdam(), slices.Clone(tr.weights)
	must(0, tr.Descend(moved, gradient, &adam, Descent{Rate: 0.01, FanIn: 8}))
	for name, rate := range map[string]float64{"dense/weights": 0.01, "head/weights": 0.0025, "head/bias": 0.01} {
		tensor, _ := tr.Find(name)
		want := -math.Copysign(rate, float64(tensor.In(gradient)[0]))
		if got := float64(tensor.In(moved)[0] - tensor.In(tr.weights)[0]); math.Abs(got-want) > 1e-5 {
			t.Errorf("%s moved by %g, want %g", name, got, want)
		}
	}
	gradient[0] = float32(math.NaN())
	if tr.Descend(moved, gradient, &adam, Descent{Rate: 0.01}) == nil || adam.Steps != 1 {
		t.Error("a NaN gradient was taken")
	}
}

var shape16 = network.Shape{Replicas: 64, Spins: 256, Features: 1, Outputs: 3}

// BenchmarkGradientStep is the paper's 16×16 network on 8 episodes of 40 steps, with Adam.
func BenchmarkGradientStep(b *testing.B) {
	for name, backend := range map[string]string{"fused": "", "graph": "go"} {
		b.Run(name, func(b *testing.B) {
			config := network.Default(network.Paper)
			config.Backend = backend
			tr := newTrial(config, shape16, 8, 40)
			learner, adam, gradient := tr.NewLearner(0), tr.NewAdam(), make([]float32, tr.Size)
			step := func() {
				must(learner.Forward(tr.weights, tr.observations, tr.episodes))
				must(0, learner.Backward(gradient, tr.slopes))
				must(0, tr.Descend(tr.weights, gradient, &adam, Descent{Rate: 1e-6, MaxNorm: 0.5}))
			}
			step() // compiles the graph and sizes the buffers
			for b.Loop() {
				step()
			}
		})
	}
}

func BenchmarkActor(b *testing.B) {
	b.Run(fmt.Sprint("spins=", shape16.Spins), func(b *testing.B) {
		tr := newTrial(network.Default(network.Paper), shape16, 1, 1)
		act := tr.NewActor(tr.weights)
		for b.Loop() {
			must(act(tr.observations[0]))
		}
	})
}
