// Package matrix holds the float32 kernels of the network: the matrix product, tanh and Adam.
//
// Every instruction set rounds alike, so an agent acts the same with any of them: sums run in
// the order of their index, with one fused multiply-add for each term.
package matrix

import "github.com/coolx-project/cool/coolx/internal/isa"

//go:generate go run -C ../asmgen . -kernels matrix -out ../matrix/matrix_amd64.s
//go:generate go run -C ../asmgen . -kernels matrix -neon ../matrix/matrix_arm64.s

// A Matrix is a view of numbers: element (i, j) is Data[i*RowStride+j*ColStride].
type Matrix struct {
	Data                 []float32
	Rows, Cols           int
	RowStride, ColStride int
}

// View sees the start of data as a row-major matrix.
func View(data []float32, rows, cols int) Matrix {
	return Matrix{data[:rows*cols], rows, cols, cols, 1}
}

// T returns the transposed view.
func (m Matrix) T() Matrix { return Matrix{m.Data, m.Cols, m.Rows, m.ColStride, m.RowStride} }

// Row returns row i of a row-major matrix.
func (m Matrix) Row(i int) []float32 { return m.Data[i*m.RowStride:][:m.Cols] }

// Slice returns count rows of a row-major matrix, from row first on.
func (m Matrix) Slice(first, count int) Matrix {
	return View(m.Data[first*m.Cols:], count, m.Cols)
}

// Fill copies row into every row of a row-major matrix.
func (m Matrix) Fill(row []float32) {
	for i := range m.Rows {
		copy(m.Row(i), row)
	}
}

// CopyTo writes m into data in row-major order and returns the copy.
func (m Matrix) CopyTo(data []float32) Matrix {
	out := View(data, m.Rows, m.Cols)
	for i := range m.Rows {
		row, from := out.Row(i), m.Data[i*m.RowStride:]
		for j := range row {
			row[j] = from[j*m.ColStride]
		}
	}
	return out
}

// Kernels are the routines of one instruction set.
type Kernels struct {
	tiles []tile // widest first; none for portable Go
	// These take a positive multiple of vectorLength numbers.
	tanh         func(x []float32)
	tanhGradient func(gradient, output []float32)
	adam         func(weights, gradient, mean, square []float32, step *AdamStep)
	Arithmetic
}

// For returns the kernels of the set.
func For(set isa.Set) *Kernels { return kernelsFor(set) }

var portable = Kernels{tanh: tanhGo, tanhGradient: tanhGradientGo, adam: adamGo, Arithmetic: arithmeticGo}
