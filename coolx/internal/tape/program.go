package tape

import (
	"slices"
	"sync"
)

// A Program computes a graph's results in two stages, such as a network's outputs and then their
// gradient. Goroutines may share it.
type Program struct {
	stages  [2]stage
	kept    int // numbers that the first stage leaves for the second
	scratch sync.Pool
}

type stage struct {
	steps   []step
	results []place
}

type step struct {
	compute func(out []float32, in [][]float32)
	out     place
	in      []place
}

// A place is where a value lies while the program runs.
type place struct {
	*value
	kept   bool
	offset int
}

// Program returns the program of the compiled graph, whose first stage gives the first early
// results. It is nil if the graph needs an operation that was not recorded.
func (r *Recorder) Program(early int) *Program {
	results := r.main.results
	if slices.Contains(results, nil) {
		return nil
	}
	fuseSums(results)
	return plan([2][]*value{results[:early], results[early:]})
}

// Kept returns the length of the slice that Run needs.
func (p *Program) Kept() int { return p.kept }

// Run computes stage 0 or 1, and returns its results joined and appended to into. Stage 1 needs the
// parameters and kept as stage 0 left them.
func (p *Program) Run(stage int, parameters map[string][]float32, kept, into []float32) []float32 {
	scratch := p.scratch.Get().(*[]float32)
	defer p.scratch.Put(scratch)
	find := func(at place) []float32 {
		switch {
		case at.constant != nil:
			return at.constant
		case at.parameter != "":
			return parameters[at.parameter]
		case at.kept:
			return kept[at.offset:][:sizeOf(at.dims)]
		}
		return (*scratch)[at.offset:][:sizeOf(at.dims)]
	}
	var in [][]float32
	for _, s := range p.stages[stage].steps {
		in = in[:0]
		for _, at := range s.in {
			in = append(in, find(at))
		}
		s.compute(find(s.out), in)
	}
	for _, result := range p.stages[stage].results {
		into = append(into, find(result)...)
	}
	return into
}
