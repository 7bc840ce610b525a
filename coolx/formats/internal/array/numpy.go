package array

import (
	"archive/zip"
	"bufio"
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"maps"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/coolx-project/cool/coolx/internal/decode"
	"github.com/coolx-project/cool/coolx/internal/lex"
)

// The first bytes of each kind of file.
const (
	NPYMagic = "\x93NUMPY"
	NPZMagic = "PK\x03\x04"
)

var npyHeader = regexp.MustCompile(`^\{'descr': '([<>|=])([a-zA-Z]\d{0,2})', 'fortran_order': (True|False), 'shape': \(([\d, ]*)\), \} *\n$`)

// WalkNPY visits the one array of numpy.save.
func WalkNPY(r io.Reader, limits Limits, visit func(Array) error) error {
	return readNPY(r, limits, func(v *values) error { return visit(Array{Shape: v.shape, Each: v.entries}) })
}

func readNPY(r io.Reader, limits Limits, read func(*values) error) error {
	source := bufio.NewReader(r)
	header, err := readNPYHeader(source)
	match := npyHeader.FindStringSubmatch(header)
	switch {
	case err != nil:
		return err
	case strings.Contains(header, "'|O'"):
		return errors.New("the array holds Python objects, whose loading could run code: " +
			"save numbers, as in numpy.save(name, numpy.asarray(Q, dtype=float)), or a sparse matrix with scipy.sparse.save_npz")
	case match == nil:
		return fmt.Errorf("the .npy header %s is not that of a plain array of numbers", lex.Quote(header))
	}
	v := &values{source: source, kind: match[2], order: binary.LittleEndian, fortran: match[3] == "True"}
	if match[1] == ">" {
		v.order = binary.BigEndian
	}
	var shape []int
	for _, text := range strings.Fields(strings.ReplaceAll(match[4], ",", " ")) {
		length, _ := strconv.Atoi(text) // too many digits give the largest int
		shape = append(shape, length)
	}
	if err := v.setShape(shape, limits); err != nil {
		return err
	}
	if err := read(v); err != nil {
		return err
	}
	switch _, err := source.ReadByte(); { // which also makes gzip and zip verify their checksums
	case err == nil:
		return errors.New("more data follows the array: save one array to a file")
	case !errors.Is(err, io.EOF):
		return err
	}
	return nil
}

// readNPYHeader reads versions 1 to 3, which differ in the bytes of the header's length.
func readNPYHeader(r *bufio.Reader) (string, error) {
	head, err := r.Peek(r.Size())
	if err != nil && !errors.Is(err, io.EOF) {
		return "", err
	}
	start, length := 0, 0
	switch {
	case len(head) < 12 || !bytes.HasPrefix(head, []byte(NPYMagic)):
	case head[6] == 1:
		start, length = 10, int(binary.LittleEndian.Uint16(head[8:]))
	case head[6] == 2 || head[6] == 3:
		start, length = 12, int(binary.LittleEndian.Uint32(head[8:]))
	}
	if start == 0 || start+length > len(head) {
		return "", errors.New("the .npy header is damaged or cut short")
	}
	header := string(head[start : start+length])
	_, err = r.Discard(start + length)
	return header, err
}

// An npz is an archive of arrays.
type npz struct {
	files  map[string]*zip.File
	limits Limits
}

// WalkNPZ visits the arrays of numpy.savez, or the one matrix of scipy.sparse.save_npz.
func WalkNPZ(r io.Reader, limits Limits, visit func(Array) error) error {
	z, err := openNPZ(r, limits)
	if err != nil {
		return err
	}
	if z.files["format"] != nil && z.files["shape"] != nil {
		return z.visitSparse(visit)
	}
	for _, name := range slices.Sorted(maps.Keys(z.files)) {
		if err := z.read(name, func(v *values) error { return visit(Array{name, v.shape, v.entries}) }); err != nil {
			return err
		}
	}
	return nil
}

// openNPZ checks the stated sizes, which package zip then holds each file to.
func openNPZ(r io.Reader, limits Limits) (*npz, error) {
	packed, err := decode.All(r)
	if err != nil {
		return nil, err
	}
	archive, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	switch {
	case err != nil && bytes.Contains(packed[:min(len(packed), 100)], []byte(".npy")):
		return nil, fmt.Errorf("the .npz archive is damaged or cut short: %w", err)
	case err != nil || len(archive.File) == 0:
		return nil, decode.ErrArchive
	}
	z, room := &npz{files: map[string]*zip.File{}, limits: limits}, uint64(limits.Bytes)
	for _, file := range archive.File {
		name, isArray := strings.CutSuffix(file.Name, ".npy")
		if !isArray {
			return nil, decode.ErrArchive
		}
		if file.UncompressedSize64 > room {
			return nil, fmt.Errorf("the content exceeds the limit of %d bytes", limits.Bytes)
		}
		room -= file.UncompressedSize64
		z.files[name] = file
	}
	return z, nil
}

func (z *npz) read(name string, read func(*values) error) error {
	if z.files[name] == nil {
		return fmt.Errorf("the sparse matrix lacks its array %q", name)
	}
	content, err := z.files[name].Open()
	if err == nil {
		defer func() { _ = content.Close() }()
		err = readNPY(content, z.limits, read)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", lex.Quote(name+".npy"), err)
	}
	return nil
}
