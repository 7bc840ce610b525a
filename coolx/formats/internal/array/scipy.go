package array

import (
	"cmp"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/coolx-project/cool/coolx/internal/lex"
	"github.com/coolx-project/cool/coolx/ising"
)

// visitSparse reads each format that scipy.sparse.save_npz writes.
func (z *npz) visitSparse(visit func(Array) error) error {
	var layout string
	layoutErr := z.read("format", func(v *values) error {
		text, err := io.ReadAll(io.LimitReader(v.source, 100))
		layout = strings.ReplaceAll(string(text), "\x00", "") // bytes or UTF-32
		return err
	})
	shape, err := z.integers("shape", 0, z.limits.Side)
	if err = cmp.Or(layoutErr, err); err != nil {
		return err
	}
	if len(shape) != 2 {
		return fmt.Errorf("the shape has %s, and that of a matrix has two", lex.Count(len(shape), "number"))
	}
	side := int(min(shape[0], shape[1])) // only a square one is read
	return visit(Array{Shape: []int{int(shape[0]), int(shape[1])}, Each: func(use Entry) error {
		return z.read("data", func(data *values) error {
			locate, err := z.locator(layout, side, data)
			if err != nil {
				return err
			}
			return data.each(func(k int, x float64) error {
				if row, column := locate(data.rowMajor(k)); row >= 0 && row < side && column < side {
					return use(row, column, x)
				}
				return nil
			})
		})
	}})
}

// integers returns an array in the order of its rows.
func (z *npz) integers(name string, low, high int) (list []int32, err error) {
	err = z.read(name, func(v *values) (err error) {
		if list, err = v.integers(low, high); v.fortran && err == nil {
			for k, n := range slices.Clone(list) {
				list[v.rowMajor(k)] = n
			}
		}
		return err
	})
	return list, err
}

// rowMajor returns where the kth stored value would stand if the last axis changed fastest.
func (v *values) rowMajor(k int) int {
	if !v.fortran {
		return k
	}
	position := 0
	for _, length := range v.shape {
		position = position*length + k%length
		k /= length
	}
	return position
}

// A locator gives the place of the kth value of a sparse matrix. Padding lies outside the matrix.
type locator func(k int) (row, column int)

func (z *npz) locator(layout string, side int, data *values) (locator, error) {
	switch axes := len(data.shape); {
	case layout == "coo" && axes == 1 && z.files["coords"] != nil:
		coords, err := z.integers("coords", 0, side-1)
		return func(k int) (int, int) { return int(coords[k]), int(coords[data.size+k]) }, cmp.Or(err, checkLength(coords, 2*data.size))
	case layout == "coo" && axes == 1:
		rows, rowsErr := z.integers("row", 0, side-1)
		columns, err := z.integers("col", 0, side-1)
		return func(k int) (int, int) { return int(rows[k]), int(columns[k]) },
			cmp.Or(rowsErr, err, checkLength(rows, data.size), checkLength(columns, data.size))
	case layout == "csr" && axes == 1:
		return z.blockLocator(side, data.size, 1, 1)
	case layout == "csc" && axes == 1:
		byRows, err := z.blockLocator(side, data.size, 1, 1)
		return func(k int) (row, column int) {
			column, row = byRows(k)
			return row, column
		}, err
	case layout == "bsr" && axes == 3:
		return z.blockLocator(side, data.shape[0], data.shape[1], data.shape[2])
	case layout == "dia" && axes == 2:
		offsets, err := z.integers("offsets", -ising.MaxSpins, ising.MaxSpins)
		length := data.shape[1]
		return func(k int) (int, int) { return k%length - int(offsets[k/length]), k % length }, cmp.Or(err, checkLength(offsets, data.shape[0]))
	}
	return nil, fmt.Errorf("a sparse matrix of format %s and shape %v is not read: save it after tocsr()", lex.Quote(layout), data.shape)
}

func checkLength(list []int32, length int) error {
	if len(list) != length {
		return errMismatch
	}
	return nil
}

// blockLocator reads compressed rows of blocks, each of which has height × width values.
func (z *npz) blockLocator(side, blocks, height, width int) (locator, error) {
	if height == 0 || width == 0 || side%height != 0 || side%width != 0 {
		return nil, errMismatch
	}
	starts, startsErr := z.integers("indptr", 0, blocks)
	columns, err := z.integers("indices", 0, side/width-1)
	if err = cmp.Or(startsErr, err, checkLength(columns, blocks)); err != nil {
		return nil, err
	}
	rows, err := expand(starts, side/height, blocks)
	return func(k int) (int, int) {
		block, within := k/(height*width), k%(height*width)
		return int(rows[block])*height + within/width, int(columns[block])*width + within%width
	}, err
}
