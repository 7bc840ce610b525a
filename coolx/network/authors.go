package network

import "github.com/gomlx/gomlx/pkg/core/graph"

func (c Config) encodeAsAuthors(w Weights, spins *graph.Node) *graph.Node {
	flat := graph.Reshape(spins, spins.Shape().Dim(0), -1)
	return graph.Tanh(w.Dense("second", graph.Tanh(w.Dense("first", flat, c.Dense)), c.Dense))
}

// recurAsAuthors is the LSTM of Ba, Kiros and Hinton (arXiv:1607.06450).
func (c Config) recurAsAuthors(w Weights, latent, memory *graph.Node) (hidden, next *graph.Node) {
	state := graph.Split(memory, 1, 2)
	hidden, cell := state[0], state[1]
	fromInput := normalise(w, "input_norm", graph.MatMul(latent, w("lstm/weights", latent.Shape().Dim(1), 4*c.Memory)))
	fromMemory := normalise(w, "recurrent_norm", graph.MatMul(hidden, w("lstm/recurrent", c.Memory, 4*c.Memory)))
	gates := graph.Split(graph.Add(fromInput, fromMemory), 1, 4)
	input, forget, output := sigmoid(gates[0]), sigmoid(gates[1]), sigmoid(gates[2])
	cell = graph.Add(graph.Mul(forget, cell), graph.Mul(input, graph.Tanh(gates[3])))
	hidden = graph.Mul(output, graph.Tanh(normalise(w, "cell_norm", cell)))
	return hidden, graph.Concatenate([]*graph.Node{hidden, cell}, 1)
}

// sigmoid goes through tanh, which has a vector kernel.
func sigmoid(x *graph.Node) *graph.Node {
	return graph.AddScalar(graph.MulScalar(graph.Tanh(graph.MulScalar(x, 0.5)), 0.5), 0.5)
}

func normalise(w Weights, name string, x *graph.Node) *graph.Node {
	width := x.Shape().Dim(1)
	centred := graph.Sub(x, graph.ReduceAndKeep(x, graph.ReduceMean, 1))
	variance := graph.ReduceAndKeep(graph.Square(centred), graph.ReduceMean, 1)
	scaled := graph.Mul(centred, graph.Reciprocal(graph.Sqrt(graph.AddScalar(variance, 1e-5))))
	return graph.Add(graph.Mul(scaled, graph.InsertAxes(w(name+"/gain", width), 0)), graph.InsertAxes(w(name+"/bias", width), 0))
}

// withFreeDeviation cuts the head's outputs for ln σ off from the state, which leaves their biases.
func withFreeDeviation(w Weights) Weights {
	return func(name string, dimensions ...int) *graph.Node {
		weights := w(name, dimensions...)
		if name != "head/weights" {
			return weights
		}
		mask := make([]float32, dimensions[1])
		for i := range mask {
			if i == 0 || i%2 == 1 {
				mask[i] = 1
			}
		}
		return graph.Mul(weights, graph.Const(weights.Graph(), [][]float32{mask}))
	}
}
