package figure

import (
	"flag"
	"math"
	"os"
	"slices"
	"testing"

	"github.com/coolx-project/cool/coolx/ising"
	"github.com/coolx-project/cool/coolx/stats"
)

func TestMain(m *testing.M) {
	if err := flag.Set("rapid.seed", "1"); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

// Binning all states of the 4 × 4 ferromagnet puts each (M, E) at the centre of a cell of its own.
func TestPhasePlaneAgainstEnumeration(t *testing.T) {
	model, bins := must(ising.Ferromagnet(4)), NewBinner(PhasePlane(4))
	counts, state := map[Point]float64{}, make(ising.State, 16)
	for bits := range 1 << 16 {
		for i := range state {
			state[i] = int8(bits>>i&1)*2 - 1
		}
		p := Point{float64(state.Magnetisation()) / 16, must(model.Energy(state)) / 16}
		counts[p]++
		bins.Add(p.X, p.Y, p.Y, 1)
	}
	means, cells := must(bins.Means()), 0
	for p, weight := range must(bins.Weights()).inView(Axis{}, Axis{}) {
		if cells++; weight != counts[p] || means.At(p.X, p.Y) != p.Y {
			t.Errorf("cell %v has weight %g and mean %g; want %g and %g", p, weight, means.At(p.X, p.Y), counts[p], p.Y)
		}
	}
	if cells != len(counts) {
		t.Errorf("%d cells are filled, want %d", cells, len(counts))
	}
}

func TestBinnerReportsWhatItCannotCount(t *testing.T) {
	for _, p := range [][4]float64{{16, 0, 1, 1}, {nan, 0, 1, 1}, {0, 0, nan, 1}, {0, 0, 1, -1}, {0, 0, 1, inf}} {
		bins := NewBinner(PhasePlane(4))
		bins.Add(p[0], p[1], p[2], p[3])
		if _, err := bins.Means(); err == nil {
			t.Errorf("Add%v gave no error", p)
		}
	}
	for _, x := range []Bins{{}, {1, 0, 3}, {0, inf, 3}, {0, 1, math.MaxInt}} {
		bins := NewBinner(x, x)
		bins.Add(0, 0, 1, 1)
		if _, err := bins.Means(); err == nil {
			t.Errorf("the bins %v gave no error", x)
		}
	}
}

func TestDerivedSeries(t *testing.T) {
	// With no success in n trials, the Clopper–Pearson bound is 1 − 0.025^(1/n).
	bound := 1 - math.Pow(0.025, 0.1)
	for _, test := range []struct {
		series Series
		want   [3]float64
	}{
		{Series{P: rates(10, 0)}, [3]float64{0, 0, bound}},
		{Series{N99: rates(10, 0)}, [3]float64{inf, math.Log(0.01) / math.Log(1-bound), inf}},
		{Series{Mean: [][]float64{{1}, {3}, {5}}}, [3]float64{3, 1, 5}},
	} {
		s := must(test.series.resolve())
		for i, got := range []float64{s.Y[0], s.Low[0], s.High[0]} {
			if got != test.want[i] && !(math.Abs(got-test.want[i]) < 1e-6) {
				t.Errorf("got %v, %v and %v; want %v", s.Y, s.Low, s.High, test.want)
			}
		}
	}
}

func TestTorusBondsAreShortAndWrapAsStubs(t *testing.T) {
	g := Graph{Model: must(ising.Glass(5, 0)), Nodes: TorusNodes(5)}
	whole, stubs := 0, 0
	for _, l := range g.links(g.positions()) {
		if length := l.to.Sub(l.from).Length(); length == 1 {
			whole++
		} else if length < 1 && (l.to.X < 0 || l.to.X > 4 || l.to.Y > 0 || l.to.Y < -4) {
			stubs++
		}
	}
	if whole != 40 || stubs != 20 {
		t.Errorf("got %d bonds and %d outward stubs, want 40 and 20", whole, stubs)
	}
}

func TestBoundedValuesBringTheirIntervals(t *testing.T) {
	s := must(Series{Bounded: []stats.Bounded{{Value: 2, Low: 1, High: 5}}}.resolve())
	if got := slices.Concat(s.X, s.Y, s.Low, s.High); !slices.Equal(got, []float64{0, 2, 1, 5}) {
		t.Errorf("x, y, low and high are %v", got)
	}
}
