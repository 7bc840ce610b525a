package quantum

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"

	"github.com/coolx-project/cool/coolx/ising"
)

func TestGroundEnergyOfTheRing(t *testing.T) {
	h := must(NewSystem(ring(10, 1), Options{}))
	for field, want := range map[float64]float64{0.5: -10.635604409, 1: -12.784906443} {
		s := 1 / (1 + field)
		near(t, fmt.Sprint("E₀ at Γ = ", field), must(h.Levels(t.Context(), s, 1))[0]/s, want, 1e-8)
	}
}

func TestLeastGapOfTheWeakStrongClusters(t *testing.T) {
	const at, aside = 0.327281, 2e-4
	h := weakStrong(Options{})
	left, least, right := must(h.Gap(t.Context(), at-aside)), must(h.Gap(t.Context(), at)), must(h.Gap(t.Context(), at+aside))
	near(t, "the gap", least, 0.0960866, 1e-6)
	near(t, "the vertex of the parabola", at+aside*(left-right)/(2*(left+right-2*least)), at, 5e-6)
}

// denseLevels diagonalises H(s). Without fields it lifts the odd states out of the way.
func denseLevels(h *System, s float64) []float64 {
	qubits := h.model.Spins()
	size := 1 << qubits
	matrix := mat.NewSymDense(size, nil)
	for k := range size {
		matrix.SetSym(k, k, s*must(h.model.Energy(spinsOf(k, qubits)))/h.Unit())
		for i := range qubits {
			matrix.SetSym(k, k^1<<i, s-1)
		}
	}
	if h.reachable(size) < size {
		for k := range size / 2 {
			flipped := size - 1 - k
			matrix.SetSym(k, k, matrix.At(k, k)+1000)
			matrix.SetSym(flipped, flipped, matrix.At(flipped, flipped)+1000)
			matrix.SetSym(k, flipped, matrix.At(k, flipped)-1000)
		}
	}
	var eigen mat.EigenSym
	eigen.Factorize(matrix, false)
	return eigen.Values(nil)
}

func TestLevelsAgreeWithDenseDiagonalisation(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 7))
	for i := range 70 {
		model := randomModel(1+i%7, random)
		if i%10 == 9 {
			model = ring(5+i%3, -1) // with many degenerate levels
		}
		h := must(NewSystem(model, Options{}))
		for _, s := range []float64{0, random.Float64(), 0.99, 1} {
			want := denseLevels(h, s)
			for level, got := range must(h.Levels(t.Context(), s, min(9, h.reachable(len(want))))) {
				near(t, fmt.Sprintf("level %d of case %d at s = %v", level, i, s), got, want[level], 1e-5)
			}
		}
	}
}

func TestGapPassesOverTheGroundStates(t *testing.T) {
	h := must(NewSystem(ring(5, -1), Options{})) // one of five bonds is broken, or else three
	near(t, "the number of ground states", float64(h.GroundStates()), 10, 0)
	near(t, "the gap at s = 1", must(h.Gap(t.Context(), 1)), 4, 1e-6)
	if gap := must(must(NewSystem(must(ising.New(3, nil, nil, 0)), Options{})).Gap(t.Context(), 0.5)); !math.IsInf(gap, 1) {
		t.Errorf("the gap is %v where every state is a ground state", gap)
	}
}

// For one spin the gap is 2√((1 − s)² + 16 s²), and ∫ ds / gap² is an arctangent.
func TestAdiabaticScheduleOfOneSpin(t *testing.T) {
	h := must(NewSystem(must(ising.New(1, nil, []float64{1}, 0)), Options{}))
	integral := func(s float64) float64 { return math.Atan2(4*s, 1-s) }
	for _, point := range must(h.Adiabatic(t.Context(), 7)) {
		near(t, fmt.Sprint("the time of s = ", point.S), point.T, 7*integral(point.S)/integral(1), 0.01)
	}
}
