package engine

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/gomlx/gomlx/pkg/core/tensors"

	"github.com/coolx-project/cool/coolx/network"
)

// Initialise returns random weights for episodes of the given length.
func (e *Engine) Initialise(random *rand.Rand, steps int) ([]float32, error) {
	weights := make([]float32, e.Size)
	for _, t := range e.Tensors {
		spread := e.spread(t)
		for i := range t.In(weights) {
			t.In(weights)[i] = float32(spread * random.NormFloat64())
		}
	}
	if e.config.Kind == network.Authors {
		e.startAsAuthors(weights)
	}
	if bias, ok := e.Find("lstm/bias"); ok && e.config.Recur == nil {
		// Chrono initialisation (Tallec and Ollivier, arXiv:1804.11188) gives the cells time scales
		// from one step to the episode, so that the agent can tell the time from the start.
		input, forget, _, _ := quarters(bias.In(weights))
		for i := range forget {
			forget[i] = float32(random.Float64()*(math.Log(float64(steps))+1) - 1)
			input[i] = -forget[i]
		}
	}
	return weights, e.initialiseVariables(weights, random)
}

// startAsAuthors rescales random weights to the sizes with which Stable Baselines 2 starts. Its
// matrices are orthogonal too.
func (e *Engine) startAsAuthors(weights []float32) {
	for _, t := range e.Tensors {
		values := t.In(weights)
		for i := range values {
			switch {
			case strings.HasSuffix(t.Name, "/bias"):
				values[i] = 0
			case strings.HasSuffix(t.Name, "/gain"):
				values[i] = 1
			case t.Name == "first/weights" || t.Name == "second/weights":
				values[i] *= math.Sqrt2
			case t.Name == "head/weights" && i%e.shape.Outputs == 0: // the value
				values[i] *= 100
			}
		}
	}
}

// initialiseVariables leaves the variables of GoMLX's layers to their own initialisers.
func (e *Engine) initialiseVariables(weights []float32, random *rand.Rand) error {
	if !slices.ContainsFunc(e.Tensors, func(t Tensor) bool { return !strings.HasPrefix(t.parameter, weightsPrefix) }) {
		return nil
	}
	return e.build(graphKey{steps: 1, episodes: 1}, func(d *draft) {
		check(d.context.SetRNGStateFromSeed(random.Int64()))
		check(d.context.InitializeVariables(d.backend, nil))
		for v := range d.context.IterVariables() {
			if t, ok := e.Find(variableName(v)); ok {
				copy(t.In(weights), tensors.MustCopyFlatData[float32](v.MustValue()))
			}
		}
	})
}

func (e *Engine) spread(t Tensor) float64 {
	switch {
	case t.Name == "head/bias":
		return 0
	case strings.HasSuffix(t.Name, "/bias") || len(t.Dimensions) == 0:
		return 0.5 // without a bias, every feature of the spins would be odd
	case t.Name == "head/weights":
		return 0.01 / math.Sqrt(float64(t.Dimensions[0]))
	case t.Name == "dense/weights" && e.config.Kind.ReadsSpins():
		return 0.1 / math.Sqrt(float64(t.Dimensions[0])) // random features of spins are mostly noise
	default:
		return 1 / math.Sqrt(float64(t.Dimensions[0]))
	}
}

// Adopt copies into weights every tensor of another network that has the same name and dimensions,
// and the outputs that both heads have. It returns the number of matrices that it took. Without
// sameOutputs, it leaves the head alone.
func (e *Engine) Adopt(weights []float32, other *Engine, otherWeights []float32, sameOutputs bool) (taken int) {
	for _, t := range e.Tensors {
		source, ok := other.Find(t.Name)
		switch {
		case !ok || !sameOutputs && strings.HasPrefix(t.Name, "head/"):
			continue
		case slices.Equal(t.Dimensions, source.Dimensions):
			copy(t.In(weights), source.In(otherWeights))
		case t.Name == "head/bias":
			copy(t.In(weights), source.In(otherWeights))
		case t.Name == "head/weights" && t.Dimensions[0] == source.Dimensions[0]:
			to, from := e.matrix(weights, t.Name), other.matrix(otherWeights, t.Name)
			for row := range to.Rows {
				copy(to.Row(row), from.Row(row))
			}
		default:
			continue
		}
		if len(t.Dimensions) > 1 {
			taken++
		}
	}
	return taken
}
