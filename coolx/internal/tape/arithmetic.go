package tape

import (
	"math"
	"slices"

	"github.com/gomlx/gomlx/backends"
	"github.com/gomlx/gomlx/pkg/core/dtypes"
)

func kernelOf(f func(a, b float32) float32) kernel {
	return func(n int, out, a, b []float32, outStep, aStep, bStep int) {
		for i := range n {
			out[i*outStep] = f(a[i*aStep], b[i*bStep])
		}
	}
}

func comparison(holds func(a, b float32) bool) recipe {
	return binary(kernelOf(func(a, b float32) float32 { return indicator(holds(a, b)) }))
}

func indicator(condition bool) float32 {
	if condition {
		return 1
	}
	return 0
}

var (
	larger  = kernelOf(func(a, b float32) float32 { return max(a, b) })
	smaller = kernelOf(func(a, b float32) float32 { return min(a, b) })
	power   = kernelOf(func(a, b float32) float32 { return float32(math.Pow(float64(a), float64(b))) })
)

func binary(k kernel) recipe {
	return func(dims []int, x ...*value) *value {
		l := newLoop(k, dims, rowMajor(dims), broadcast(x[0].dims, len(dims)), broadcast(x[1].dims, len(dims)))
		return &value{
			dims: dims, inputs: x, inPlace: sizeOf(x[0].dims) == sizeOf(dims),
			compute: func(out []float32, in [][]float32) { l.run(out, in[0], in[1]) },
		}
	}
}

func (f *function) sum(dims []int, x ...*value) *value {
	v := binary(vectorised(f.kernels.Add, add))(dims, x...)
	v.isSum = slices.Equal(x[0].dims, x[1].dims)
	return v
}

func unary(f func(float64) float64) recipe {
	return func(dims []int, x ...*value) *value {
		return &value{dims: dims, inputs: x, inPlace: true, compute: func(out []float32, in [][]float32) {
			for i, x := range in[0] {
				out[i] = float32(f(float64(x)))
			}
		}}
	}
}

func (f *function) tanh(dims []int, x ...*value) *value {
	kernels := f.kernels
	return &value{dims: dims, inputs: x, inPlace: true, compute: func(out []float32, in [][]float32) {
		copyUnlessSame(out, in[0])
		kernels.Tanh(out)
	}}
}

func copyUnlessSame(to, from []float32) {
	if &to[0] != &from[0] {
		copy(to, from)
	}
}

func sign(x float64) float64 {
	if x == 0 || math.IsNaN(x) {
		return x
	}
	return math.Copysign(1, x)
}

// reduction folds axes with a kernel, from its neutral element. No axes stand for all.
func reduction(k kernel, neutral float64, axes []int) recipe {
	return func(dims []int, x ...*value) *value {
		kept := slices.Clone(x[0].dims)
		for axis := range kept {
			if len(axes) == 0 || slices.Contains(axes, axis) {
				kept[axis] = 1
			}
		}
		folded := broadcast(kept, len(kept))
		l := newLoop(k, x[0].dims, folded, folded, rowMajor(x[0].dims))
		return &value{dims: dims, inputs: x, compute: func(out []float32, in [][]float32) {
			fill(out, float32(neutral))
			l.run(out, out, in[0])
		}}
	}
}

func choice(dims []int, x ...*value) *value {
	for i := range x {
		x[i] = rearranged(x[i], dims, broadcast(x[i].dims, len(dims)))
	}
	return &value{dims: dims, inputs: x, compute: func(out []float32, in [][]float32) {
		for i, condition := range in[0] {
			if condition != 0 {
				out[i] = in[1][i]
			} else {
				out[i] = in[2][i]
			}
		}
	}}
}

// The rest of this file is the table of elementwise operations.

func (f *function) Add(a, b backends.Value) (backends.Value, error) {
	return f.record(f.Function.Add(a, b))(f.sum, a, b)
}

func (f *function) Sub(a, b backends.Value) (backends.Value, error) {
	return f.record(f.Function.Sub(a, b))(binary(vectorised(f.kernels.Subtract, subtract)), a, b)
}

func (f *function) Mul(a, b backends.Value) (backends.Value, error) {
	return f.record(f.Function.Mul(a, b))(binary(vectorised(f.kernels.Multiply, multiply)), a, b)
}

func (f *function) Div(a, b backends.Value) (backends.Value, error) {
	return f.record(f.Function.Div(a, b))(binary(divide), a, b)
}

func (f *function) Max(a, b backends.Value) (backends.Value, error) {
	return f.record(f.Function.Max(a, b))(binary(larger), a, b)
}

func (f *function) Min(a, b backends.Value) (backends.Value, error) {
	return f.record(f.Function.Min(a, b))(binary(smaller), a, b)
}

func (f *function) Clamp(least, x, most backends.Value) (backends.Value, error) {
	raised, err := f.Max(x, least)
	if err != nil {
		return nil, err
	}
	return f.Min(raised, most)
}

func (f *function) Pow(a, b backends.Value) (backends.Value, error) {
	return f.record(f.Function.Pow(a, b))(binary(power), a, b)
}

func (f *function) Equal(a, b backends.Value) (backends.Value, error) {
	return f.record(f.Function.Equal(a, b))(comparison(func(a, b float32) bool { return a == b }), a, b)
}

func (f *function) LessThan(a, b backends.Value) (backends.Value, error) {
	return f.record(f.Function.LessThan(a, b))(comparison(func(a, b float32) bool { return a < b }), a, b)
}

func (f *function) LessOrEqual(a, b backends.Value) (backends.Value, error) {
	return f.record(f.Function.LessOrEqual(a, b))(comparison(func(a, b float32) bool { return a <= b }), a, b)
}

func (f *function) GreaterThan(a, b backends.Value) (backends.Value, error) {
	return f.record(f.Function.GreaterThan(a, b))(comparison(func(a, b float32) bool { return a > b }), a, b)
}

func (f *function) GreaterOrEqual(a, b backends.Value) (backends.Value, error) {
	return f.record(f.Function.GreaterOrEqual(a, b))(comparison(func(a, b float32) bool { return a >= b }), a, b)
}

func (f *function) Tanh(x backends.Value) (backends.Value, error) {
	return f.record(f.Function.Tanh(x))(f.tanh, x)
}

func (f *function) Sign(x backends.Value) (backends.Value, error) {
	return f.record(f.Function.Sign(x))(unary(sign), x)
}

func (f *function) Neg(x backends.Value) (backends.Value, error) {
	return f.record(f.Function.Neg(x))(unary(func(x float64) float64 { return -x }), x)
}

func (f *function) Logistic(x backends.Value) (backends.Value, error) {
	return f.record(f.Function.Logistic(x))(unary(func(x float64) float64 { return 1 / (1 + math.Exp(-x)) }), x)
}

func (f *function) Rsqrt(x backends.Value) (backends.Value, error) {
	return f.record(f.Function.Rsqrt(x))(unary(func(x float64) float64 { return 1 / math.Sqrt(x) }), x)
}

func (f *function) Abs(x backends.Value) (backends.Value, error) {
	return f.record(f.Function.Abs(x))(unary(math.Abs), x)
}

func (f *function) Sqrt(x backends.Value) (backends.Value, error) {
	return f.record(f.Function.Sqrt(x))(unary(math.Sqrt), x)
}

func (f *function) Exp(x backends.Value) (backends.Value, error) {
	return f.record(f.Function.Exp(x))(unary(math.Exp), x)
}

func (f *function) Expm1(x backends.Value) (backends.Value, error) {
	return f.record(f.Function.Expm1(x))(unary(math.Expm1), x)
}

func (f *function) Log(x backends.Value) (backends.Value, error) {
	return f.record(f.Function.Log(x))(unary(math.Log), x)
}

func (f *function) Log1p(x backends.Value) (backends.Value, error) {
	return f.record(f.Function.Log1p(x))(unary(math.Log1p), x)
}

func (f *function) Erf(x backends.Value) (backends.Value, error) {
	return f.record(f.Function.Erf(x))(unary(math.Erf), x)
}

func (f *function) Sin(x backends.Value) (backends.Value, error) {
	return f.record(f.Function.Sin(x))(unary(math.Sin), x)
}

func (f *function) Cos(x backends.Value) (backends.Value, error) {
	return f.record(f.Function.Cos(x))(unary(math.Cos), x)
}

func (f *function) ReduceSum(x backends.Value, axes ...int) (backends.Value, error) {
	return f.record(f.Function.ReduceSum(x, axes...))(reduction(vectorised(f.kernels.Add, accumulate), 0, axes), x)
}

func (f *function) ReduceProduct(x backends.Value, axes ...int) (backends.Value, error) {
	return f.record(f.Function.ReduceProduct(x, axes...))(reduction(multiply, 1, axes), x)
}

func (f *function) ReduceMax(x backends.Value, axes ...int) (backends.Value, error) {
	return f.record(f.Function.ReduceMax(x, axes...))(reduction(larger, math.Inf(-1), axes), x)
}

func (f *function) ReduceMin(x backends.Value, axes ...int) (backends.Value, error) {
	return f.record(f.Function.ReduceMin(x, axes...))(reduction(smaller, math.Inf(1), axes), x)
}

func (f *function) Where(condition, onTrue, onFalse backends.Value) (backends.Value, error) {
	return f.record(f.Function.Where(condition, onTrue, onFalse))(choice, condition, onTrue, onFalse)
}

func (f *function) ConvertDType(x backends.Value, dtype dtypes.DType) (backends.Value, error) {
	if dtype != dtypes.Float32 {
		return f.Function.ConvertDType(x, dtype)
	}
	return f.record(f.Function.ConvertDType(x, dtype))(reshaped, x)
}
