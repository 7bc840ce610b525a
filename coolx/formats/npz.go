package formats

import (
	"archive/zip"
	"bytes"
	"cmp"
	"fmt"
	"io"
	"math"
	"strings"
)

const zipMagic = "PK\x03\x04"

// An npz is an archive of arrays. It keeps the first error, so that a reader can ask for several.
type npz struct {
	files  map[string]*zip.File
	limits limits
	firstError
}

// readNPZ reads a matrix from scipy.sparse.save_npz, or from numpy.savez.
func readNPZ(r io.Reader, limits limits) (*draft, error) {
	z, err := openNPZ(r, limits)
	if err != nil {
		return nil, err
	}
	if z.files["format"] != nil && z.files["shape"] != nil {
		return z.readSparse()
	}
	return z.readSavez()
}

// openNPZ checks the stated sizes, which package zip then holds each file to.
func openNPZ(r io.Reader, limits limits) (*npz, error) {
	packed, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	archive, err := zip.NewReader(bytes.NewReader(packed), int64(len(packed)))
	switch {
	case err != nil && bytes.Contains(packed[:min(len(packed), 100)], []byte(".npy")):
		return nil, fmt.Errorf("the .npz archive is damaged or cut short: %w", err)
	case err != nil || len(archive.File) == 0:
		return nil, errArchive
	}
	z := &npz{files: map[string]*zip.File{}, limits: limits}
	room := uint64(limits.bytes)
	for _, file := range archive.File {
		name, isArray := strings.CutSuffix(file.Name, ".npy")
		if !isArray {
			return nil, errArchive
		}
		if file.UncompressedSize64 > room {
			return nil, fmt.Errorf("the content exceeds the limit of %d bytes", limits.bytes)
		}
		room -= file.UncompressedSize64
		z.files[name] = file
	}
	return z, nil
}

func (z *npz) open(name string, read func(io.Reader) error) {
	file := z.files[name]
	if file == nil {
		z.failf("the sparse matrix lacks its array %s", quote(name))
	}
	if z.err != nil {
		return
	}
	content, err := file.Open()
	if err == nil {
		defer func() { _ = content.Close() }()
		err = read(content)
	}
	if err != nil {
		z.failf("%s: %w", quote(file.Name), err)
	}
}

func (z *npz) array(name string, read func(*array) error) {
	z.open(name, func(r io.Reader) error {
		a, err := openArray(r, z.limits)
		if err != nil {
			return err
		}
		return read(a)
	})
}

// integers returns an array of whole numbers from low to high.
func (z *npz) integers(name string, low, high int) (list []int32) {
	z.array(name, func(a *array) error {
		var outside firstError
		err := a.each(func(_ int, x float64) {
			if x < float64(low) || x > float64(high) || x != math.Trunc(x) {
				outside.failf("%v lies outside the limits of %d and %d", x, low, high)
			}
			list = append(list, int32(x))
		})
		return cmp.Or(err, outside.err)
	})
	return list
}
