package tape

import "slices"

// inOrder returns the computed values that the results need and that are not yet seen, inputs first.
func inOrder(results []*value, seen map[*value]bool) (order []*value) {
	var visit func(v *value)
	visit = func(v *value) {
		if v = v.storage(); seen[v] || v.compute == nil {
			return
		}
		seen[v] = true
		for _, input := range v.inputs {
			visit(input)
		}
		order = append(order, v)
	}
	for _, result := range results {
		visit(result)
	}
	return order
}

// countUses counts how often the values and the results read each value.
func countUses(values, results []*value) map[*value]int {
	uses := map[*value]int{}
	for _, v := range values {
		for _, input := range v.inputs {
			uses[input.storage()]++
		}
	}
	for _, result := range results {
		uses[result.storage()]++
	}
	return uses
}

// fuseSums turns x + a·b into one step. The gradient of a recurrent layer is a long chain of these.
func fuseSums(results []*value) {
	values := inOrder(results, map[*value]bool{})
	uses := countUses(values, results)
	for _, v := range values {
		if !v.isSum {
			continue
		}
		if product := v.inputs[1].storage(); product.accumulate != nil && uses[product] == 1 {
			v.inputs = append([]*value{v.inputs[0]}, product.inputs...)
			v.compute = func(out []float32, in [][]float32) {
				copyUnlessSame(out, in[0])
				product.accumulate(out, in[1:])
			}
		}
	}
}

// plan orders the steps, and gives each value a place that is free for as long as it is needed.
func plan(results [2][]*value) *Program {
	seen := map[*value]bool{}
	values := [2][]*value{inOrder(results[0], seen), inOrder(results[1], seen)}
	laterUses := countUses(values[1], results[1])
	p, places, scratchSize := &Program{}, map[*value]place{}, 0
	placeOf := func(v *value) place {
		if at, computed := places[v.storage()]; computed {
			return at
		}
		return place{value: v.storage()}
	}
	for i := range p.stages {
		uses, scratch := countUses(values[i], results[i]), arena{}
		for _, v := range values[i] {
			s := step{compute: v.compute, out: place{value: v, kept: i == 0 && laterUses[v] > 0}}
			var ended []place
			for _, input := range v.inputs {
				at := placeOf(input)
				s.in = append(s.in, at)
				if uses[at.value]--; uses[at.value] == 0 && at.compute != nil && !at.kept {
					ended = append(ended, at)
				}
			}
			switch {
			case s.out.kept:
				s.out.offset = p.kept
				p.kept += sizeOf(v.dims)
			case v.inPlace && len(ended) > 0 && ended[0] == s.in[0] && !slices.Contains(s.in[1:], s.in[0]):
				s.out.offset, ended = ended[0].offset, ended[1:]
			default:
				s.out.offset = scratch.take(sizeOf(v.dims))
			}
			for _, at := range ended {
				scratch.release(at.offset, sizeOf(at.dims))
			}
			places[v] = s.out
			p.stages[i].steps = append(p.stages[i].steps, s)
		}
		for _, result := range results[i] {
			p.stages[i].results = append(p.stages[i].results, placeOf(result))
		}
		scratchSize = max(scratchSize, scratch.size)
	}
	p.scratch.New = func() any { return new(make([]float32, scratchSize)) }
	return p
}

// An arena hands out stretches of one slice. A network has few distinct sizes, so a stretch serves only its own.
type arena struct {
	size int
	free map[int][]int // offsets by length
}

func (a *arena) take(length int) (offset int) {
	if free := a.free[length]; len(free) > 0 {
		a.free[length] = free[:len(free)-1]
		return free[len(free)-1]
	}
	a.size += length
	return a.size - length
}

func (a *arena) release(offset, length int) {
	if a.free == nil {
		a.free = map[int][]int{}
	}
	a.free[length] = append(a.free[length], offset)
}
