package formats

import (
	"archive/zip"
	"bytes"
	"runtime"
	"strings"
	"testing"

	"github.com/coolx-project/cool/coolx/internal/lex"
	"github.com/coolx-project/cool/coolx/ising"
)

func bytesAllocatedBy(work func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

func TestHugeHeadersAreRefusedWithoutAllocating(t *testing.T) {
	for text, want := range map[string]string{
		"1000000000\n0 1 1\n":              "line 1: 1000000000 spins exceed the limit of 16777216",
		"1000000000 1\n1 2 1\n":            "line 1: 1000000000 variables exceed the limit",
		"2 1000000000\n1 2 1\n":            "line 1: 1000000000 terms exceed the limit",
		"1e30 1\n1 2 1\n":                  `"1e30" is too large`,
		"1\n1000000000 1\n1 2 1\n":         "line 2: 1000000000 variables exceed the limit",
		"1000000000\n2 1\n1 2 1\n":         "line 1: 1000000000 problems exceed the limit",
		"2\n16000000 0\n16000000 0\n":      "the problems together exceed the limit",
		"p qubo 0 1000000000 0 1\n0 1 1\n": "line 1: 1000000000 variables exceed the limit",
		"size: 32000\n1 2 1\n":             "line 1: 32000 spins a side exceed the limit of 4096",
		"0,1000000000,1\n":                 "line 1: index 1000000000 exceeds the limit",
		"0,16777216,1\n":                   "line 1: index 16777216 exceeds the limit",
		"16000000 16000000\n1 2 1\n":       "promises 16000000 terms, but the file has 1",
		"p edge 1000000000 1\ne 1 2\n":     "1000000000 variables exceed the limit",
		"%%MatrixMarket matrix coordinate real general\n2 2 1000000000\n":      "1000000000 entries exceed the limit",
		"%%MatrixMarket matrix array real general\n20000 20000\n":              "20000 × 20000 exceeds the limit",
		npyFile("<f8", "20000, 20000", ""):                                     "exceeds the limit",
		npyFile("<f8", "4294967296, 4294967296", ""):                           "exceeds the limit",
		npyFile("<f8", "11000, 11000", ""):                                     "cut short",
		"\x93NUMPY\x02\x00\xff\xff\xff\xff{}":                                  "header is damaged",
		npzFile(t, map[string]string{"Q": npyFile("<f8", "20000, 20000", "")}): "exceeds the limit",
		npzFile(t, map[string]string{"format": npyFile("|S3", "", "csr"), "shape": npyFile("<u4", "2,", strings.Repeat("\xff", 8))}): "outside the limits",
		strings.Replace(dimodSample, `"num_variables": 3`, `"num_variables": 1000000000`, 1):                                         "promises 1000000000",
	} {
		var err error
		allocated := bytesAllocatedBy(func() { _, err = Read(strings.NewReader(text), Options{}) })
		if allocated > 1<<20 {
			t.Errorf("refusing %q took %d bytes", text, allocated)
		}
		wantError(t, err, want)
	}
}

func TestContentBeyondALimitIsRefused(t *testing.T) {
	small := limits{variables: 4, terms: 20, bytes: 1000}
	for text, want := range map[string]string{
		"2\n" + strings.Repeat("0 1 1\n", 21):                                           "line 22: the file exceeds the limit of 20 terms",
		"# vartype=SPIN\n0 1 1\n2 3 1\n4 5 1\n":                                         "line 4: the file exceeds the limit of 4 variables",
		"a,b,1\nc,d,1\ne,f,1\n":                                                         "line 3: the file exceeds the limit of 4 variables",
		`graph [ node [ id 1 ] ` + strings.Repeat("edge [ source 1 target 1 ] ", 21):    "limit of 20 terms",
		`graph [ edge [ source 1 target 2 ] edge [ source 3 target 4 ] node [ id 5 ] ]`: "limit of 4 variables",
		strings.Repeat("0\t1\t1\n0\t1\n", 11):                                           "limit of 20 terms",
		`{"problem": {"terms": [` + strings.Repeat(`{"w": 1, "ids": [0]},`, 21):         "limit of 20 terms",
		string(fileCase{file: "dense-q.mat"}.content(t)):                                "exceed the limit of 4",
		gzipped("2\n" + strings.Repeat(" ", 10_000)):                                    "limit of 1000 bytes",
		dimodSample + strings.Repeat(" ", 1000):                                         "limit of 1000 bytes",
		strings.Repeat("1 2 3 4 5\n", 5):                                                "5 × 5 exceeds the limit",
		"[[1, 2, 3, 4, 5]]":                                                             "5 × 5 exceeds the limit",
		"{(0, 1): 1, (2, 3): 1, (4, 5): 1}":                                             "limit of 4 variables",
		"{" + strings.Repeat("(0, 1): 1, ", 21) + "}":                                   "limit of 20 terms",
		gzipped("[[" + strings.Repeat(" ", 10_000)):                                     "limit of 1000 bytes",
		`{"linear_biases": [` + strings.Repeat("0,", 30) + "0]}":                        "20 values",
	} {
		_, err := read(strings.NewReader(text), Options{}, small, true)
		wantError(t, err, want)
	}
	_, err := Read(strings.NewReader("2\n0 1 "+strings.Repeat("1", lex.MaxLineBytes)), Options{})
	wantError(t, err, "line 2", "1048576 bytes a line")
}

func TestAnArchiveIsRefusedByTheSizeThatItStates(t *testing.T) {
	var packed bytes.Buffer
	archive := zip.NewWriter(&packed)
	if _, err := archive.CreateRaw(&zip.FileHeader{Name: "Q.npy", Method: zip.Deflate, UncompressedSize64: 1 << 40}); err != nil {
		t.Fatal(err)
	}
	if err := archive.Close(); err != nil {
		t.Fatal(err)
	}
	_, err := Read(&packed, Options{As: AsQUBO})
	wantError(t, err, "exceeds the limit of 4294967296 bytes")
}

func TestTheLimitsAdmitADenseQUBOOf7000Variables(t *testing.T) {
	_, err := Read(strings.NewReader("7000 24503500\n1 1 1\n"), Options{Format: BiqMac})
	wantError(t, err, "promises 24503500 terms, but the file has 1")
	row := strings.Repeat("-1.000000000000000000e+00 ", 7000) + "\n"
	_, err = Read(strings.NewReader(row+row), Options{As: AsQUBO})
	wantError(t, err, "2 rows and 7000 columns")
	if 7000*len(row) > statedLimits.bytes {
		t.Errorf("the whole matrix has %d bytes", 7000*len(row))
	}
}

func latticeFile(t testing.TB, side int, format Format) []byte {
	t.Helper()
	model, err := ising.Glass(side, 0)
	if err != nil {
		t.Fatal(err)
	}
	var text bytes.Buffer
	if err := Write(&text, FromModel(model), format); err != nil {
		t.Fatal(err)
	}
	return text.Bytes()
}

// All that is ever allocated bounds the peak, and 1,000 bytes a spin are 1 GB for a million.
func TestALatticeLoadsInUnderAKilobyteASpin(t *testing.T) {
	const side = 200
	text := latticeFile(t, side, Latfile)
	var p *Problem
	var err error
	allocated := bytesAllocatedBy(func() { p, err = Read(bytes.NewReader(text), Options{}) })
	if err != nil || p.Model().NumBonds() != 2*side*side {
		t.Fatalf("got %v, %v", p, err)
	}
	if perSpin := allocated / (side * side); perSpin > 1000 {
		t.Errorf("%d bytes a spin", perSpin)
	}
}
