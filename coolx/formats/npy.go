package formats

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strconv"
	"strings"

	"codeberg.org/sbinet/npyio/npy"
)

const npyMagic = "\x93NUMPY"

// An array is an .npy file whose header is checked, and whose values are still to come.
type array struct {
	*npy.Reader
	source *bufio.Reader
	kind   string // such as "f8"
	shape  []int
	size   int
}

// npyHeader matches a header as NumPy writes it. Package npy panics on some others.
var npyHeader = regexp.MustCompile(`^\{'descr': '[<>|=]([a-zA-Z]\d{0,2})', 'fortran_order': (?:True|False), 'shape': \([\d, ]*\), \} *\n$`)

var errObjects = errors.New("the array holds Python objects, whose loading could run code: " +
	"save numbers, as in numpy.save(name, numpy.asarray(Q, dtype=float)), or a sparse matrix with scipy.sparse.save_npz")

func openArray(r io.Reader, limits limits) (*array, error) {
	buffered := bufio.NewReaderSize(r, 1<<16)
	header, err := peekNPYHeader(buffered)
	if err != nil {
		return nil, err
	}
	match := npyHeader.FindStringSubmatch(header)
	switch {
	case strings.Contains(header, "'|O'"):
		return nil, errObjects
	case match == nil:
		return nil, fmt.Errorf("the .npy header %s is not that of a plain array of numbers", quote(header))
	}
	reader, err := npy.NewReader(buffered)
	if err != nil {
		return nil, fmt.Errorf("the .npy header is damaged: %w", err)
	}
	a := &array{Reader: reader, source: buffered, kind: match[1], shape: reader.Header.Descr.Shape, size: 1}
	for _, length := range a.shape {
		if length > limits.terms+1 || a.size*length > limits.terms+1 { // an indptr has one more
			return nil, fmt.Errorf("an array of shape %v exceeds the limit of %d entries", a.shape, limits.terms)
		}
		a.size *= length
	}
	return a, nil
}

// peekNPYHeader returns the header's text, whose stated length package npy would allocate unchecked.
func peekNPYHeader(r *bufio.Reader) (string, error) {
	const longest = 1 << 12
	head, err := r.Peek(longest)
	if err != nil && !errors.Is(err, io.EOF) {
		return "", err
	}
	start, length := 0, longest
	switch {
	case len(head) < 12 || !strings.HasPrefix(string(head), npyMagic):
	case head[6] == 1:
		start, length = 10, int(binary.LittleEndian.Uint16(head[8:]))
	default:
		start, length = 12, int(binary.LittleEndian.Uint32(head[8:]))
	}
	if start == 0 || start+length > len(head) {
		return "", errors.New("the .npy header is damaged or cut short")
	}
	return string(head[start : start+length]), nil
}

// each hands over the values in the order stored. Memory is spent only on those that are there.
func (a *array) each(use func(k int, x float64)) error {
	read, isReal := map[string]func(*array, func(int, float64)) error{
		"f8": eachOf[float64], "f4": eachOf[float32], "b1": eachBool,
		"i8": eachOf[int64], "i4": eachOf[int32], "i2": eachOf[int16], "i1": eachOf[int8],
		"u8": eachOf[uint64], "u4": eachOf[uint32], "u2": eachOf[uint16], "u1": eachOf[uint8],
	}[a.kind]
	if !isReal {
		return fmt.Errorf("the array's type %s is not read: save real numbers, as after astype(float)", strconv.Quote(a.kind))
	}
	return read(a, use)
}

type realNumber interface {
	float64 | float32 | int64 | int32 | int16 | int8 | uint64 | uint32 | uint16 | uint8
}

func eachOf[T realNumber](a *array, use func(int, float64)) error {
	return inChunks(a, func(k int, x T) { use(k, float64(x)) })
}

func eachBool(a *array, use func(int, float64)) error {
	return inChunks(a, func(k int, isTrue bool) {
		if isTrue {
			use(k, 1)
		} else {
			use(k, 0)
		}
	})
}

func inChunks[T any](a *array, use func(int, T)) error {
	chunk := make([]T, min(a.size, 1<<14))
	for done := 0; done < a.size; done += len(chunk) {
		chunk = chunk[:min(len(chunk), a.size-done)]
		if err := a.Read(&chunk); errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) {
			return fmt.Errorf("the array is cut short of the %s that its header promises", count(a.size, "value"))
		} else if err != nil {
			return err
		}
		for k, x := range chunk {
			use(done+k, x)
		}
	}
	return a.checkEnd()
}

// checkEnd also makes gzip and zip verify their checksums.
func (a *array) checkEnd() error {
	switch _, err := a.source.ReadByte(); {
	case err == nil:
		return errors.New("more data follows the array: save one array to a file")
	case !errors.Is(err, io.EOF):
		return err
	}
	return nil
}

// readNPY reads a square array of numbers.
func readNPY(r io.Reader, limits limits) (*draft, error) {
	a, err := openArray(r, limits)
	if err != nil {
		return nil, err
	}
	if len(a.shape) != 2 {
		return nil, fmt.Errorf("the array has shape %v, and a matrix has two axes", a.shape)
	}
	side := a.shape[0]
	if err := limits.checkSquare(side, a.shape[1]); err != nil {
		return nil, err
	}
	d := &draft{format: Matrix, entries: true, variables: side}
	err = a.each(func(k int, x float64) {
		if a.Header.Descr.Fortran {
			d.addEntry(k%side, k/side, x)
		} else {
			d.addEntry(k/side, k%side, x)
		}
	})
	if err != nil {
		return nil, err
	}
	return d, d.checkFinite()
}
