package formats

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

// fuzzLimits keep a lucky header from spending the fuzzer's time on allocation.
var fuzzLimits = limits{variables: 200, terms: 500, bytes: 1 << 14}

// FuzzRead reads any bytes as any format, or as the one detected.
func FuzzRead(f *testing.F) {
	formats := append([]Format{""}, Formats()...)
	for _, sample := range samples {
		for k, format := range formats {
			if format == "" || format == sample.format {
				f.Add([]byte(sample.text), uint8(k), false)
			}
		}
	}
	for _, text := range []string{
		gzipped(matrixSample), utf16LE(matrixSample), "2\n1 1\n1 1 5\n2 1\n1 2 3\n",
		"\ufeffA title\r\n;i;j;J;note\r\n0;\"a;b\";c;−1,5e-3;fine\r\n",
	} {
		f.Add([]byte(text), uint8(0), true)
	}
	f.Fuzz(func(t *testing.T, data []byte, pick uint8, maximize bool) {
		checkInput(t, data, Options{Format: formats[int(pick)%len(formats)], Maximize: maximize})
	})
}

// fuzzOptions spreads two bytes over the formats, the meanings and Mirrored.
func fuzzOptions(format, meaning uint8) Options {
	formats := append([]Format{""}, Formats()...)
	meanings := []Meaning{AsQUBO, AsCut, AsIsing, AsIsingPlus, ""}
	return Options{Format: formats[int(format)%len(formats)], As: meanings[int(meaning/2)%len(meanings)], Mirrored: meaning%2 == 1}
}

// FuzzLayouts mutates lists, matrices and dicts, and reads them with each meaning.
func FuzzLayouts(f *testing.F) {
	for _, c := range readCases(f) {
		f.Add(c.content(f), uint8(0), uint8(2))
	}
	for _, layout := range graphLayouts {
		f.Add([]byte(layout), uint8(0), uint8(2))
	}
	f.Fuzz(func(t *testing.T, data []byte, format, meaning uint8) {
		checkInput(t, data, fuzzOptions(format, meaning))
	})
}

// FuzzLiteral keeps the opening that leads to the reader of Python's literals.
func FuzzLiteral(f *testing.F) {
	f.Add(`(0, 1): np.float64(2.5), ('a', (1, 2)): -1}, 3)`, uint8(0))
	f.Add(`(0, 1, 2): 1, 'é\n': 2}, {((0, 1, 2), 'b'): 1}, 0.5, 'SPIN') # scale=2`, uint8(6))
	f.Add("0, 1), ('a', 2, {'weight': 3}), ((0, 1), 2)]\noffset = 1", uint8(2))
	f.Add("0, 1): 2\n(1, 2, 3)\n", uint8(0))
	f.Add("{0, 'a'}): 1, frozenset(): 2}, 'SPIN')", uint8(8))
	f.Add("0: 1}\nJ = {(0, 1): 2}", uint8(6))
	f.Add("1, 2.], [2 True]], dtype=int8)", uint8(2))
	f.Fuzz(func(t *testing.T, rest string, meaning uint8) {
		for _, opening := range []string{"{", "BQM({", "array([[", "0 1 {", "[(", "(", "h = {", "BinaryPolynomial({frozenset("} {
			checkInput(t, []byte(opening+rest), fuzzOptions(0, meaning))
		}
	})
}

// FuzzNumPy mutates the headers and values of arrays, where FuzzLayouts fails at a checksum.
func FuzzNumPy(f *testing.F) {
	f.Add("csr", "|u1", "2,", []byte{5, 7}, []byte{0, 1, 2}, []byte{1, 0})
	f.Add("coo", "|i1", "2,", []byte{5, 7}, []byte{0, 1}, []byte{1, 0})
	f.Add("dia", "|b1", "1, 2", []byte{1, 1}, []byte{1}, []byte{})
	f.Add("bsr", ">i2", "1, 2, 2", []byte{0, 1, 0, 2, 0, 3, 0, 4}, []byte{0, 1}, []byte{0})
	f.Add("csc", "<f4", "2, 2", make([]byte, 16), []byte{0, 0, 0}, []byte{})
	f.Fuzz(func(t *testing.T, layout, kind, shape string, values, first, second []byte) {
		data := npyFile(kind, shape, string(values))
		list := func(values []byte) string { return npyFile("|i1", fmt.Sprint(len(values), ","), string(values)) }
		archive := npzFile(t, map[string]string{
			"format": npyFile("|S3", "", layout), "shape": list([]byte{2, 2}), "data": data,
			"row": list(first), "indptr": list(first), "offsets": list(first), "col": list(second), "indices": list(second),
		})
		saved := npzFile(t, map[string]string{"J": data, "h": list(first), "offset": list(second)})
		coords := npzFile(t, map[string]string{"format": npyFile("|S3", "", layout), "shape": list([]byte{2, 2}), "data": data, "coords": list(first)})
		for _, file := range []string{data, archive, saved, coords} {
			checkInput(t, []byte(file), Options{As: AsQUBO})
		}
	})
}

// fuzzCases mutates the cases of one kind.
func fuzzCases(f *testing.F, pattern string, options Options) {
	for _, c := range readCases(f) {
		if matched, _ := filepath.Match(pattern, c.file); matched {
			f.Add(c.content(f))
		}
	}
	f.Fuzz(func(t *testing.T, data []byte) { checkInput(t, data, options) })
}

func FuzzMATLAB(f *testing.F) { fuzzCases(f, "*.mat", Options{As: AsQUBO}) }
func FuzzGML(f *testing.F)    { fuzzCases(f, "*.gml", Options{As: AsCut, Format: GML}) }
func FuzzChook(f *testing.F)  { fuzzCases(f, "chook-*", Options{As: AsIsingPlus}) }
func FuzzXZ(f *testing.F)     { fuzzCases(f, "*.xz", Options{}) }

// FuzzJSON mutates values inside valid JSON, where FuzzRead seldom gets past the syntax.
func FuzzJSON(f *testing.F) {
	f.Add(`"b"`, "7", "-1.5", "10", "2")
	f.Add("[0, 1]", "0", "1e300", "0", "0")
	f.Add("0", "1", "0.1", "0", "1")
	f.Fuzz(func(t *testing.T, first, last, weight, offset, index string) {
		values := strings.NewReplacer(`"b"`, first, "[0, 1]", index, "7]", last+"]", "-1.5", weight, "10", offset,
			"[0, 2]", "[0, "+index+"]", "8", first, `"scale": 3`, `"scale": `+last)
		for _, text := range []string{dimodSample, bqpjsonSample, `{"problem": {"type": "hobo", "terms": [{"w": -1.5, "ids": [0, 2]}, {"w": 10, "ids": [8]}]}}`} {
			checkInput(t, []byte(values.Replace(text)), Options{})
		}
	})
}

// FuzzReadInstances mutates the files that stand beside the problems.
func FuzzReadInstances(f *testing.F) {
	f.Add("-1.5\n", "1 -1.0\n", "name,value\ngraph,1\n")
	f.Add("0", "1 1", "one\t-3\n")
	f.Add("0", "1\r\n1", "graph;0,5\none;-3\n")
	dir := folderWith(f, map[string]string{"one/latfile": "2\n0 1 3\n", "graph": "2 1\n1 2 1\n"})
	f.Fuzz(func(t *testing.T, energy, start, optima string) {
		for name, text := range map[string]string{"one/gs_energy": energy, "one/latinit": start, optimaFile: optima, chookOptima: optima} {
			if err := os.WriteFile(filepath.Join(dir, name), []byte(text), 0o666); err != nil {
				t.Fatal(err)
			}
		}
		instances, err := ReadInstances(dir)
		if err != nil {
			wantOneLine(t, err.Error())
			return
		}
		if len(instances) != 2 || !instances[1].Solved || instances[1].Start.Check(2) != nil ||
			!isFinite(instances[0].GroundEnergy) || !isFinite(instances[1].GroundEnergy) {
			t.Fatalf("got %+v", instances)
		}
	})
}

// checkInput wants a one-line error, or problems that agree with their models and survive writing.
func checkInput(t *testing.T, data []byte, options Options) {
	problems, err := read(bytes.NewReader(data), options, fuzzLimits, false)
	if err != nil {
		wantOneLine(t, err.Error())
		return
	}
	for _, p := range problems {
		wantOneLine(t, p.Reading())
		s := stateOf(0x9e3779b97f4a7c15, p.Variables())
		size := math.Abs(p.offset)
		for term := range p.terms() {
			size += math.Abs(term.weight)
		}
		tolerance := (1e-12*size+1e-300)*math.Abs(p.scale) + 1e-300
		if want, got := p.Energy(objectiveOf(t, p, s)), energyOf(t, p.Model(), s); !(math.Abs(got-want) <= tolerance) {
			t.Fatalf("the energy is %v, but the objective gives %v", got, want)
		}
		for _, format := range []Format{Latfile, COO, Dimod, CSV} {
			if err := writeAndCompare(t, p, format); err != nil && !errors.Is(err, ErrCannotHold) {
				t.Fatal(err)
			}
		}
	}
}

// writeAndCompare returns the error of Write. What is written must read back the same, unaided.
func writeAndCompare(t tester, p *Problem, format Format) error {
	t.Helper()
	var text strings.Builder
	err := Write(&text, p, format)
	if err == nil {
		wantSame(t, mustRead(t, text.String(), Options{}), p)
	} else if text.Len() > 0 {
		t.Fatalf("%q was written before the error %v", text.String(), err)
	}
	return err
}

func wantOneLine(t *testing.T, message string) {
	if message == "" || strings.ContainsFunc(message, func(r rune) bool { return r < ' ' }) {
		t.Fatalf("%q is not one printable line", message)
	}
}
