package engine

import (
	"context"

	"github.com/coolx-project/cool/coolx/internal/parallel"
)

// graphLearner splits a batch into shares of a few episodes, which run in parallel.
type graphLearner struct {
	*graphs
	threads int
	weights []float32
	shares  []share
	passes  []*pass // kept from Forward to Backward, for as many shares as the memory allows
}

type share struct {
	key          graphKey
	rows         []int // of the batch
	observations []Observation
}

// keptShares bounds the memory of a large batch. Further shares go forward a second time.
const keptShares = 8

// episodesPerShare is fixed, so that sums run in the same order on any number of threads.
func (l *graphLearner) episodesPerShare() int {
	if l.engine.config.Recur != nil { // it may be written for one row
		return 1
	}
	return 4
}

func (l *graphLearner) split(observations []Observation, episodes int) {
	l.shares = nil
	for first := 0; first < episodes; first += l.episodesPerShare() {
		s := share{key: graphKey{len(observations) / episodes, min(l.episodesPerShare(), episodes-first), true}}
		for i := range s.key.steps * s.key.episodes {
			row := i/s.key.episodes*episodes + first + i%s.key.episodes
			s.rows, s.observations = append(s.rows, row), append(s.observations, observations[row])
		}
		l.shares = append(l.shares, s)
	}
	for len(l.passes) < min(keptShares, len(l.shares)) {
		l.passes = append(l.passes, &pass{graphs: l.graphs})
	}
}

// forward takes a share through a pass that it keeps, or else through a new one.
func (l *graphLearner) forward(i int) (*pass, []float32, error) {
	p, s := &pass{graphs: l.graphs}, l.shares[i]
	if i < keptShares {
		p = l.passes[i]
	}
	p.bind(l.weights, s.observations, make([]float32, s.key.episodes*2*l.engine.config.Memory))
	results, err := p.forward(s.key)
	return p, results, err
}

func (l *graphLearner) Forward(weights []float32, observations []Observation, episodes int) ([]float32, error) {
	l.weights = weights
	l.split(observations, episodes)
	width := l.engine.shape.Outputs
	outputs := make([]float32, len(observations)*width)
	return outputs, parallel.For(context.Background(), l.threads, len(l.shares), func(_ context.Context, i int) error {
		_, results, err := l.forward(i)
		if err != nil {
			return err
		}
		for k, row := range l.shares[i].rows {
			copy(outputs[row*width:][:width], results[k*width:])
		}
		return nil
	})
}

func (l *graphLearner) Backward(gradient, slopes []float32) error {
	width, parts := l.engine.shape.Outputs, make([][]float32, len(l.shares))
	err := parallel.For(context.Background(), l.threads, len(parts), func(_ context.Context, i int) (err error) {
		var p *pass
		if i < keptShares {
			p = l.passes[i]
		} else if p, _, err = l.forward(i); err != nil {
			return err
		}
		var own []float32
		for _, row := range l.shares[i].rows {
			own = append(own, slopes[row*width:][:width]...)
		}
		parts[i], err = p.backward(l.shares[i].key, own)
		return err
	})
	if err != nil {
		return err
	}
	copy(gradient, parts[0])
	for _, part := range parts[1:] {
		done := l.engine.kernels.Add.Slices(gradient, gradient, part)
		add(gradient[done:], part[done:])
	}
	return nil
}
