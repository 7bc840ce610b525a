package quantum

import (
	"context"
	"errors"
	"iter"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	lapack "gonum.org/v1/gonum/lapack/gonum"
)

// An eigensearch finds the lowest eigenvalues of a symmetric matrix by Lanczos's method. One run
// cannot tell that a value is degenerate. So each value has a run of its own, from a fresh start,
// at right angles to the vectors found before.
type eigensearch struct {
	multiply  func(to, v []float64)
	size      int
	tolerance float64 // of the residual, which bounds the error of a value
	random    *rand.Rand
	found     [][]float64
}

func (e *eigensearch) lowest(ctx context.Context, count int) ([]float64, error) {
	values := make([]float64, count)
	if e.tolerance == 0 { // the matrix is zero
		return values, nil
	}
	start := make([]float64, e.size)
	for i := range values {
		for k := range start {
			start[k] = e.random.Float64() - 0.5
		}
		e.deflate(start)
		normalise(start)
		value, weights, err := e.converge(ctx, start)
		if err != nil {
			return nil, err
		}
		if values[i] = value; i+1 < count {
			e.found = append(e.found, e.combine(start, weights))
		}
	}
	return values, nil
}

// A krylovStep is a vector of the basis, with its entries in the tridiagonal matrix.
type krylovStep struct {
	vector         []float64
	diagonal, next float64
}

// basis yields Lanczos's basis. It keeps three vectors only, so who needs them again runs it again.
func (e *eigensearch) basis(start []float64) iter.Seq[krylovStep] {
	return func(yield func(krylovStep) bool) {
		before, v, w := make([]float64, e.size), slices.Clone(start), make([]float64, e.size)
		for length := 0.0; ; before, v, w = v, w, before {
			e.multiply(w, v)
			floats.AddScaled(w, -length, before)
			diagonal := floats.Dot(w, v)
			floats.AddScaled(w, -diagonal, v)
			e.deflate(w)
			length = normalise(w)
			if !yield(krylovStep{v, diagonal, length}) {
				return
			}
		}
	}
}

// converge returns the lowest value that is left, and the weights of its vector in the basis.
func (e *eigensearch) converge(ctx context.Context, start []float64) (float64, []float64, error) {
	const checkEvery, limit = 8, 4000
	var diagonal, beside []float64
	for step := range e.basis(start) {
		if err := ctx.Err(); err != nil {
			return 0, nil, err
		}
		diagonal = append(diagonal, step.diagonal)
		if n := len(diagonal); n%checkEvery == 0 || step.next <= e.tolerance {
			value, weights, ok := lowestOfTridiagonal(diagonal, beside, e.tolerance/1000)
			if !ok || n >= limit {
				break
			}
			if math.Abs(step.next*weights[n-1]) <= e.tolerance {
				return value, weights, nil
			}
		}
		beside = append(beside, step.next)
	}
	return 0, nil, errors.New("the search for a level did not converge")
}

func (e *eigensearch) combine(start, weights []float64) []float64 {
	sum := make([]float64, e.size)
	for step := range e.basis(start) {
		floats.AddScaled(sum, weights[0], step.vector)
		if weights = weights[1:]; len(weights) == 0 {
			break
		}
	}
	e.deflate(sum)
	normalise(sum)
	return sum
}

func (e *eigensearch) deflate(v []float64) {
	for _, found := range e.found {
		floats.AddScaled(v, -floats.Dot(v, found), found)
	}
}

func normalise(v []float64) (length float64) {
	length = math.Sqrt(floats.Dot(v, v))
	floats.Scale(1/length, v)
	return length
}

// lowestOfTridiagonal finds the vector by inverse iteration, from a margin below the value.
func lowestOfTridiagonal(diagonal, beside []float64, margin float64) (value float64, vector []float64, ok bool) {
	var routines lapack.Implementation
	n, values := len(diagonal), slices.Clone(diagonal)
	ok = routines.Dsterf(n, values, slices.Clone(beside))
	vector = make([]float64, n)
	vector[0] = 1
	for range 2 {
		shifted := slices.Clone(diagonal)
		floats.AddConst(margin-values[0], shifted)
		ok = ok && routines.Dptsv(n, 1, shifted, slices.Clone(beside), vector, 1)
		normalise(vector)
	}
	return values[0], vector, ok
}
