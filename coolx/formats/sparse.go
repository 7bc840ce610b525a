package formats

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
)

// readSparse reads each format that scipy.sparse.save_npz writes.
func (z *npz) readSparse() (*draft, error) {
	var layout string
	z.array("format", func(a *array) error {
		if a.kind[0] != 'S' && a.kind[0] != 'U' || len(a.kind) == 1 {
			return errors.New("it is no text")
		}
		return a.Read(&layout)
	})
	shape := z.integers("shape", 0, z.limits.variables)
	switch {
	case z.err != nil:
		return nil, z.err
	case len(shape) != 2:
		return nil, fmt.Errorf("the shape has %s, and that of a matrix has two", count(len(shape), "number"))
	}
	if err := z.limits.checkSquare(int(shape[0]), int(shape[1])); err != nil {
		return nil, err
	}
	d := &draft{format: Matrix, entries: true, variables: int(shape[0])}
	z.array("data", func(data *array) error {
		locate, err := z.locator(layout, d.variables, data)
		if err != nil || z.err != nil {
			return err
		}
		return data.each(func(k int, x float64) {
			if row, column := locate(data.rowMajor(k)); row >= 0 && row < d.variables && column < d.variables {
				d.addEntry(row, column, x)
			}
		})
	})
	return d, cmp.Or(z.err, d.checkFinite())
}

// rowMajor returns where the kth stored value would stand if the last axis changed fastest.
func (a *array) rowMajor(k int) int {
	if !a.Header.Descr.Fortran {
		return k
	}
	position := 0
	for _, length := range a.shape {
		position = position*length + k%length
		k /= length
	}
	return position
}

// A locator gives the place of the kth value of a sparse matrix. Padding lies outside the matrix.
type locator func(k int) (row, column int)

var errMismatch = errors.New("its shape does not fit the other arrays of the sparse matrix")

func (z *npz) locator(layout string, side int, data *array) (locator, error) {
	switch axes := len(data.shape); {
	case layout == "coo" && axes == 1:
		rows, columns := z.integers("row", 0, side-1), z.integers("col", 0, side-1)
		if len(rows) != data.size || len(columns) != data.size {
			return nil, errMismatch
		}
		return func(k int) (int, int) { return int(rows[k]), int(columns[k]) }, nil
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
		offsets, length := z.integers("offsets", -MaxVariables, MaxVariables), data.shape[1]
		if len(offsets) != data.shape[0] {
			return nil, errMismatch
		}
		return func(k int) (int, int) { return k%length - int(offsets[k/length]), k % length }, nil
	}
	return nil, fmt.Errorf("a sparse matrix of format %s and shape %v is not read: save it after tocsr()", quote(layout), data.shape)
}

// blockLocator reads compressed rows of blocks, each of which has height × width values.
func (z *npz) blockLocator(side, blocks, height, width int) (locator, error) {
	if height == 0 || width == 0 || side%height != 0 || side%width != 0 {
		return nil, errMismatch
	}
	starts, columns := z.integers("indptr", 0, blocks), z.integers("indices", 0, side/width-1)
	if len(columns) != blocks || len(starts) != side/height+1 || starts[0] != 0 || int(starts[side/height]) != blocks || !slices.IsSorted(starts) {
		return nil, errMismatch
	}
	rows := make([]int32, 0, blocks)
	for row, end := range starts[1:] {
		for len(rows) < int(end) {
			rows = append(rows, int32(row))
		}
	}
	return func(k int) (int, int) {
		block, within := k/(height*width), k%(height*width)
		return int(rows[block])*height + within/width, int(columns[block])*width + within%width
	}, nil
}
