package array

import (
	"bufio"
	"bytes"
	"cmp"
	"compress/zlib"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/coolx-project/cool/coolx/internal/lex"
)

// MATMagic opens a MAT-file of version 5, as MATLAB's -v6 and -v7, Octave and SciPy write it.
const MATMagic = "MATLAB 5.0"

// The types of an element, and the classes and flags of a variable.
const (
	matrixType, compressedType            = 14, 15
	sparseClass, lastNumberClass          = 5, 15
	objectClass, logicalFlag, complexFlag = 17, 0x200, 0x800
)

// numberTypes are the other types. Type 16 is UTF-8, in which some programs write a name.
var numberTypes = map[uint32]string{1: "i1", 2: "u1", 3: "i2", 4: "u2", 5: "i4", 6: "u4", 7: "f4", 9: "f8", 12: "i8", 13: "u8", 16: "u1"}

var errDamagedMAT = errors.New("the MAT-file is damaged or cut short")

// A matFile reads elements: a type, a length in bytes, and data that is padded to a multiple of 8.
type matFile struct {
	order  binary.ByteOrder
	limits Limits
	room   int // the bytes that variables may still unpack to

	variable *io.LimitedReader
	next     int64 // what is left of the variable when its next element starts
}

// WalkMAT visits the variables of a MAT-file.
func WalkMAT(r io.Reader, limits Limits, visit func(Array) error) error {
	source, m := bufio.NewReader(r), &matFile{limits: limits, room: limits.Bytes}
	var header [128]byte
	if _, err := io.ReadFull(source, header[:]); err != nil {
		return damaged(err)
	}
	if m.order = map[string]binary.ByteOrder{"IM": binary.LittleEndian, "MI": binary.BigEndian}[string(header[126:])]; m.order == nil {
		return errDamagedMAT
	}
	for {
		if _, err := source.Peek(1); errors.Is(err, io.EOF) {
			return nil
		}
		if err := m.readVariable(source, true, visit); err != nil {
			return err
		}
	}
}

func damaged(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%w: %w", errDamagedMAT, err)
}

func (m *matFile) readVariable(r io.Reader, mayBeCompressed bool, visit func(Array) error) error {
	var tag struct{ Type, Bytes uint32 }
	if err := binary.Read(r, m.order, &tag); err != nil {
		return damaged(err)
	}
	content := &io.LimitedReader{R: r, N: int64(tag.Bytes)}
	switch {
	case tag.Type == compressedType && mayBeCompressed:
		unpacked, err := zlib.NewReader(content)
		if err != nil {
			return damaged(err)
		}
		if err := m.readVariable(unpacked, false, visit); err != nil {
			return err
		}
		if _, err := io.CopyN(io.Discard, unpacked, 8); !errors.Is(err, io.EOF) { // the end verifies the checksum
			return cmp.Or(damaged(err), errDamagedMAT)
		}
	case tag.Type == matrixType:
		if m.room -= int(tag.Bytes); m.room < 0 {
			return fmt.Errorf("the content exceeds the limit of %d bytes", m.limits.Bytes)
		}
		m.variable, m.next = content, content.N
		if err := m.visitMatrix(visit); err != nil {
			return err
		}
	default:
		return errDamagedMAT
	}
	_, err := io.CopyN(io.Discard, content, content.N)
	return damaged(err)
}

// element moves to the next element of the variable.
func (m *matFile) element() (*values, error) {
	var tag [8]byte
	if _, err := io.CopyN(io.Discard, m.variable, m.variable.N-m.next); err != nil {
		return nil, damaged(err)
	}
	if _, err := io.ReadFull(m.variable, tag[:]); err != nil {
		return nil, damaged(err)
	}
	v := &values{source: m.variable, order: m.order, fortran: true}
	kind, size := m.order.Uint32(tag[:]), int(m.order.Uint32(tag[4:]))
	m.next = m.variable.N - int64(size+7)/8*8
	if kind>>16 != 0 { // up to 4 bytes stand in the tag itself
		kind, size, v.source, m.next = kind&0xffff, int(kind>>16), bytes.NewReader(tag[4:]), m.variable.N
	}
	if v.kind = numberTypes[kind]; v.kind == "" {
		return nil, errDamagedMAT
	}
	return v, v.setShape([]int{size / widthOf(v.kind)}, m.limits)
}

// integers reads an element of at most so many whole numbers.
func (m *matFile) integers(most, high int) ([]int32, error) {
	v, err := m.element()
	if err != nil {
		return nil, err
	}
	if v.size > most {
		return nil, errDamagedMAT
	}
	return v.integers(0, high)
}

func (m *matFile) visitMatrix(visit func(Array) error) error {
	const longest = 256 // of a name or a shape
	flags, err := m.integers(2, math.MaxInt32)
	if err != nil || len(flags) == 0 {
		return cmp.Or(err, errDamagedMAT)
	}
	var a Array
	class := flags[0] & 0xff
	if class != objectClass {
		lengths, err := m.integers(longest, math.MaxInt32)
		if err != nil {
			return err
		}
		for _, length := range lengths {
			a.Shape = append(a.Shape, int(length))
		}
	}
	name, err := m.integers(longest, math.MaxUint8)
	shape := a.Shape
	switch a.Name = string(name); {
	case err != nil, a.Name == "": // MATLAB's own data has no name
		return err
	case class < sparseClass || class > lastNumberClass:
		return visit(Array{Name: a.Name})
	case flags[0]&complexFlag != 0:
		return fmt.Errorf("%s holds complex numbers", lex.Quote(a.Name))
	case slices.Equal(shape, []int{1, 1}) && a.Name != "J" && a.Name != "Q": // MATLAB has no single values
		a.Shape = nil
	}
	a.Each = func(use Entry) error { return m.denseEntries(shape, use) }
	if class == sparseClass {
		a.Each = func(use Entry) error { return m.sparseEntries(shape, flags[0]&logicalFlag != 0, use) }
	}
	if err := visit(a); err != nil {
		return fmt.Errorf("%s: %w", lex.Quote(a.Name), err)
	}
	return nil
}

func (m *matFile) denseEntries(shape []int, use Entry) error {
	var stated values
	if err := stated.setShape(shape, m.limits); err != nil {
		return err
	}
	v, err := m.element()
	if err != nil || v.size != stated.size {
		return cmp.Or(err, errDamagedMAT)
	}
	v.shape = shape
	return v.entries(use)
}

// sparseEntries reads compressed columns, whose arrays may have room to spare.
func (m *matFile) sparseEntries(shape []int, isLogical bool, use Entry) error {
	if len(shape) != 2 {
		return errDamagedMAT
	}
	rows, err := m.integers(m.limits.Values, max(0, shape[0]-1))
	if err != nil {
		return err
	}
	starts, err := m.integers(shape[1]+1, len(rows))
	if err != nil || len(starts) == 0 {
		return cmp.Or(err, errDamagedMAT)
	}
	columns, startsErr := expand(starts, shape[1], int(starts[len(starts)-1]))
	v, err := m.element()
	if err = cmp.Or(startsErr, err); err != nil {
		return err
	}
	if isLogical { // whose bytes MATLAB calls doubles
		v.kind = "b1"
	} else if v.size < len(columns) {
		return errDamagedMAT
	}
	v.size = len(columns)
	return v.each(func(k int, x float64) error { return use(int(rows[k]), int(columns[k]), x) })
}
