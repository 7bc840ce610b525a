package solver

import (
	"context"
	"math/rand/v2"
	"slices"

	"github.com/coolx-project/cool/coolx/internal/dense"
	"github.com/coolx-project/cool/coolx/ising"
)

// A matrixWalker keeps the local field of every spin, so a refused flip costs one comparison and an
// accepted one a row of the matrix.
type matrixWalker[C dense.Coupling, F dense.Field] struct {
	*matrix[C, F]
	random        *rand.Rand
	spins, fields []F
	level         float64
	// A trial works on a copy of the fields, which its first flip makes at no cost.
	trial       []int
	savedFields []F
	savedLevel  float64
}

func (m *matrix[C, F]) flipWork() int { return 4 + m.width/32 }

func (m *matrix[C, F]) walkerAt(state ising.State, random *rand.Rand) *matrixWalker[C, F] {
	w := &matrixWalker[C, F]{
		matrix: m, random: random,
		spins: slices.Repeat([]F{1}, m.width), fields: slices.Clone(m.bias), savedFields: make([]F, m.width),
	}
	for i, spin := range state {
		w.level -= float64(spin) * float64(w.fields[i])
		w.spins[i] = F(spin)
		m.kernels.Add(w.fields, w.fields, m.row(i), C(spin))
	}
	return w
}

func (m *matrix[C, F]) minimumNear(ctx context.Context, state ising.State, random *rand.Rand) walker {
	w := m.walkerAt(state, random)
	w.settle(&watch{ctx: ctx})
	return w
}

// settle descends for good.
func (w *matrixWalker[C, F]) settle(watch *watch) {
	for i := w.steepest(); i >= 0 && !watch.endedAfter(w.flipWork()); i = w.steepest() {
		w.move(i)
	}
}

func (w *matrixWalker[C, F]) cost(i int) float64 { return 2 * float64(w.spins[i]*w.fields[i]) }
func (w *matrixWalker[C, F]) energy() float64    { return w.level }
func (w *matrixWalker[C, F]) partner(int) int    { return w.random.IntN(w.size) }
func (w *matrixWalker[C, F]) lock(i int)         { w.fields[i] += w.spins[i] * w.locked }
func (w *matrixWalker[C, F]) unlock(i int)       { w.fields[i] -= w.spins[i] * w.locked }
func (w *matrixWalker[C, F]) commit()            { w.trial = w.trial[:0] }

func (w *matrixWalker[C, F]) steepest() int {
	if lowest := w.kernels.Lowest(w.fields, w.spins); lowest < 0 {
		return w.find(lowest)
	}
	return -1
}

// find returns a spin whose flip costs twice the product. It starts anywhere, to break ties.
func (w *matrixWalker[C, F]) find(product F) int {
	from := w.random.IntN(w.width/dense.Width) * dense.Width
	if i := w.kernels.Find(w.fields[from:], w.spins[from:], product); i >= 0 {
		return from + i
	}
	return w.kernels.Find(w.fields[:from], w.spins[:from], product)
}

// move flips a spin for good.
func (w *matrixWalker[C, F]) move(i int) { w.flipFrom(w.fields, i) }

func (w *matrixWalker[C, F]) flip(i int) {
	from := w.fields
	if len(w.trial) == 0 {
		w.fields, w.savedFields, w.savedLevel = w.savedFields, w.fields, w.level
	}
	w.trial = append(w.trial, i)
	w.flipFrom(from, i)
}

func (w *matrixWalker[C, F]) flipFrom(fields []F, i int) {
	w.level += 2 * float64(w.spins[i]*fields[i])
	w.spins[i] = -w.spins[i]
	w.kernels.Add(w.fields, fields, w.row(i), C(2*w.spins[i]))
}

func (w *matrixWalker[C, F]) undo() {
	for _, i := range w.trial {
		w.spins[i] = -w.spins[i]
	}
	w.fields, w.savedFields, w.level = w.savedFields, w.fields, w.savedLevel
	w.commit()
}

func (w *matrixWalker[C, F]) committed() ising.State {
	state := make(ising.State, w.size)
	for i := range state {
		state[i] = int8(w.spins[i])
	}
	for _, i := range w.trial {
		state[i] = -state[i]
	}
	return state
}
