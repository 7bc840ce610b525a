package solver

import (
	"context"
	"encoding/binary"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/coolx-project/cool/coolx/internal/dense"
	"github.com/coolx-project/cool/coolx/internal/isa"
	"github.com/coolx-project/cool/coolx/internal/memory"
	"github.com/coolx-project/cool/coolx/ising"
)

// A grain turns the terms of a model into whole numbers, whose running sums never drift.
type grain struct {
	perUnit float64 // whole numbers for one unit of energy
	offset  float64
	exact   bool // nothing is rounded
	coarse  bool // terms are rounded to far less than a float64 holds
}

func (g grain) whole(term float64) float64 {
	const rounder = 0x1.8p52 // whose last bit is 1
	return float64(term*g.perUnit) + rounder - rounder
}

// A spin is locked by adding one of these to its local field, which is always under half as large.
const narrowLock, wideLock = 1 << 30, 1 << 51

// wideGrain is as fine as the 53 bits of a float64 allow.
func wideGrain(model *ising.Model, facts survey) grain {
	_, exponent := math.Frexp(facts.total)
	perUnit := math.Ldexp(1, min(49-exponent, 1023))
	return grain{perUnit: perUnit, offset: model.Offset(), exact: facts.quarters && perUnit >= 4}
}

// narrowGrain fits the couplings into 16 bits, if that keeps what tells them apart.
func narrowGrain(model *ising.Model, facts survey) (g grain, ok bool) {
	finest := min(math.MaxInt16/facts.largestCoupling, narrowLock/4/facts.largestLocal)
	if facts.quarters && finest >= 4 {
		return grain{perUnit: 4, offset: model.Offset(), exact: true}, true
	}
	const small, leastSteps = 256, 128 // a small matrix stays in the cache however wide it is
	ok = model.Spins() > small && !math.IsInf(finest, 0) && finest*smallGap(model) >= leastSteps
	return grain{perUnit: finest, offset: model.Offset(), coarse: true}, ok
}

// smallGap is the lowest decile of the differences between unequal couplings, or 0 if it finds none.
// Under a penalty it has the size of the costs.
func smallGap(model *ising.Model) float64 {
	random := rand.New(rand.NewPCG(0, 0))
	var gaps []float64
	for range 1000 {
		if _, couplings := model.Neighbours(random.IntN(model.Spins())); len(couplings) > 0 {
			if gap := math.Abs(couplings[random.IntN(len(couplings))] - couplings[random.IntN(len(couplings))]); gap > 0 {
				gaps = append(gaps, gap)
			}
		}
	}
	if len(gaps) == 0 {
		return 0
	}
	slices.Sort(gaps)
	return gaps[len(gaps)/10]
}

// A denseModel is a matrix of either width. It never changes, so runs share it.
type denseModel interface {
	terrain
	schedule(ctx context.Context, random *rand.Rand) schedule
	anneal(ctx context.Context, r *run, temperatures schedule, sweeps int)
	tabuSearch(ctx context.Context, r *run, steps int)
}

// newDenseModel returns nil if rows of a matrix would be slower than lists of neighbours, or too large.
func newDenseModel(ctx context.Context, model *ising.Model, facts survey) (denseModel, error) {
	spins, degree := model.Spins(), meanDegree(model)
	if degree <= 6 || degree < spins/16 && (!isDense(model) || degree < spins/64) {
		return nil, nil
	}
	set, err := isa.Chosen()
	if err != nil {
		return nil, err
	}
	const mostBytes = 1 << 30
	if g, ok := narrowGrain(model, facts); ok && 2*spins*spins <= mostBytes {
		return newMatrix(ctx, model, g, dense.Narrow(set), narrowLock)
	}
	if 8*spins*spins <= mostBytes {
		return newMatrix(ctx, model, wideGrain(model, facts), dense.Wide(set), wideLock)
	}
	return nil, nil
}

// A matrix holds every coupling of a model, in rows that are padded for the kernels.
type matrix[C dense.Coupling, F dense.Field] struct {
	grain
	kernels     dense.Kernels[C, F]
	size, width int
	couplings   []C
	bias        []F // the model's fields
	locked      F
}

func newMatrix[C dense.Coupling, F dense.Field](ctx context.Context, model *ising.Model, g grain, kernels dense.Kernels[C, F], locked F) (denseModel, error) {
	spins := model.Spins()
	width := (spins + dense.Width - 1) / dense.Width * dense.Width
	if err := memory.Check(spins*width*binary.Size(C(0)), "the matrix of couplings"); err != nil {
		return nil, err
	}
	m := &matrix[C, F]{g, kernels, spins, width, make([]C, spins*width), make([]F, width), locked}
	for i := range spins {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		row := m.row(i)
		neighbours, couplings := model.Neighbours(i)
		for k, j := range neighbours {
			row[j] = C(g.whole(couplings[k]))
		}
		m.bias[i] = F(g.whole(model.Field(i)))
	}
	for i := spins; i < width; i++ {
		m.bias[i] = locked
	}
	return m, nil
}

func (m *matrix[C, F]) row(i int) []C { return m.couplings[i*m.width:][:m.width] }
