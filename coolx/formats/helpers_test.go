package formats

import (
	"archive/zip"
	"bytes"
	"compress/gzip"
	"encoding/binary"
	"fmt"
	"io"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/coolx-project/cool/coolx/ising"
)

// A tester is a test of package testing or of package rapid.
type tester interface {
	Helper()
	Fatalf(format string, args ...any)
}

func mustRead(t tester, text string, options Options) *Problem {
	t.Helper()
	p, err := Read(strings.NewReader(text), options)
	if err != nil {
		t.Fatalf("reading %q: %v", text, err)
	}
	return p
}

func wantError(t tester, err error, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if err == nil || !strings.Contains(err.Error(), part) {
			t.Fatalf("the error is %v, want one with %q", err, part)
		}
	}
}

// wantSame compares all that a file says about a problem, bit for bit.
func wantSame(t tester, got, want *Problem) {
	t.Helper()
	if got.Domain() != want.Domain() || got.Sense() != want.Sense() || got.Offset() != want.Offset() ||
		!slices.Equal(got.Labels(), want.Labels()) {
		t.Fatalf("got %v with labels %q, want %v with labels %q", got, got.Labels(), want, want.Labels())
	}
	if a, b := slices.Collect(got.terms()), slices.Collect(want.terms()); !slices.Equal(a, b) {
		t.Fatalf("the terms are %v, want %v", a, b)
	}
	if !sameModel(got.Model(), want.Model()) || got.Model().Offset() != want.Model().Offset() {
		t.Fatalf("the models of %v and %v differ", got, want)
	}
}

// stateOf gives spin i the value of bit i, which repeats after 64 spins.
func stateOf(bits uint64, spins int) ising.State {
	s := make(ising.State, spins)
	for i := range s {
		s[i] = int8(bits>>(i%64)&1)*2 - 1
	}
	return s
}

func energyOf(t tester, m *ising.Model, s ising.State) float64 {
	t.Helper()
	energy, err := m.Energy(s)
	if err != nil {
		t.Fatalf("%v", err)
	}
	return energy
}

func objectiveOf(t tester, p *Problem, s ising.State) float64 {
	t.Helper()
	objective, err := p.Objective(s)
	if err != nil {
		t.Fatalf("%v", err)
	}
	return objective
}

// groundState enumerates the states of a small model.
func groundState(t tester, m *ising.Model) (best ising.State) {
	t.Helper()
	lowest := math.Inf(1)
	for bits := range uint64(1) << m.Spins() {
		s := stateOf(bits, m.Spins())
		if energy := energyOf(t, m, s); energy < lowest {
			best, lowest = s, energy
		}
	}
	return best
}

func gzipped(text string) string {
	var packed bytes.Buffer
	w, _ := gzip.NewWriterLevel(&packed, gzip.BestSpeed) // a valid level, and a buffer takes every write
	_, _ = w.Write([]byte(text))
	_ = w.Close()
	return packed.String()
}

// npyFile follows NumPy's description of version 1.0.
func npyFile(kind, shape, values string) string {
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': False, 'shape': (%s), }\n", kind, shape)
	return "\x93NUMPY\x01\x00" + string(binary.LittleEndian.AppendUint16(nil, uint16(len(header)))) + header + values
}

func npzFile(t tester, arrays map[string]string) string {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	for _, name := range slices.Sorted(maps.Keys(arrays)) {
		w, err := archive.CreateHeader(&zip.FileHeader{Name: name + ".npy"})
		if err != nil {
			t.Fatalf("%v", err)
		}
		_, _ = io.WriteString(w, arrays[name]) // a buffer takes every write
	}
	_ = archive.Close()
	return packed.String()
}

// folderWith makes a temporary folder with the given files.
func folderWith(t testing.TB, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, text := range files {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}
