package quantum

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/cmplx"
	"math/rand/v2"
	"runtime"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/coolx-project/cool/coolx/internal/isa"
	"github.com/coolx-project/cool/coolx/ising"
)

func weakStrong(options Options) *System {
	return must(NewSystem(ising.WeakStrongClusters().Model, options))
}

// bent resembles the curves of a flux-qubit machine.
var bent = &Curves{
	A: func(s float64) float64 { return 5 * math.Exp(-6*s) },
	B: func(s float64) float64 { return 0.1 + 4*s*s },
}

func TestWeakStrongClusters(t *testing.T) {
	for time, want := range map[float64]float64{20: 0.305047, 100: 0.466015} {
		near(t, fmt.Sprint("p at T = ", time), must(weakStrong(Options{}).Anneal(t.Context(), Linear(time, 1))).GroundChance(), want, 1e-4)
	}
	near(t, "p at the least tolerance", must(weakStrong(Options{Tolerance: 1e-5}).Anneal(t.Context(), Linear(20, 1))).GroundChance(), 0.305047, 3e-6)
}

func TestLayersMakeTheSymmetricSplitting(t *testing.T) {
	for steps, want := range map[int]float64{200: 0.30419, 1000: 0.305013} {
		psi, dt, before := weakStrong(Options{}).Start(), 20/float64(steps), 0.0
		for step := range steps {
			s := (float64(step) + 0.5) / float64(steps)
			if err := psi.Layer((before+s)*dt/2, (1-s)*dt); err != nil {
				t.Fatal(err)
			}
			before = s
		}
		near(t, fmt.Sprint("p after ", steps), psi.GroundChance(), want, 1e-5)
	}
}

// The field on one spin is led slowly to one side, swept across at speed v, and led slowly back to
// 0, where the two levels are the eigenstates of X.
func TestLandauZener(t *testing.T) {
	const delta, reach, slowly = 1.0, 40.0, 500.0
	curves := &Curves{
		A: func(float64) float64 { return delta / 2 },
		B: func(s float64) float64 { return reach * (2*s - 1) / 8 }, // E/M is ±4
	}
	h := must(NewSystem(must(ising.New(1, nil, []float64{1}, 0)), Options{Curves: curves}))
	for _, v := range []float64{0.7, 2, 5} {
		var out, back Schedule
		for _, point := range Linear(slowly, 200) {
			out = append(out, Point{point.T, 0.5 - 0.5*math.Pow(point.S, 4)})
			back = append(back, Point{slowly + 2*reach/v + point.T, 0.5 + 0.5*math.Pow(1-point.S, 4)})
		}
		psi := must(h.Anneal(t.Context(), slices.Concat(out, back)))
		excited := cmplx.Abs(must(psi.Amplitude(ising.State{1})) - must(psi.Amplitude(ising.State{-1})))
		near(t, fmt.Sprint("the chance of leaving at v = ", v), excited*excited/2, math.Exp(-math.Pi*delta*delta/(2*v)), 3e-4)
	}
}

// Heawood's graph has degree 3 and no cycle shorter than 6, so two layers see a tree. The angles are the best there.
func TestQAOAOnATree(t *testing.T) {
	bonds := slices.Collect(ring(14, -1).Bonds())
	for i := 0; i < 14; i += 2 {
		bonds = append(bonds, ising.Bond{I: i, J: (i + 5) % 14, Weight: -1})
	}
	h := must(NewSystem(must(ising.New(14, bonds, nil, 0)), Options{}))
	for want, layers := range map[float64][][2]float64{
		0.692450: {{0.61548, math.Pi / 8}},
		0.755906: {{0.48784, 0.55490}, {0.89784, 0.29238}},
	} {
		psi := h.Start()
		for _, angles := range layers {
			if err := psi.Layer(angles[0]/2, angles[1]); err != nil {
				t.Fatal(err)
			}
		}
		near(t, "the share of edges cut", (1-psi.MeanEnergy()/21)/2, want, 2e-6)
	}
}

func TestLayerTakesAnyAngle(t *testing.T) {
	h := must(NewSystem(randomModel(6, rand.New(rand.NewPCG(1, 1))), Options{}))
	for _, beta := range []float64{math.Pi / 2, -math.Pi / 2, 1.2, math.Pi, -8} {
		psi := h.Start()
		if err := psi.Layer(0.7, beta); err != nil {
			t.Fatal(err)
		}
		want := rungeKutta(h, Schedule{{0, 1}, {0.7, 1}, {0.7, 0}, {0.7 + math.Mod(beta+4*math.Pi, math.Pi), 0}}, 0.002)
		near(t, fmt.Sprint("the distance at β = ", beta), distance(psi, want), 0, 1e-5)
	}
}

func TestAmplitudesAgreeWithRungeKutta(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for qubits := 1; qubits <= 11; qubits++ {
		options := Options{Tolerance: 1e-4}
		if qubits%3 == 0 {
			options.Curves = bent
		}
		h, schedule := must(NewSystem(randomModel(qubits, random), options)), randomSchedule(12/float64(qubits), random)
		got := must(h.Anneal(t.Context(), schedule))
		near(t, fmt.Sprint("the distance for ", h.model), distance(got, rungeKutta(h, schedule, 0.002)), 0, 2e-4)
	}
}

func TestErrorStaysWithinTolerance(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for i := range 300 {
		model, schedule := randomModel(1+random.IntN(8), random), randomSchedule(math.Pow(200, random.Float64()), random)
		var curves *Curves
		switch i % 6 {
		case 0:
			model = classicModel(random)
		case 1:
			curves = bent
		}
		chance := func(tolerance float64) float64 {
			return must(must(NewSystem(model, Options{Curves: curves, Tolerance: tolerance})).Anneal(t.Context(), schedule)).GroundChance()
		}
		want := chance(1e-5)
		near(t, fmt.Sprint("p of case ", i), chance(0), want, 1e-3)
		near(t, fmt.Sprint("the rough p of case ", i), chance(1e-2), want, 1e-2)
	}
}

func TestLandscapeListsEveryEnergy(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 4))
	for i := range 60 {
		model := randomModel(1+i%9, random)
		h := must(NewSystem(model, Options{}))
		var energies []float64
		for k, got := range h.energy {
			energies = append(energies, must(model.Energy(spinsOf(k, model.Spins()))))
			near(t, "an energy", float64(got), (energies[k]-model.Offset())/h.Unit(), 1e-5)
		}
		solved := ising.Instance{Model: model, Solved: true, GroundEnergy: slices.Min(energies)}
		if want := len(slices.DeleteFunc(energies, func(e float64) bool { return !solved.IsGround(e) })); h.GroundStates() != want {
			t.Errorf("%v has %d ground states, want %d", model, h.GroundStates(), want)
		}
	}
}

func TestShotsFollowTheAmplitudes(t *testing.T) {
	const shots = 20001
	random := rand.New(rand.NewPCG(5, 5))
	for _, qubits := range []int{2, 6} {
		psi := must(must(NewSystem(randomModel(qubits, random), Options{})).Anneal(t.Context(), Linear(0.8, 1)))
		seen, counts := psi.Measure(shots, random), map[string]float64{}
		for shot := range shots {
			counts[fmt.Sprint(seen.State(shot))]++
		}
		chi2 := 0.0
		for k := range 1 << qubits {
			spins := spinsOf(k, qubits)
			expected := shots * math.Pow(cmplx.Abs(must(psi.Amplitude(spins))), 2)
			chi2 += math.Pow(counts[fmt.Sprint(spins)]-expected, 2) / expected
		}
		if limit := (distuv.ChiSquared{K: float64(int(1)<<qubits - 1)}).Quantile(0.999); chi2 > limit {
			t.Errorf("χ² is %.1f for %d qubits, above %.1f", chi2, qubits, limit)
		}
	}
}

func TestSameStateWithEveryKernelAndThreads(t *testing.T) {
	model := randomModel(parallelQubits+1, rand.New(rand.NewPCG(6, 6)))
	var first []float32
	for i, set := range slices.Concat(isa.Supported()[:1], isa.Supported()) {
		t.Setenv(isa.Variable, string(set))
		psi := must(must(NewSystem(model, Options{Threads: 1 + i})).Anneal(t.Context(), Schedule{{0, 0.5}, {0.05, 0.6}}))
		if all := slices.Concat(psi.re, psi.im); i == 0 {
			first = all
		} else if !slices.Equal(all, first) {
			t.Errorf("%s on %d threads gives another state", set, 1+i)
		}
	}
}

func TestLargeStateIsAProductOfFreeSpinsInLittleMemory(t *testing.T) {
	const qubits = 20
	fields, want, schedule := make([]float64, qubits), 1.0, Schedule{{0, 0.5}, {0.3, 0.6}}
	for i := range fields {
		fields[i] = 4 - 0.3*float64(i)
		scaled := &Curves{A: straight.A, B: func(s float64) float64 { return s * math.Abs(fields[i]) / 4 }}
		want *= must(must(NewSystem(must(ising.New(1, nil, fields[i:i+1], 0)), Options{Curves: scaled})).Anneal(t.Context(), schedule)).GroundChance()
	}
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	got := must(must(NewSystem(must(ising.New(qubits, nil, fields, 0)), Options{})).Anneal(t.Context(), schedule)).GroundChance()
	runtime.ReadMemStats(&after)
	near(t, "p over the product of the spins' own", got/want, 1, 1e-3)
	if bytes := float64(after.TotalAlloc-before.TotalAlloc) / (1 << qubits); bytes > 13 {
		t.Errorf("an amplitude takes %.1f bytes", bytes)
	}
}

func TestBadInputNamesItsCause(t *testing.T) {
	ctx, small := t.Context(), ring(4, 1)
	h := must(NewSystem(small, Options{}))
	second := func(_ any, err error) error { return err }
	broken := must(NewSystem(small, Options{Curves: &Curves{A: math.Log, B: math.Sqrt}}))
	for want, err := range map[string]error{
		"path-integral":    second(NewSystem(ring(MaxQubits+1, 1), Options{})),
		"no model":         second(NewSystem(nil, Options{})),
		"tolerance is NaN": second(NewSystem(small, Options{Tolerance: math.NaN()})),
		"both A and B":     second(NewSystem(small, Options{Curves: &Curves{A: math.Cos}})),
		"threads is -1":    second(NewSystem(small, Options{Threads: -1})),
		"2 points":         second(h.Anneal(ctx, nil)),
		"s = 2":            second(h.Anneal(ctx, Schedule{{0, 0}, {1, 2}})),
		"never fall":       second(h.Anneal(ctx, Linear(-1, 1))),
		"shorten it":       second(h.Anneal(ctx, Linear(1e300, 1))),
		"curve A is -Inf":  second(broken.Anneal(ctx, Linear(1, 1))),
		"duration is NaN":  h.Start().Evolve(ctx, 0, 1, math.NaN()),
		"s is -1":          h.Start().Evolve(ctx, -1, 1, 1),
		"γ = +Inf":         h.Start().Layer(math.Inf(1), 0),
		"gives 1 to 8":     second(h.Levels(ctx, 0.5, 9)),
		"no system":        second(Optimise(ctx, nil, Linear(1, 1), 1)),
		"steps is 0":       second(Optimise(ctx, []*System{h}, Linear(1, 1), 0)),
		"too many to find": second(must(NewSystem(must(ising.New(8, nil, []float64{7: 1}, 0)), Options{})).Gap(ctx, 0.5)),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want one with %q", err, want)
		}
	}
	ended, cancel := context.WithCancel(ctx)
	cancel()
	for _, err := range []error{second(h.Anneal(ended, Linear(1, 1))), second(h.Levels(ended, 0.5, 1))} {
		if !errors.Is(err, context.Canceled) {
			t.Errorf("got %v after the context ended", err)
		}
	}
}

func BenchmarkLayer(b *testing.B) {
	for _, qubits := range []int{8, 10, 12, 16, 20, 24} {
		b.Run(fmt.Sprint(qubits), func(b *testing.B) {
			psi := must(NewSystem(ring(qubits, 1), Options{})).Start()
			for b.Loop() {
				_ = psi.Layer(0.1, 0.1)
			}
			b.ReportMetric(float64(b.Elapsed())/float64(b.N*qubits<<qubits), "ns/amplitude/qubit")
		})
	}
}
