// Package array reads the arrays in the binary files of NumPy, SciPy and MATLAB. It streams, so that
// memory is spent only on the values that are there.
package array

import (
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/x448/float16"

	"github.com/coolx-project/cool/coolx/internal/lex"
	"github.com/coolx-project/cool/coolx/internal/memory"
)

// An Array is one of a file. It can be read once, and only while it is being visited.
type Array struct {
	Name  string // or "" for the only one
	Shape []int  // empty for a single value, and for what holds no numbers
	// Each hands over the entries. It may leave out zeros, and counts the rows of a vector.
	Each func(use Entry) error
}

// An Entry takes one value of an array.
type Entry func(row, column int, x float64) error

// Limits bound the values of an array, the side of a sparse matrix, and the unpacked bytes of a file.
type Limits struct{ Values, Side, Bytes int }

// A Walker visits the arrays of a file.
type Walker func(r io.Reader, limits Limits, visit func(Array) error) error

// values are numbers of one type that are still to be read.
type values struct {
	source  io.Reader
	kind    string // as NumPy calls it, such as "f8"
	order   binary.ByteOrder
	shape   []int
	size    int
	fortran bool // the first axis changes fastest
}

func (v *values) setShape(shape []int, limits Limits) error {
	v.shape, v.size = shape, 1
	for _, length := range shape {
		if length < 0 || length > limits.Values+1 || v.size*length > limits.Values+1 { // the starts of rows are one more
			return fmt.Errorf("an array of shape %v exceeds the limit of %d entries", shape, limits.Values)
		}
		v.size *= length
	}
	return nil
}

var decoders = map[string]func(binary.ByteOrder, []byte) float64{
	"f8": func(o binary.ByteOrder, b []byte) float64 { return math.Float64frombits(o.Uint64(b)) },
	"f4": func(o binary.ByteOrder, b []byte) float64 { return float64(math.Float32frombits(o.Uint32(b))) },
	"f2": func(o binary.ByteOrder, b []byte) float64 { return float64(float16.Frombits(o.Uint16(b)).Float32()) },
	"i8": func(o binary.ByteOrder, b []byte) float64 { return float64(int64(o.Uint64(b))) },
	"i4": func(o binary.ByteOrder, b []byte) float64 { return float64(int32(o.Uint32(b))) },
	"i2": func(o binary.ByteOrder, b []byte) float64 { return float64(int16(o.Uint16(b))) },
	"i1": func(_ binary.ByteOrder, b []byte) float64 { return float64(int8(b[0])) },
	"u8": func(o binary.ByteOrder, b []byte) float64 { return float64(o.Uint64(b)) },
	"u4": func(o binary.ByteOrder, b []byte) float64 { return float64(o.Uint32(b)) },
	"u2": func(o binary.ByteOrder, b []byte) float64 { return float64(o.Uint16(b)) },
	"u1": func(_ binary.ByteOrder, b []byte) float64 { return float64(b[0]) },
	"b1": func(_ binary.ByteOrder, b []byte) float64 { return float64(min(b[0], 1)) },
}

func widthOf(kind string) int { return int(kind[1] - '0') }

// each hands over the values in the order stored.
func (v *values) each(use func(k int, x float64) error) error {
	decode := decoders[v.kind]
	if decode == nil {
		return fmt.Errorf("the array's type %q is not read: save real numbers, as after astype(float)", v.kind)
	}
	width := widthOf(v.kind)
	chunk := make([]byte, width*min(v.size, 1<<13))
	for k := 0; k < v.size; {
		chunk = chunk[:min(len(chunk), width*(v.size-k))]
		if _, err := io.ReadFull(v.source, chunk); errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			return fmt.Errorf("the array is cut short of the %s that its header promises", lex.Count(v.size, "value"))
		} else if err != nil {
			return err
		}
		for at := 0; at < len(chunk); at, k = at+width, k+1 {
			if err := use(k, decode(v.order, chunk[at:])); err != nil {
				return err
			}
		}
	}
	return nil
}

// entries reads a dense array of up to two axes.
func (v *values) entries(use Entry) error {
	return v.each(func(k int, x float64) error {
		switch {
		case x == 0:
			return nil
		case len(v.shape) < 2:
			return use(k, 0, x)
		case v.fortran:
			return use(k%v.shape[0], k/v.shape[0], x)
		}
		return use(k/v.shape[1], k%v.shape[1], x)
	})
}

// integers reads whole numbers from low to high.
func (v *values) integers(low, high int) (list []int32, err error) {
	if err := memory.Check(12*v.size, "the sparse matrix"); err != nil {
		return nil, err
	}
	err = v.each(func(_ int, x float64) error {
		if x < float64(low) || x > float64(high) || x != math.Trunc(x) {
			return fmt.Errorf("%v lies outside the limits of %d and %d", x, low, high)
		}
		list = append(list, int32(x))
		return nil
	})
	return list, err
}

var errMismatch = errors.New("its shape does not fit the other arrays of the sparse matrix")

// expand returns the row of each value of a compressed matrix, given where each of its rows starts.
func expand(starts []int32, rows, values int) ([]int32, error) {
	if len(starts) != rows+1 || starts[0] != 0 || int(starts[rows]) != values || !slices.IsSorted(starts) {
		return nil, errMismatch
	}
	rowOf := make([]int32, 0, values)
	for row, end := range starts[1:] {
		for len(rowOf) < int(end) {
			rowOf = append(rowOf, int32(row))
		}
	}
	return rowOf, nil
}
