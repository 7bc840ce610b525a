package formats

import (
	"strings"
	"testing"
)

func TestStatementsChangeTheObjectiveInEveryLayout(t *testing.T) {
	// In each, the objective −3x₀ + x₁ ranges from −3 to 1.
	for _, body := range []string{
		"0,0,-3\n1,1,1\n", "0 0 -3\n1 1 1\n", "2 2\n1 1 -3\n2 2 1\n", "p qubo 0 2 2 0\n0 0 -3\n1 1 1\n", "-3 0\n0 1\n",
		"[[-3, 0], [0, 1]]\n", "{(0, 0): -3, (1, 1): 1}\n", "%%MatrixMarket matrix array real symmetric\n2 2\n-3\n0\n1\n",
	} {
		for statement, want := range map[string]float64{
			"offset=41":                          38,
			"Offset : −1.5e1":                    -18,
			"constant term = 2,5":                -0.5,
			"energy_offset: np.float64(4.0)":     1,
			"offset 7 (from the penalties)":      4,
			"a QUBO with offset=4":               1,
			"offset,7,":                          4,
			"scale=2, offset=10":                 14,
			"vartype=BINARY offset=10 scale=0.5": 3.5,
			"scale: -2":                          -2,
			"sense: max":                         1,
			"objective: maximize":                1,
			"maximise x^T Q x":                   1,
			"maximize obj: sum of x":             -3,
			"upscale 2":                          -3,
			"the offset was dropped":             -3,
		} {
			for _, text := range []string{"# " + statement + "\n" + body, body + "#" + statement} {
				if p := mustRead(t, text, Options{As: AsQUBO}); optimumOf(t, p) != want || isInDoubt(p) {
					t.Errorf("%q is read as %v with the optimum %v, want %v", text, p, optimumOf(t, p), want)
				}
			}
		}
	}
}

func TestAStatementMayBeATitleOrAQuotedComment(t *testing.T) {
	for _, line := range []string{"offset = 10", "offset,10", `"# offset=10, scale=1",,`} {
		if p := mustRead(t, line+"\ni,j,Q\n0,0,-3\n", Options{}); optimumOf(t, p) != 7 {
			t.Errorf("under %q the reading is %v", line, p)
		}
	}
}

func TestAHeaderMayBeAComment(t *testing.T) {
	for _, text := range []string{"# i,j,Q\n0,0,-3\n0,1,2\n", "# a note\n# Q_value row col\n-3 0 0\n2 0 1\n"} {
		if p := mustRead(t, text, Options{}); p.Domain() != Binary || optimumOf(t, p) != -3 || isInDoubt(p) {
			t.Errorf("%q is read as %v", text, p)
		}
	}
	wantSame(t, mustRead(t, "# weight of edges\n0,1,2\n", Options{}), mustRead(t, "0,1,2\n", Options{}))
}

func TestANumberThatMayChangeTheObjectiveDrawsAWarning(t *testing.T) {
	for _, comment := range []string{"index offset = 1", "lattice constant: 2.5", "add an offset of 12", "offset = 3 * 4"} {
		p := mustRead(t, "# "+comment+"\ni,j,Q\n0,0,-3\n", Options{})
		if optimumOf(t, p) != -3 || !strings.Contains(p.Reading(), "warning: line 1") {
			t.Errorf("under %q the reading is %v", comment, p)
		}
	}
}

func TestContradictoryStatementsAreRefused(t *testing.T) {
	for text, want := range map[string]string{
		"# offset=1\n0,1,1\n# offset=2\n":  "line 3: the offset is 2 here and 1 above",
		"# offset=1\n({(0, 1): 1}, 2)":     "the offset is 2 here and 1 above",
		"# offset=nan\n0,1,1\n":            "not a finite",
		"# offset=1,500\n0,1,1\n":          "decimals or thousands",
		"# vartype=SPIN\ni,j,Q\n0,1,1\n":   "the vartype is spin, but",
		"# scale=2\n2\n1 1\n1 1 5\n1 0\n":  "holds several problems",
		"# vartype=REAL\n[[1, 0], [0, 1]]": `the vartype is "REAL"`,
	} {
		_, err := Read(strings.NewReader(text), Options{})
		wantError(t, err, want)
	}
}
