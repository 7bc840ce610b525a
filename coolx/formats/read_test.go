package formats

import (
	"errors"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
)

const (
	dimodSample = `{"type": "BinaryQuadraticModel", "version": {"bqm_schema": "3.0.0"}, "use_bytes": false,
"num_variables": 3, "num_interactions": 2, "variable_labels": ["b", [0, 1], 7], "variable_type": "SPIN",
"offset": 10, "linear_biases": [0.001, 0, 0], "quadratic_biases": [-1.5, 4],
"quadratic_head": [0, 2], "quadratic_tail": [1, 1]}
`
	bqpjsonSample = `{"variable_domain": "boolean", "variable_ids": [8, 2, 5], "scale": 3, "offset": 10,
"linear_terms": [{"id": 8, "coeff": 0.001}],
"quadratic_terms": [{"id_head": 8, "id_tail": 2, "coeff": -1.5}, {"id_head": 5, "id_tail": 2, "coeff": 4}]}
`
	matrixSample = "3 3\n1 1 0.001\n1 2 -1.5\n3 2 4\n"
)

// samples holds a file of each format, with its objective written out from the format's definition.
var samples = []struct {
	format    Format
	needsFlag bool
	text      string
	sense     Sense
	domain    Domain
	labels    string
	objective func(a, b, c float64) float64
}{
	{Latfile, false, "3\n0 0 0.001\n0 1 -1.5\n2 1 4\n", Minimize, Spin, "0 1 2",
		func(a, b, c float64) float64 { return 0.001*a - 1.5*a*b + 4*b*c }},
	{MaxCut, false, "3 3\n1 3 0.001\n1 2 -1.5\n3 2 4\n", Maximize, Spin, "1 2 3",
		func(a, b, c float64) float64 { return (0.001*math.Abs(a-c) - 1.5*math.Abs(a-b) + 4*math.Abs(b-c)) / 2 }},
	{BiqMac, true, matrixSample, Minimize, Binary, "1 2 3",
		func(a, b, c float64) float64 { return 0.001*a - 3*a*b + 8*b*c }},
	{MQLib, true, matrixSample, Maximize, Binary, "1 2 3",
		func(a, b, c float64) float64 { return 0.001*a - 3*a*b + 8*b*c }},
	{ORLib, false, "1\n" + matrixSample, Maximize, Binary, "1 2 3",
		func(a, b, c float64) float64 { return 0.001*a - 3*a*b + 8*b*c }},
	{Qbsolv, false, "# a note\nc another\np qubo 0 3 1 2\n0 0 0.001\n0 1 -1.5\n2 1 4\n", Minimize, Binary, "0 1 2",
		func(a, b, c float64) float64 { return 0.001*a - 1.5*a*b + 4*b*c }},
	{COO, false, "# vartype=SPIN\n100 9 3\n4 4 0.001\n4 9 -1.5\n9 100 1\n", Minimize, Spin, "4 9 100",
		func(a, b, c float64) float64 { return 0.001*a - 1.5*a*b + 4*b*c }},
	{COO, false, "# vartype: BINARY\n0 0 0.001\n0 1 -1.5\n2 1 4\n", Minimize, Binary, "0 1 2",
		func(a, b, c float64) float64 { return 0.001*a - 1.5*a*b + 4*b*c }},
	{Dimod, false, dimodSample, Minimize, Spin, "b [0,1] 7",
		func(a, b, c float64) float64 { return 10 + 0.001*a - 1.5*a*b + 4*b*c }},
	{BQPJSON, false, bqpjsonSample, Minimize, Binary, "8 2 5",
		func(a, b, c float64) float64 { return 3 * (10 + 0.001*a - 1.5*a*b + 4*b*c) }},
	{SGS, false, "type: gauss\nsize: 2\nname: a 2 by 2 test\n1 3 0.001\n1 2 -1.5\n3 2 4\n", Minimize, Spin, "1 2 3 4",
		func(a, b, c float64) float64 { return -0.001*a*c + 1.5*a*b - 4*b*c }},
	{CSV, false, "i,j,J\n0,0,0.001\n0,1,-1.5\n2,1,4\n", Minimize, Spin, "0 1 2",
		func(a, b, c float64) float64 { return -0.001*a + 1.5*a*b - 4*b*c }},
	{CSV, false, "1,1,0.001\n1,2,-1.5\n3,2,4\n", Minimize, Spin, "1 2 3",
		func(a, b, c float64) float64 { return -0.001*a + 1.5*a*b - 4*b*c }},
	{CSV, false, "source,target,weight\nZoë,Zoë,0.001\nZoë,7,-1.5\nNan,7,4\n", Minimize, Spin, "Zoë 7 Nan",
		func(a, b, c float64) float64 { return -0.001*a + 1.5*a*b - 4*b*c }},
}

func TestEachFormatMeansWhatItsDefinitionSays(t *testing.T) {
	for _, sample := range samples {
		t.Run(string(sample.format), func(t *testing.T) {
			p := mustRead(t, sample.text, Options{Format: sample.format})
			if p.Format() != sample.format || p.Sense() != sample.sense || p.Domain() != sample.domain ||
				strings.Join(p.Labels(), " ") != sample.labels {
				t.Fatalf("read as %v with labels %q", p, p.Labels())
			}
			if !sample.needsFlag {
				wantSame(t, mustRead(t, sample.text, Options{}), p)
			}
			maximised := mustRead(t, sample.text, Options{Format: sample.format, Maximize: true})
			for bits := range uint64(1) << p.Variables() {
				s := stateOf(bits, p.Variables())
				v, _ := p.Values(s)
				if back, err := p.State(v); err != nil || !slices.Equal(back, s) {
					t.Errorf("the state of values %v is %v, %v", v, back, err)
				}
				want := sample.objective(float64(v[0]), float64(v[1]), float64(v[2]))
				energy := map[Sense]float64{Minimize: want, Maximize: -want}[sample.sense]
				for what, miss := range map[string]float64{
					"objective":             objectiveOf(t, p, s) - want,
					"model's energy":        energyOf(t, p.Model(), s) - energy,
					"converted objective":   p.Energy(want) - energy,
					"energy when maximised": energyOf(t, maximised.Model(), s) + want,
				} {
					if !(math.Abs(miss) < 1e-12) {
						t.Errorf("at %v the %s is off by %v", v, what, miss)
					}
				}
			}
		})
	}
}

func TestDetection(t *testing.T) {
	for _, c := range []struct {
		text    string
		options Options
		want    Format
	}{
		{matrixSample, Options{Name: "x.sparse"}, BiqMac},
		{matrixSample, Options{Name: "X.SPARSE.GZ"}, BiqMac},
		{matrixSample, Options{Name: "x.sparse.mc"}, MaxCut},
		{matrixSample, Options{Maximize: true}, MQLib},
		{matrixSample, Options{Name: "x.sparse", Format: "Gset"}, MaxCut},
		{"0 1 2\n", Options{Name: "x.tsv"}, CSV},
		{"i\tj\tJ\tremark\n0\t1\t2\tfine\n", Options{}, CSV},
		{"i j J\n0 1 2\n", Options{}, CSV},
		{"i j weight\n2 1\n1 2 1\n", Options{}, MaxCut},
		{"# vartype=BINARY\n0 1 2\n", Options{Name: "x.qubo"}, COO},
		{"# vartype=BINARY\np qubo 0 2 0 1\n0 1 2\n", Options{}, Qbsolv},
		{"3\n0 1 2 # a, b\nc the end, really\n", Options{}, Latfile},
		{"u v\ni j J\n0 1 2\n", Options{}, CSV},
		{"4 2\n4 1 -1\n2 1 0\n", Options{}, MaxCut},
		{"2 1 7\n1 2 1\n", Options{Name: "x.mc"}, MaxCut},
	} {
		if p := mustRead(t, c.text, c.options); p.Format() != c.want {
			t.Errorf("%q with %+v is read as %v, want %s", c.text, c.options, p, c.want)
		}
	}
	for text, fits := range map[string][]string{matrixSample: {"biqmac", "mqlib"}, "0 1 2\n": {"--as qubo", "--as cut", "--as ising"}} {
		_, err := Read(strings.NewReader(text), Options{})
		if wantError(t, err, fits...); !errors.Is(err, ErrAmbiguous) {
			t.Errorf("%v is not ErrAmbiguous", err)
		}
	}
}

func TestReadingTellsEveryGuess(t *testing.T) {
	for text, want := range map[string]string{
		"2 1\n1 2 1\n":                 "maxcut: max cut, 2 spin variables, 1 coupling; guess: taken for a graph",
		"My graph\n2 1\n1 2 1\n":       `line 1, "My graph", is taken as a title`,
		"2 1 J\n1 2 1\n":               `third word, "J", is not used`,
		"2 2\n1 2 1\n2 1 1\n":          "1 repeated pair added up",
		"1,4,1\n":                      "count from 1; 2 variables in no row",
		"1,O,1\n":                      `names, such as "O"`,
		"a,b,c\n0,1,1\n":               `line 1, "a,b,c", is taken as a title or a header`,
		"i,j,J,by\n0,1,1,me\n":         `the column "by" is not used`,
		"size: 3\n1 2 1\n":             "has 18 bonds, and the file lists 1",
		bqpjsonSample:                  "min 3 × (Σ Q x x (each term once) + 10)",
		"# vartype=SPIN\na b 1\n0 1 1": `line 2, "a b 1", is taken as a title`,
	} {
		if got := mustRead(t, text, Options{}).Reading(); !strings.Contains(got, want) {
			t.Errorf("the reading of %q is %q, want %q in it", text, got, want)
		}
	}
}

func TestSeveralProblemsInAFile(t *testing.T) {
	const text = "2\n1 1\n1 1 5\n2 1\n1 2 3\n"
	if _, err := Read(strings.NewReader(text), Options{}); !errors.Is(err, ErrSeveralProblems) {
		t.Errorf("the error is %v, want ErrSeveralProblems", err)
	}
	all, err := ReadAll(strings.NewReader(text), Options{Name: "set"})
	if err != nil || len(all) != 2 || all[1].Name() != "set#2" || objectiveOf(t, all[1], stateOf(3, 2)) != 6 {
		t.Fatalf("got %v, %v", all, err)
	}
	wantSame(t, mustRead(t, text, Options{Problem: 2}), all[1])
	_, err = Read(strings.NewReader(text), Options{Problem: 3})
	wantError(t, err, "no problem 3", "holds 2 problems")
}

func TestReadFile(t *testing.T) {
	dir := folderWith(t, map[string]string{"q.sparse.gz": gzipped(matrixSample), "one/latfile": "2\n", "bad": "2\n0 1 x\n"})
	for name, want := range map[string]Format{"q.sparse.gz": BiqMac, "one": Latfile} {
		if p, err := ReadFile(filepath.Join(dir, name), Options{}); err != nil || p.Format() != want {
			t.Errorf("%s: got %v, %v", name, p, err)
		}
	}
	for name, want := range map[string]string{"": "is a folder", "missing": "missing", "bad": "bad: line 2"} {
		_, err := ReadFile(filepath.Join(dir, name), Options{})
		wantError(t, err, want)
	}
}

func TestAPipeMayDeliverOneByteAtATime(t *testing.T) {
	p, err := Read(iotest.OneByteReader(strings.NewReader(gzipped(samples[0].text))), Options{})
	if err != nil {
		t.Fatal(err)
	}
	wantSame(t, p, mustRead(t, samples[0].text, Options{}))
}
