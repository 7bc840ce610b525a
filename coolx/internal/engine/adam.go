package engine

import (
	"cmp"
	"errors"
	"math"

	"github.com/coolx-project/cool/coolx/internal/matrix"
)

// Adam is the state of the optimiser of Kingma and Ba (arXiv:1412.6980).
type Adam struct {
	Mean, Square []float32 // running moments of the gradient
	Steps        int
}

// A Descent sets the size of one step.
type Descent struct {
	Rate    float64
	MaxNorm float64 // of the whole gradient; 0 for no limit
	FanIn   int     // a matrix with more inputs than this learns more slowly in proportion; 0 for none
	Epsilon float64 // 0 for the usual 1e-8
}

// NewAdam returns the optimiser before its first step.
func (e *Engine) NewAdam() Adam {
	return Adam{Mean: make([]float32, e.Size), Square: make([]float32, e.Size)}
}

// Descend moves the weights against the gradient. It changes nothing if that is not finite.
func (e *Engine) Descend(weights, gradient []float32, adam *Adam, descent Descent) error {
	const meanRate, squareRate = 0.1, 0.001
	epsilon := cmp.Or(descent.Epsilon, 1e-8)
	var squares float64
	for _, g := range gradient {
		squares += float64(g) * float64(g)
	}
	norm, scale := math.Sqrt(squares), 1.0
	if math.IsNaN(norm) || norm > 1e18 { // the square must fit a float32
		return errors.New("training diverged: the gradient is not finite; lower learning-rate")
	}
	if descent.MaxNorm > 0 && norm > descent.MaxNorm {
		scale = descent.MaxNorm / norm
	}
	adam.Steps++
	meanBias := 1 - math.Pow(1-meanRate, float64(adam.Steps))
	rootBias := math.Sqrt(1 - math.Pow(1-squareRate, float64(adam.Steps)))
	for _, t := range e.Tensors {
		rate := descent.Rate
		if len(t.Dimensions) > 1 && descent.FanIn > 0 {
			rate *= min(1, float64(descent.FanIn)/float64(t.Dimensions[0]))
		}
		e.kernels.Adam(t.In(weights), t.In(gradient), t.In(adam.Mean), t.In(adam.Square), &matrix.AdamStep{
			Scale: float32(scale), MeanRate: meanRate, SquareRate: squareRate,
			Size: float32(rate * rootBias / meanBias), Epsilon: float32(epsilon * rootBias),
		})
	}
	return nil
}
