package matrix

import "fmt"

// A tile is the assembly that adds to four rows, or one, of a fixed number of columns.
// One without four serves only products of fewer rows.
type tile struct {
	columns   int
	four, one tileFunc
}

type tileFunc func(c, a, b *float32, depth, cStride, aRowStride, aStride, bStride int)

// depthBlock keeps a panel of b, 64 columns wide, in the first-level cache.
const depthBlock = 64

// A product with more than wide columns, and at most thin rows or terms, is bound by the memory.
const wide, thin = 256, 8

// AddProduct adds a·b to c. Only a may be a transposed view.
func (k *Kernels) AddProduct(c, a, b Matrix) {
	if a.Rows != c.Rows || a.Cols != b.Rows || b.Cols != c.Cols || b.ColStride != 1 || c.ColStride != 1 {
		panic(fmt.Sprintf("matrix: cannot add %d×%d times %d×%d to %d×%d", a.Rows, a.Cols, b.Rows, b.Cols, c.Rows, c.Cols))
	}
	j := 0
	for _, t := range k.tiles {
		if t.four == nil && c.Rows >= 4 {
			continue
		}
		end := j + (c.Cols-j)/t.columns*t.columns
		if c.Cols > wide && min(a.Rows, a.Cols) <= thin {
			t.addAlongRows(c, a, b, j, end)
		} else {
			t.addByPanels(c, a, b, j, end)
		}
		j = end
	}
	if k.tiles == nil {
		addProductGo(c, a, b)
	} else if j < c.Cols {
		k.addLastColumns(c, a, b, j)
	}
}

// addByPanels adds to the columns from first up to end, with one panel of b in the cache at a time.
func (t tile) addByPanels(c, a, b Matrix, first, end int) {
	for j := first; j < end; j += t.columns {
		for from := 0; from < a.Cols; from += depthBlock {
			depth, panel := min(depthBlock, a.Cols-from), &b.Data[from*b.RowStride+j]
			for i := 0; i < c.Rows; {
				add, rows := t.forRows(c.Rows - i)
				add(&c.Data[i*c.RowStride+j], &a.Data[i*a.RowStride+from*a.ColStride], panel,
					depth, c.RowStride, a.RowStride, a.ColStride, b.RowStride)
				i += rows
			}
		}
	}
}

// addAlongRows serves a thin a, which uses each number of b or c only a few times. It then pays to
// read them in the order in which they lie.
func (t tile) addAlongRows(c, a, b Matrix, first, end int) {
	for from := 0; from < a.Cols; from += thin {
		depth := min(thin, a.Cols-from)
		for i := 0; i < c.Rows; {
			add, rows := t.forRows(c.Rows - i)
			sums, factors, panel := c.Data[i*c.RowStride:], &a.Data[i*a.RowStride+from*a.ColStride], b.Data[from*b.RowStride:]
			for j := first; j < end; j += t.columns {
				add(&sums[j], factors, &panel[j], depth, c.RowStride, a.RowStride, a.ColStride, b.RowStride)
			}
			i += rows
		}
	}
}

func (t tile) forRows(left int) (add tileFunc, rows int) {
	if left < 4 {
		return t.one, 1
	}
	return t.four, 4
}

// addLastColumns pads the columns from first on, which fill no tile, to the narrowest one.
func (k *Kernels) addLastColumns(c, a, b Matrix, first int) {
	const rows = 16
	var cPadded [rows * vectorLength]float32
	var bPadded [depthBlock * vectorLength]float32
	for from := 0; from < a.Cols; from += depthBlock {
		panel := View(bPadded[:], min(depthBlock, a.Cols-from), vectorLength)
		for p := range panel.Rows {
			copy(panel.Row(p), b.Row(from + p)[first:])
		}
		for top := 0; top < c.Rows; top += rows {
			sums := View(cPadded[:], min(rows, c.Rows-top), vectorLength)
			for i := range sums.Rows {
				copy(sums.Row(i), c.Row(top + i)[first:])
			}
			k.AddProduct(sums, Matrix{a.Data[top*a.RowStride+from*a.ColStride:], sums.Rows, panel.Rows, a.RowStride, a.ColStride}, panel)
			for i := range sums.Rows {
				copy(c.Row(top + i)[first:], sums.Row(i))
			}
		}
	}
}

var one = []float32{1}

// AddRows adds every row of m to sum.
func (k *Kernels) AddRows(sum []float32, m Matrix) {
	k.AddProduct(View(sum, 1, m.Cols), Matrix{Data: one, Rows: 1, Cols: m.Rows}, m)
}
