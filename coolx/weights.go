package coolx

import (
	"fmt"
	"math"
	"slices"
)

// A Tensor is a named part of an agent's weights, in row-major order.
type Tensor struct {
	Name   string
	Shape  []int
	Values []float32
}

// Tensors returns a copy of the weights, in the order in which the network uses them.
func (a *Agent) Tensors() []Tensor {
	var tensors []Tensor
	for _, t := range a.engine.Tensors {
		tensors = append(tensors, Tensor{t.Name, slices.Clone(t.Dimensions), slices.Clone(t.In(a.weights))})
	}
	return tensors
}

// Weights returns the values of all [Agent.Tensors] in one slice, as gonum's optimisers take them.
func (a *Agent) Weights() []float64 { return widen(a.weights) }

// WithWeights returns an agent like this one with other weights, laid out as by [Agent.Weights].
func (a *Agent) WithWeights(weights []float64) (*Agent, error) {
	if err := a.check(); err != nil {
		return nil, err
	}
	if len(weights) != len(a.weights) {
		return nil, fmt.Errorf("the network has %d weights, not %d", len(a.weights), len(weights))
	}
	changed := *a
	changed.weights = make([]float32, len(weights))
	for i, w := range weights {
		if !(math.Abs(w) <= math.MaxFloat32) {
			return nil, fmt.Errorf("weight %d is %v, and must be a finite float32", i, w)
		}
		changed.weights[i] = float32(w)
	}
	if !slices.Contains(a.hooks, optimiseHook) {
		changed.hooks = append(slices.Clone(a.hooks), optimiseHook)
	}
	return &changed, nil
}

// SetWeights replaces the weights of the trainer's agent. Adam's moments stay as they are.
func (t *Trainer) SetWeights(weights []float64) error {
	changed, err := t.agent.WithWeights(weights)
	if err != nil {
		return err
	}
	copy(t.agent.weights, changed.weights)
	t.agent.hooks = changed.hooks
	return nil
}

// Gradient returns the gradient of [Loss.Objective] on a batch, laid out as by [Agent.Weights].
// It points uphill.
func (t *Trainer) Gradient(batch []Rollout) ([]float64, error) {
	batch, err := t.prepare(batch)
	if err != nil {
		return nil, err
	}
	if _, err := t.differentiate(batch); err != nil {
		return nil, err
	}
	gradient := make([]float64, len(t.gradient))
	for i, g := range t.gradient {
		gradient[i] = -float64(g)
	}
	return gradient, nil
}
