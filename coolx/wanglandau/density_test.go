package wanglandau

import (
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestIdentityErrorSeesEitherFault(t *testing.T) {
	for name, c := range map[string]struct {
		change func(Cell) bool
		want   float64
	}{
		"nothing":            {func(Cell) bool { return false }, 0},
		"every cell":         {func(Cell) bool { return true }, 0.25},
		"only checkerboards": {func(c Cell) bool { return c.E == 32 }, 0.25},
	} {
		density := enumerate(4)
		for k, cell := range density.cells {
			if c.change(cell) {
				density.cells[k].LnG += 0.25
			}
		}
		if got := density.IdentityError(); !(math.Abs(got-c.want) < 1e-12) {
			t.Errorf("changing %s: got %v, want %v", name, got, c.want)
		}
	}
	density := enumerate(4)
	density.cells = density.cells[:len(density.cells)-1]
	if got := density.IdentityError(); !math.IsInf(got, 1) {
		t.Errorf("without the checkerboards: got %v", got)
	}
}

func TestKaufmanMatchesEnumeration(t *testing.T) {
	for _, side := range []int{2, 3, 4} {
		checkKaufman(t, enumerate(side))
	}
}

func TestKaufmanMatchesBeale(t *testing.T) {
	for _, side := range []int{8, 16} {
		checkKaufman(t, beale(t, side))
	}
}

func checkKaufman(t *testing.T, exact *Density) {
	t.Helper()
	critical := math.Log(1+math.Sqrt2) / 2
	for _, beta := range []float64{0, 1e-9, 1e-7, 1e-3, 0.2, 0.44, critical, 0.45, -0.45, 1, 3, 19, 21, 1e300, math.Inf(1)} {
		if beta < 0 && exact.side%2 == 1 {
			continue
		}
		got, want := must(ExactSpecificHeat(exact.side, beta)), exact.SpecificHeat(beta)
		if !(math.Abs(got-want) < 1e-10) {
			t.Errorf("side %d, β = %v: Kaufman gives %v, and g(E) gives %v", exact.side, beta, got, want)
		}
	}
}

func TestKaufmanRefusesBadArguments(t *testing.T) {
	if _, err := ExactSpecificHeat(3, -1); err == nil {
		t.Error("a frustrated antiferromagnet was accepted")
	}
	if _, err := ExactSpecificHeat(4, math.NaN()); err == nil {
		t.Error("NaN was accepted")
	}
}

func TestSavedDensityLoads(t *testing.T) {
	want, path := enumerate(4), filepath.Join(t.TempDir(), "g.csv")
	must(0, want.Save(path))
	if got := must(Load(path)); got.Side() != 4 || !(largestDifference(got, want) < 1e-6) {
		t.Errorf("got %v, want %v", got, want)
	}
}

const twoByTwo = "E,M,ln_g\n-8,-4,0.000000\n-8,4,0.000000\n0,-2,1.386294\n0,0,1.386294\n0,2,1.386294\n8,0,0.693147\n"

func TestCSVLayout(t *testing.T) {
	var text strings.Builder
	if err := enumerate(2).WriteCSV(&text); err != nil || text.String() != twoByTwo {
		t.Errorf("got %q, %v", text.String(), err)
	}
	lines := strings.Fields(twoByTwo)
	slices.Reverse(lines[1:])
	fromSpreadsheet := "\ufeff" + strings.Join(lines, "\r\n")
	if got := must(ReadCSV(strings.NewReader(fromSpreadsheet))); !(largestDifference(got, enumerate(2)) < 1e-6) {
		t.Errorf("got %v", got)
	}
}

func TestBrokenCSVIsRefused(t *testing.T) {
	for _, c := range []struct{ text, want string }{
		{"", "first line"},
		{"E,g\n-8,2\n", "first line"},
		{"E,M,ln_g\n", "adds up to"},
		{twoByTwo + "0,4,1e308\n", "adds up to"},
		{strings.TrimSuffix(twoByTwo, "8,0,0.693147\n"), "adds up to"},
		{twoByTwo + "0,4\n", "line 8"},
		{twoByTwo + "0,4,NaN\n", "line 8"},
		{twoByTwo + "0.5,4,1\n", "line 8"},
		{twoByTwo + "0,0,-50\n", "twice"},
		{twoByTwo + "0,6,-50\n", "no state"},
		{twoByTwo + "2,0,-50\n", "no state"},
		{strings.Replace(twoByTwo, "\n8,0", "\n4,0", 1), "lacks E = 8, M = 0"},
	} {
		if _, err := ReadCSV(strings.NewReader(c.text)); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%q: got %v, want %q", c.text, err, c.want)
		}
	}
}
