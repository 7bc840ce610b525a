package exact

import (
	"cmp"
	"context"
	"slices"

	"golang.org/x/sync/errgroup"

	"github.com/coolx-project/cool/coolx/ising"
)

// innerSpins is the number of spins whose table of energies fits the first-level cache.
const innerSpins = 12

// enumeration tries every state. The inner spins' own energies come from a table. Each state of
// the outer spins adds a constant and a field to it, so a state costs one sum and one comparison,
// and none if a bound rules out all that share its outer spins.
type enumeration struct{ model *ising.Model }

func (enumeration) method() string { return "enumeration" }

func (e enumeration) solve(ctx context.Context, threads int) (ising.State, error) {
	states, err := e.lowest(ctx, 1, threads)
	if err != nil {
		return nil, err
	}
	return states[0], nil
}

// lowest returns so many states by rising energy, and by rising index where energies are equal.
func (e enumeration) lowest(ctx context.Context, count, threads int) ([]ising.State, error) {
	blocks := newBlocks(e.model)
	outerStates := 1 << blocks.outer
	if count == 1 && blocks.outer > 0 && !hasField(e.model) {
		outerStates /= 2
	}
	const mostThreads = 1024
	threads = min(threads, outerStates, mostThreads)
	found := make([][]level, threads)
	var group errgroup.Group
	for t := range threads {
		group.Go(func() (err error) {
			found[t], err = blocks.scan(ctx, count, outerStates*t/threads, outerStates*(t+1)/threads)
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return nil, err
	}
	var states []ising.State
	for _, l := range lowestLevels(slices.Concat(found...), count) {
		states = append(states, StateAt(l.index, e.model.Spins()))
	}
	return states, nil
}

// A level is the energy of the state with an index.
type level struct {
	energy int64
	index  int
}

func lowestLevels(levels []level, count int) []level {
	slices.SortFunc(levels, func(a, b level) int { return cmp.Or(cmp.Compare(a.energy, b.energy), cmp.Compare(a.index, b.index)) })
	return levels[:min(count, len(levels))]
}

// blocks is a model split into its first (inner) and last (outer) spins.
type blocks struct {
	inner, outer int
	innerEnergy  []int64
	field        []int64   // on each outer spin
	coupling     [][]int64 // from each outer spin to all spins
}

func newBlocks(model *ising.Model) *blocks {
	scale := newFixedPoint(model)
	inner := make([]int, min(model.Spins(), innerSpins))
	for i := range inner {
		inner[i] = i
	}
	b := &blocks{
		inner:       len(inner),
		outer:       model.Spins() - len(inner),
		innerEnergy: energyTable(restrict(model, inner), scale.round),
	}
	for i := b.inner; i < model.Spins(); i++ {
		row := make([]int64, model.Spins())
		neighbours, weights := model.Neighbours(i)
		for k, j := range neighbours {
			row[j] = scale.round(weights[k])
		}
		b.field = append(b.field, scale.round(model.Field(i)))
		b.coupling = append(b.coupling, row)
	}
	return b
}

// An outside is the energy of the outer spins in one state, and the field that they put on every spin.
type outside struct {
	*blocks
	energy int64
	fields []int64
}

func (b *blocks) outsideAt(index int) outside {
	o := outside{blocks: b, fields: make([]int64, b.inner+b.outer)}
	for i := range b.outer {
		o.add(i, spinAt(index, i))
	}
	return o
}

// add changes the value of outer spin i by a step.
func (o *outside) add(i int, step int64) {
	o.energy -= step * (o.field[i] + o.fields[o.inner+i])
	fields := o.fields[:len(o.coupling[i])]
	for j, weight := range o.coupling[i] {
		fields[j] += step * weight
	}
}

// advance goes from the state before an index to that of the index, in two flips on average.
func (o *outside) advance(index int) {
	i := 0
	for ; index>>i&1 == 0; i++ {
		o.add(i, -2)
	}
	o.add(i, 2)
}

// least bounds the energy from below, apart from that of the inner spins among themselves.
func (o *outside) least() int64 {
	energy := o.energy
	for _, field := range o.fields[:o.inner] {
		energy -= max(field, -field)
	}
	return energy
}

// scan returns the lowest levels with the outer state in [from, to).
func (b *blocks) scan(ctx context.Context, count, from, to int) ([]level, error) {
	var levels []level
	bar := int64(unreachable) // which a state must lie below to be among them
	half, leastInner := b.inner/2, slices.Min(b.innerEnergy)
	low, high := make([]int64, 1<<half), make([]int64, 1<<(b.inner-half))
	outside := b.outsideAt(from)
	for outer := from; outer < to; outer++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if outer > from {
			outside.advance(outer)
		}
		if outside.least()+leastInner >= bar {
			continue
		}
		fillLinear(high, outside.energy, outside.fields[half:b.inner])
		fillLinear(low, 0, outside.fields[:half])
		for k, base := range high {
			own := b.innerEnergy[k<<half:]
			if !anySumBelow(low, own, bar-base) {
				continue
			}
			for l := range low {
				if energy := base + low[l] + own[l]; energy < bar {
					levels = append(levels, level{energy, outer<<b.inner | k<<half | l})
				}
			}
			if len(levels) >= 2*count {
				levels = lowestLevels(levels, count)
				bar = levels[count-1].energy
			}
		}
	}
	return lowestLevels(levels, count), nil
}

// anySumBelow reports whether some a[k] + b[k] lies below the bar. Collecting signs needs no branch.
func anySumBelow(a, b []int64, bar int64) bool {
	var signs int64
	for ; len(a) >= 8; a, b = a[8:], b[8:] {
		x, y := (*[8]int64)(a), (*[8]int64)(b)
		signs |= (x[0] + y[0] - bar) | (x[1] + y[1] - bar) | (x[2] + y[2] - bar) | (x[3] + y[3] - bar) |
			(x[4] + y[4] - bar) | (x[5] + y[5] - bar) | (x[6] + y[6] - bar) | (x[7] + y[7] - bar)
	}
	for k, x := range a {
		signs |= x + b[k] - bar
	}
	return signs < 0
}
