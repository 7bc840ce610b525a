package wanglandau

import (
	"cmp"
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A ratio is one measurement of ln g(to) − ln g(from), with the inverse of its variance.
type ratio struct {
	from, to      int
	value, weight float64
}

// estimate returns ln g up to a constant, and −Inf for the cells not reached.
func (s *sampler) estimate(ctx context.Context) ([]float64, error) {
	lnG := slices.Repeat([]float64{math.Inf(-1)}, s.cells)
	busiest := slices.MaxFunc(s.tallies, func(a, b tally) int { return cmp.Compare(a.Visits, b.Visits) })
	start := slices.Index(s.tallies, busiest)
	lnG[start] = 0
	// A spanning tree gives the first guess, and finds the cells that the ratios connect.
	var ratios []ratio
	for queue := []int{start}; len(queue) > 0; queue = queue[1:] {
		for class := range classes {
			r, ok := s.measure(queue[0], class)
			if !ok {
				continue
			}
			if math.IsInf(lnG[r.to], -1) {
				lnG[r.to] = lnG[r.from] + r.value
				queue = append(queue, r.to)
			}
			// The odd classes repeat the even ones from the other end, unless they lead from M = 1 to −1.
			if class%2 == 0 || r.to > r.from && r.to%s.columns == r.from%s.columns {
				ratios = append(ratios, r)
			}
		}
	}
	return lnG, fit(ctx, lnG, ratios)
}

// measure applies the broad-histogram relation to the flips of one class.
func (s *sampler) measure(from, class int) (ratio, bool) {
	to, ok := s.target(from, class)
	if !ok || s.tallies[to].Visits == 0 {
		return ratio{}, false
	}
	back := reverse(class)
	if from%s.columns == 0 {
		back |= 1 // from the least |M| every flipped spin points along the new magnetisation
	}
	out, in := s.meanSpins(from, class), s.meanSpins(to, back)
	// The variance is that of two Poisson counts.
	variance := 1/(out*s.tallies[from].Visits) + 1/(in*s.tallies[to].Visits)
	return ratio{from, to, math.Log(out / in), 1 / variance}, out > 0 && in > 0
}

func (s *sampler) meanSpins(cell, class int) float64 {
	t := &s.tallies[cell]
	if cell%s.columns+s.odd == 0 {
		// At M = 0 up and down are alike, but the walker's mirror remembers where it came from.
		return (t.Spins[class] + t.Spins[class^1]) / (2 * t.Time)
	}
	return t.Spins[class] / t.Time
}

// fit moves lnG to the weighted least-squares solution. The normal equations are a sparse graph
// Laplacian, solved by conjugate gradients with the diagonal as preconditioner.
func fit(ctx context.Context, lnG []float64, ratios []ratio) error {
	const tolerance = 1e-9 // on the largest misfit of a cell with its neighbours
	vector := func() []float64 { return make([]float64, len(lnG)) }
	diagonal, residual, scaled, direction, product := vector(), vector(), vector(), vector(), vector()
	for _, r := range ratios {
		misfit := r.weight * (r.value - (lnG[r.to] - lnG[r.from]))
		residual[r.to] += misfit
		residual[r.from] -= misfit
		diagonal[r.to] += r.weight
		diagonal[r.from] += r.weight
	}
	for cell, d := range diagonal {
		diagonal[cell] = cmp.Or(d, 1)
	}
	previous := math.Inf(1)
	for range lnG {
		floats.DivTo(scaled, residual, diagonal)
		if floats.Norm(scaled, math.Inf(1)) < tolerance || ctx.Err() != nil {
			break
		}
		size := floats.Dot(residual, scaled)
		floats.AddScaledTo(direction, scaled, size/previous, direction)
		clear(product)
		for _, r := range ratios {
			flow := r.weight * (direction[r.to] - direction[r.from])
			product[r.to] += flow
			product[r.from] -= flow
		}
		step := size / floats.Dot(direction, product)
		floats.AddScaled(lnG, step, direction)
		floats.AddScaled(residual, -step, product)
		previous = size
	}
	return ctx.Err()
}

// missing counts the cells that one flip from a visited state would reach, but that have no
// estimate. Both signs of M count.
func (s *sampler) missing(lnG []float64) int {
	count, counted := 0, make([]bool, s.cells)
	for cell := range s.tallies {
		for class, spins := range s.tallies[cell].Spins {
			if to, ok := s.target(cell, class); ok && spins > 0 && math.IsInf(lnG[to], -1) && !counted[to] {
				counted[to] = true
				count += 1 + min(to%s.columns+s.odd, 1)
			}
		}
	}
	return count
}
