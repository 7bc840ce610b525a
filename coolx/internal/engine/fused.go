package engine

import (
	"github.com/coolx-project/cool/coolx/internal/matrix"
	"github.com/coolx-project/cool/coolx/network"
)

// fused computes the built-in networks of package network, and their gradient, by hand.
type fused struct {
	*Engine
	weights []float32
	encoder spinEncoder
	lstm    lstm

	features, latent, coreInput, hidden matrix.Matrix // of the last forward pass
	buffers                             struct{ features, latent, coreInput, hidden, outputs buffer }
	toHidden, toLatent                  pullback
}

// step is an Actor.
func (f *fused) step(o Observation) ([]float32, error) {
	return f.forward([]Observation{o}, 1), nil
}

func (f *fused) Forward(weights []float32, observations []Observation, episodes int) ([]float32, error) {
	f.weights = weights
	f.lstm.forget()
	return f.forward(observations, episodes), nil
}

func (f *fused) forward(observations []Observation, episodes int) []float32 {
	f.features = f.buffers.features.view(len(observations), f.shape.Features)
	for i, o := range observations {
		copy(f.features.Row(i), o.features)
	}
	if !f.config.Kind.ReadsSpins() {
		f.latent = f.layer(f.weights, "dense").activate(&f.buffers.latent, f.features)
	} else {
		f.latent = f.encoder.forward(f.Engine, f.weights, observations)
	}
	f.coreInput = f.latent
	if late := f.lateFeatures(); late > 0 {
		f.coreInput = f.buffers.coreInput.view(f.latent.Rows, f.latent.Cols+late)
		for i := range f.latent.Rows {
			row := f.coreInput.Row(i)
			copy(row, f.latent.Row(i))
			copy(row[f.latent.Cols:], f.features.Row(i)[f.features.Cols-late:])
		}
	}
	if !f.config.Kind.Remembers() {
		f.hidden = f.layer(f.weights, "hidden").activate(&f.buffers.hidden, f.coreInput)
	} else {
		f.hidden = f.lstm.forward(f.layer(f.weights, "lstm"), f.matrix(f.weights, "lstm/recurrent"), f.coreInput, episodes)
	}
	return f.layer(f.weights, "head").apply(&f.buffers.outputs, f.hidden).Data
}

// lateFeatures counts the last features, which join the latent vector after the encoder.
func (f *fused) lateFeatures() int {
	switch f.config.Kind {
	case network.Feedforward:
		return f.shape.Features
	case network.Paper: // it is not told the progress
		return f.shape.Features - 1
	}
	return 0
}

func (f *fused) Backward(gradient, outputSlopes []float32) error {
	clear(gradient)
	slopes := matrix.View(outputSlopes, f.hidden.Rows, f.shape.Outputs)
	f.layer(gradient, "head").accumulate(f.hidden, slopes)
	slopes = f.toHidden.through(f.kernels, f.matrix(f.weights, "head/weights"), slopes)

	if !f.config.Kind.Remembers() {
		f.kernels.TanhGradient(slopes.Data, f.hidden.Data)
		f.layer(gradient, "hidden").accumulate(f.coreInput, slopes)
		slopes = f.toLatent.through(f.kernels, f.matrix(f.weights, "hidden/weights").Slice(0, f.latent.Cols), slopes)
	} else {
		slopes = f.lstm.backward(f.kernels, f.matrix(f.weights, "lstm/recurrent"), f.matrix(gradient, "lstm/recurrent"), slopes)
		f.layer(gradient, "lstm").accumulate(f.coreInput, slopes)
		slopes = f.toLatent.through(f.kernels, f.matrix(f.weights, "lstm/weights").Slice(0, f.latent.Cols), slopes)
	}

	f.kernels.TanhGradient(slopes.Data, f.latent.Data)
	if !f.config.Kind.ReadsSpins() {
		f.layer(gradient, "dense").accumulate(f.features, slopes)
	} else {
		f.encoder.backward(f.Engine, f.weights, gradient, slopes)
	}
	return nil
}
