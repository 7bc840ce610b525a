package formats

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
)

// valueByDefinition is what each meaning makes of a symmetric matrix.
func valueByDefinition(m mat.Matrix, as Meaning, v []int) float64 {
	sum := 0.0
	for i := range v {
		for j := range v {
			switch w := m.At(i, j); {
			case as == AsQUBO:
				sum += w * float64(v[i]*v[j])
			case as == AsCut && v[i] > v[j]:
				sum += w
			case as != AsCut && i == j:
				sum += w * float64(v[i])
			case as != AsCut && i < j:
				sum += w * float64(v[i]*v[j])
			}
		}
	}
	if as == AsIsing {
		return -sum
	}
	return sum
}

func TestAMatrixMeansTheSameHoweverItIsGiven(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 30 {
		side := 4 + random.IntN(4)
		m := mat.NewSymDense(side, nil)
		for k := range side * side {
			m.SetSym(k/side, k%side, float64(random.IntN(9)-4))
		}
		for _, as := range []Meaning{AsQUBO, AsCut, AsIsing, AsIsingPlus} {
			s := stateOf(random.Uint64(), side)
			for way, p := range waysToGive(t, m, as) {
				values, err := p.Values(s)
				if err != nil {
					t.Fatalf("%s: %v", way, err)
				}
				want := valueByDefinition(m, as, values)
				if got := objectiveOf(t, p, s); got != want || energyOf(t, p.Model(), s) != p.Energy(want) {
					t.Fatalf("%s, read as %v, has %v at %v, want %v for\n%v", way, p, got, values, want, mat.Formatted(m))
				}
			}
		}
	}
}

func waysToGive(t *testing.T, m *mat.SymDense, as Meaning) map[string]*Problem {
	side := m.SymmetricDim()
	upper := mat.NewTriDense(side, mat.Upper, nil)
	var rows, bothOrders strings.Builder
	for i := range side {
		fmt.Fprintln(&rows, strings.Trim(fmt.Sprint(mat.Row(nil, i, m)), "[]"))
		for j := range side {
			weight := m.At(i, j)
			if as == AsQUBO && i != j {
				weight *= 2
			}
			upper.SetTri(min(i, j), max(i, j), weight)
			fmt.Fprintln(&bothOrders, i, j, weight)
		}
	}
	ways := map[string]*Problem{
		"text":          mustRead(t, rows.String(), Options{As: as}),
		"mirrored list": mustRead(t, bothOrders.String(), Options{As: as, Mirrored: true}),
	}
	for way, matrix := range map[string]mat.Matrix{"symmetric": m, "upper half": upper, "lower half": upper.T()} {
		p, err := FromMatrix(matrix, as)
		if err != nil {
			t.Fatal(err)
		}
		ways[way] = p
	}
	return ways
}

func TestFromMatrixRefusesWhatIsNoProblem(t *testing.T) {
	for want, m := range map[string]mat.Matrix{
		"is nil":                             (*mat.Dense)(nil),
		"no variables":                       &mat.Dense{},
		"must be square":                     mat.NewDense(2, 3, nil),
		"entry (0, 0) of the matrix is +Inf": mat.NewDense(1, 1, []float64{math.Inf(1)}),
		"symmetric or triangular":            mat.NewDense(2, 2, []float64{0, 1, 2, 0}),
	} {
		_, err := FromMatrix(m, AsIsing)
		wantError(t, err, want)
	}
	_, err := FromMatrix(mat.NewDense(1, 1, nil), "")
	wantError(t, err, "needs a meaning")
}

func TestAMeaningThatTheFormatHasChangesNothing(t *testing.T) {
	meanings := map[Format]Meaning{Latfile: AsIsingPlus, MaxCut: AsCut, BiqMac: AsQUBO, MQLib: AsQUBO, ORLib: AsQUBO,
		Qbsolv: AsQUBO, Dimod: AsIsingPlus, BQPJSON: AsQUBO, SGS: AsIsing, CSV: AsIsing}
	for _, sample := range samples {
		plain := mustRead(t, sample.text, Options{Format: sample.format})
		wantSame(t, mustRead(t, sample.text, Options{Format: sample.format, As: meanings[sample.format]}), plain)
	}
}

func TestWhatMayBeAnotherProblemIsSaid(t *testing.T) {
	for _, c := range []struct{ flags, text, want string }{
		{"", "4\n0 1 1\n", "guess: one number and then terms are taken for the paper's latfile"},
		{"", "source,target,weight\n0,1,1\n", "guess: the rows are taken for Ising couplings"},
		{"", "0,3,1\n3,0,2\n1,2,0\n", "--format matrix"},
		{"--as cut", "0 1 1\n1 0 1\n1 2 5\n2 1 5\n", "warning: every pair stands twice, and both add up: --mirrored"},
		{"--as cut", "0 1 1\n0 1 1\n1 2 5\n1 2 5\n", "warning: every pair stands twice"},
		{"--as cut", "0 1 1\n1 2\n0 2 4\n0 3 1\n", "warning: weight 1 stands in for the missing one of 1 edge"},
		{"--as cut", "0 1 {'cost': 3}\n", `warning: the attribute "cost" is not used`},
		{"--as cut", "id,a,b\n0,0,1\n1,1,2\n2,0,2\n", `warning: the column "id" is taken for a variable`},
		{"--as cut", "nr,from,to\n1,0,1\n2,1,2\n", `warning: the column "nr" is taken for the weight`},
		{"--as cut", "source,target,time\n0,1,9\n", `the column "time" is taken for the weight`},
		{"--as cut", "u v\n0 1 5\n1 2 5\n2 3 5\n3 0 5\n", "4 couplings; line 1"},
		{"--as cut", "u v\n3 0 1\n7 1 2\n8 0 2\n9 2 3\n", "warning: line 1 names two columns"},
		{"--as qubo", "（0, 1) 2\n(1, 2) 2\n", "warning: line 1 has only numbers"},
		{"--as qubo", "0 1 2 5\n0 1 3 -1\n0 2 3 2\n1 2 3 7\n", "not for terms of higher order"},
		{"--as ising", "p edge 2 1\nn 1 5\ne 1 2 3\n", "warning: 1 vertex weight not used"},
		{"--as ising", "graph [ node [ id 0 h 2 ] ]", `warning: the attribute "h" of the nodes`},
		{"--as qubo", "{'0_1': 1, '1_2': 1}", "warning: no key is a pair"},
		{"--as cut", "w[0, 1] 2\nw[1, 2] 2\n", `warning: the name "w[0" may be a piece`},
		{"--as cut", "0: 1 2\n1: 0 3\n2: 0 3\n3: 1 2\n", `warning: the name "0:" may be a piece`},
		{"--as cut", "0,0,1\n1,0,2\n2,1,2\n3,1,3\n4,2,3\n", "warning: the first column is taken for a variable"},
		{"--as ising", "h = [1, 2]\nJ = {(0, 1): 1}\n", `warning: line 1, "h = [1, 2]", does not change the objective`},
		{"--as cut", "# sense: min\n0 1 1\n", "max cut, 2 spin variables, 1 coupling; warning: the file says to minimise"},
		{"--as cut", "My graph\na b\nb c\n", `warning: line 1, "My graph", is taken as an edge`},
		{"--as cut", "Ann,Bob,1\nBob,ann,1\n", `warning: "Ann" and "ann" are two variables`},
		{"--as cut", "0,1,1\n1,2,1\n2,3,1\n3,O,1\n", `warning: most variables are numbers, so "O" may be mistyped`},
		{"--as cut", "4 4 4\n2 1 1\n3 2 1\n4 3 1\n4 1 1\n", "looks like the counts of a MatrixMarket file"},
	} {
		if got := mustRead(t, c.text, optionsOf(c.flags)).Reading(); !strings.Contains(got, c.want) {
			t.Errorf("the reading of %q is %q, want %q in it", c.text, got, c.want)
		}
	}
	if p := mustRead(t, "0 1 1\n1 0 1\n1 0 1\n1 2 5\n", Options{As: AsCut}); isInDoubt(p) {
		t.Errorf("pairs that stand once or three times are read as %v", p)
	}
}

func TestFieldsAndOffsetsBesideTheCouplings(t *testing.T) {
	want := mustRead(t, "# offset=7\n0 0 1\n1 1 2\n0 1 3\n", Options{As: AsIsingPlus})
	for _, text := range []string{
		"h = {0: 1, 1: 2}\nJ = {(0, 1): 3}\noffset = 7\n",
		"offset: 7\nquadratic terms: {(0, 1): 3}\nlinear: defaultdict(<class 'int'>, {0: 1, 1: 2})\n",
		"[[1, 3], [0, 2]]\noffset: 7\n",
		"BinaryPolynomial({frozenset({0}): 1, frozenset({0, 1}): 3.0, frozenset({1}): 2, frozenset(): 7}, 'SPIN')",
		"{(0,): 1, (1,): 2, (0, 1): 3, (): 7}",
		"# offset=7\r1\t2\r0\t1\t3\r0\t1\r0\t0\r",
		npzFile(t, map[string]string{
			"J": npyFile("|u1", "2, 2", "\x00\x03\x03\x00"), "h": npyFile("|u1", "2,", "\x01\x02"), "offset": npyFile("|u1", "", "\x07"),
		}),
	} {
		wantSame(t, mustRead(t, text, Options{As: AsIsingPlus}), want)
	}
	if p := mustRead(t, "h = {(0, 0): 1}\nJ = {((0, 0), (0, 1)): 3}", Options{As: AsIsingPlus}); p.Variables() != 2 {
		t.Errorf("a lattice is read as %v", p)
	}
}

func TestLabelsOfADictStayAsPythonHasThem(t *testing.T) {
	p := mustRead(t, `({(0, 1): 1, 'é\'s': 2, -3: 0}, {((0, 1), (0, 1, 'x')): 1}, 0)`, Options{As: AsIsingPlus})
	if want := []string{"[0,1]", "é's", "-3", `[0,1,"x"]`}; !slices.Equal(p.Labels(), want) {
		t.Errorf("the labels are %q, want %q", p.Labels(), want)
	}
}
