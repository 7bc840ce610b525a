package figure

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/coolx-project/cool/coolx/ising"
	"github.com/coolx-project/cool/coolx/stats"
)

// The samples show made-up data in every kind of layer and picture.
func samples() map[string]Figure {
	return map[string]Figure{
		"curves": curveSample(), "scaling": scalingSample(), "maps": mapSample(),
		"pictures": pictureSample(), "awkward": awkwardSample(), "gonum": gonumSample(), "formulas": formulaSample(),
	}
}

var inf, nan = math.Inf(1), math.NaN()

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func walks(seed uint64, count int, drift float64) [][]float64 {
	random := rand.New(rand.NewPCG(seed, 0))
	all := make([][]float64, count)
	for i := range all {
		all[i] = []float64{1 + random.Float64()}
		for step := range 40 {
			all[i] = append(all[i], all[i][step]+drift+0.08*random.NormFloat64())
		}
	}
	return all
}

func randomState(seed uint64, spins int, up float64) ising.State {
	random := rand.New(rand.NewPCG(seed, 1))
	state := slices.Repeat(ising.State{-1}, spins)
	for i := range state {
		if random.Float64() < up {
			state[i] = 1
		}
	}
	return state
}

func rates(trials int, successes ...int) (all []stats.Rate) {
	for _, n := range successes {
		all = append(all, stats.Rate{Successes: n, Trials: trials})
	}
	return all
}

func curveSample() Figure {
	starts := []float64{0.2, 0.4, 0.6, 0.8, 1, 1.2, 1.4, 1.6}
	family := []Layer{Line{Label: "agent", X: starts, P: rates(200, 200, 200, 199, 200, 198, 200, 199, 200), Color: Vermilion, Marker: Circle}}
	for i := range 4 {
		family = append(family, Line{Label: fmt.Sprintf("$β_f$ = %d", i+1), X: starts, Color: Sequential.At(float64(i) / 4),
			P: rates(200, 200, 190-9*i, 150-20*i, 80-15*i, 30-7*i, 9-2*i, 2, 0)})
	}
	return Figure{Layout: "abb/cde", Footnote: "Made-up data: 200 episodes a point, 10^{-3} ± 2×10⁻⁴, 16², ⟨$E$⟩ ∝ ∇$_θ$ $J_{ij}^2$, $π_θ(a_t | s_t)$.", Panels: []Panel{
		{Picture: Graph{Model: ising.WeakStrongClusters().Model, Nodes: WeakStrongNodes(), Key: true, Numbers: true}},
		Plot("initial inverse temperature $β_i$", "success rate $p$", family...),
		{Title: "cold start", X: Axis{Label: "step $t$"}, Y: Axis{Label: "$β$"}, Layers: []Layer{
			Traces{Label: "episodes", Y: walks(1, 12, 0.05), Color: Vermilion}, Line{Label: "mean", Mean: walks(1, 12, 0.05), Dash: Dashed}}},
		Plot("step $t$", "action $Δβ$", Line{Label: "easy", Mean: walks(2, 9, -0.05), ErrorBars: true}, Line{Label: "difficult", Mean: walks(3, 9, -0.04)},
			HLine{Dash: Dotted}, Text{Label: "sign change", X: 10, Y: -0.8, Target: &Point{25, 0}}),
		Plot("", "success rate $p$", Bars{Categories: []string{"easy instances", "difficult instances"}, Series: []Series{
			{Label: "classic SA", P: rates(500, 160, 10)}, {Label: "RL", P: rates(500, 400, 150)}, {Label: "RL, no LSTM", P: rates(500, 300, 70)}}}),
	}}
}

func scalingSample() Figure {
	sizes := Floats([]int{4, 6, 8, 10, 12, 14, 16})
	f := Figure{Layout: "abd/acd/efghijk", Columns: []float64{0.9, 1, 1.6}, Rows: []float64{1, 1, 1.1}, Height: 105, ShareY: "efghijk", Panels: []Panel{
		{Picture: Graph{Model: must(ising.Glass(4, 0)), Nodes: TorusNodes(4), Key: true}},
		Plot("", "acceptance", Traces{Y: walks(4, 3, -0.02)}, Note{Label: "8²"}),
		Plot("step", "acceptance", Traces{Y: walks(5, 3, -0.02)}, Note{Label: "16²"}),
		{X: Axis{Label: "lattice side $L$", Ticks: sizes}, Y: Axis{Label: "$n_{99}$", Log: true}, Layers: []Layer{
			Line{Label: "classic SA", X: sizes, N99: rates(1000, 1000, 960, 600, 170, 17, 1, 0), Marker: Square},
			Line{Label: "RL", X: sizes, N99: rates(1000, 1000, 999, 917, 498, 254, 48, 15), Marker: Circle},
			Points{Label: "destructive", X: sizes, N99: rates(1000, 1000, 990, 835, 510, 136, 27, 3), Marker: OpenDiamond}}},
	}}
	for i, size := range sizes {
		runs := walks(uint64(i), 20, 0.02*float64(i+1))
		panel := Plot("step", "$β$", Line{Mean: runs, Dash: Dashed}, Line{Y: runs[0]})
		panel.Title = fmt.Sprintf("%g²", size)
		f.Panels = append(f.Panels, panel)
	}
	return f
}

func planeGrid(value func(m, e float64) float64) Grid {
	ms, es := PhasePlane(16)
	bins := NewBinner(ms, es)
	for i := range ms.N {
		for j := range es.N {
			if m, e := ms.centre(i), es.centre(j); e <= 2-4*math.Abs(m) {
				bins.Add(m, e, value(m, e), 1)
			}
		}
	}
	return must(bins.Means())
}

func mapSample() Figure {
	random := rand.New(rand.NewPCG(1, 2))
	value := Map{Label: "mean value $V$", Grid: planeGrid(func(m, e float64) float64 { return 2 + 0.01*(m*m-e) + 0.001*random.NormFloat64() })}
	path := Line{X: []float64{0, 0.1, -0.1, 0.2, 0.5, 0.8, 1}, Y: []float64{0, -0.5, -0.9, -1.3, -1.5, -1.8, -2}, Color: Vermilion}
	plane := func(layers ...Layer) Panel { return Plot("$M/N$", "$E/N$", layers...) }
	left, right := plane(value, Points{X: []float64{0, 0.125}, Y: []float64{-1.75, -1.75}, Marker: OpenCircle, Color: Black},
		Text{Label: "1", Y: -1.75}, Text{Label: "2", X: 0.125, Y: -1.75}), plane(value, path)
	left.X.Min, left.X.Max, left.Y.Min, left.Y.Max = -0.2, 0.2, -1.9, -1.5
	right.X.Min, right.X.Max, right.Y.Min, right.Y.Max = 0.75, 1.02, -2.03, -1.6
	return Figure{Layout: "ab/cde", Rows: []float64{1.6, 1}, Panels: []Panel{
		plane(Map{Label: "$ln g(E, M)$", Grid: planeGrid(func(m, e float64) float64 { return 170 * (1 - e*e/4) * (1 - m*m) })},
			Line{X: []float64{-1, 0, 1, -1}, Y: []float64{-2, 2, -2, -2}, Dash: Dashed, Color: Black, Width: 0.7},
			Inset{Picture: Spins{State: randomState(1, 256, 0.5)}, X: -0.7, Y: 1.5, Target: &Point{0, 0}, Label: "hot"},
			Inset{Picture: Spins{State: randomState(1, 256, 1)}, X: 0.8, Y: 0.3, Target: &Point{1, -2}}),
		plane(value, path, Rect{Label: "(c)", XMin: -0.2, XMax: 0.2, YMin: -1.9, YMax: -1.5}, Rect{Label: "(d)", XMin: 0.75, XMax: 1.02, YMin: -2.03, YMax: -1.6}),
		left, right,
		plane(Map{Label: "mean action $Δβ$", Colors: Diverging, Grid: planeGrid(func(m, e float64) float64 { return 0.05 * (e + m*m + 0.3*random.NormFloat64()) })}),
	}}
}

func pictureSample() Figure {
	var replicas []ising.State
	var gallery Gallery
	for i := range 64 {
		replicas = append(replicas, randomState(uint64(i), 100, 0.5))
	}
	for i := range 4 {
		gallery.Pictures = append(gallery.Pictures, Spins{State: randomState(1, 256, 0.5+0.15*float64(i))})
		gallery.Captions = append(gallery.Captions, fmt.Sprintf("$β$ = 0.%d", 2*i+1))
	}
	network := Diagram{Boxes: []Box{
		{Name: "state", Label: "state $s_t$", Row: 0.5, Picture: Replicas{States: replicas}},
		{Name: "rows", Label: "convolution\n1 × $N$", Column: 1, Color: Blue}, {Name: "columns", Label: "convolution\n$N_{reps}$ × 1", Column: 1, Row: 1, Color: Blue},
		{Label: "dense", Column: 2, Row: 0.5, Color: Green}, {Label: "LSTM", Column: 3, Row: 0.5, Color: Orange},
		{Name: "value", Label: "value\n$V(s_t)$", Column: 4, Color: Purple}, {Name: "policy", Label: "policy\n$π_θ(a_t | s_t)$", Column: 4, Row: 1, Color: Purple},
	}, Arrows: []Arrow{
		{From: "state", To: "rows"}, {From: "state", To: "columns"}, {From: "rows", To: "dense"}, {From: "columns", To: "dense"},
		{From: "dense", To: "LSTM", Label: "64"}, {From: "LSTM", To: "LSTM", Label: "$h_{t-1}$"}, {From: "LSTM", To: "value"}, {From: "LSTM", To: "policy", Label: "$μ$, $σ$"},
		{From: "policy", To: "state", Label: "action $Δβ$, then 100 sweeps", Via: Bottom, Dash: Dashed},
	}}
	return Figure{Layout: "a/bcde", Height: 105, Panels: []Panel{
		{Picture: network}, {Picture: gallery, Title: "snapshots"}, {Picture: Replicas{States: replicas, Key: true}},
		{Picture: Graph{Model: must(ising.Glass(6, 1)), Nodes: TorusNodes(6), State: randomState(2, 36, 0.5), Key: true}},
		{Picture: Graph{Model: must(ising.SherringtonKirkpatrick(9, 1))}},
	}}
}

func awkwardSample() Figure {
	square := func(values ...float64) Grid {
		return Grid{Bins{0, 1, 2}, Bins{0, 1, 2}, [][]float64{values[:2], values[2:]}}
	}
	log := Axis{Log: true}
	return Figure{Height: 150, Panels: []Panel{
		{Title: "one point at 1", X: log, Y: log, Layers: []Layer{Line{X: []float64{1}, Y: []float64{1}}}},
		{Title: "off the scale", Y: log, Layers: []Layer{Line{Y: []float64{0, 1, 30, inf, 5, nan, -2, 0.1, 0.2}}}},
		{Title: "a title that is much too long to fit on one line of this panel", X: Axis{Label: Literal("my_{file}$1 中.csv")}},
		Plot("", "", Map{Label: "flat", Grid: square(3, 3, 3, nan)}),
		Plot("", "", Map{Label: "all NaN", Grid: square(nan, nan, nan, nan)}),
		Plot("", "", Map{Label: "infinite", Grid: square(-inf, 1, 2, inf), Colors: Diverging}),
		{Y: Axis{Label: "time to solution (s)", Log: true}, Layers: []Layer{Bars{
			Categories: []string{"linear", "geometric", "reciprocal", "population", "tempering"}, Series: []Series{{Y: []float64{20, 3, inf, 0.04, 0}}}}}},
		Plot("episodes", "an axis label that is longer than the axis is tall", Line{X: []float64{0, 2.5e6}, Y: []float64{1e-7, 3e-7}}, VLine{Label: "budget", X: 1e6, Dash: DashDotted}),
		{X: Axis{Log: true}, Layers: []Layer{Band{Label: "interval", X: []float64{0.4, 3, 7}, Low: []float64{-1.3102, -1.3101, -inf}, High: []float64{-1.31, -1.3099, -1.31}}}},
	}}
}

func formulaSample() Figure {
	betas := []float64{0.5, 1, 2, 3, 4}
	twoAxes := Plot(`$\beta / \sqrt{\langle J^2 \rangle}$`, `$\frac{1}{N}\langle \mathcal{H} \rangle$`,
		Line{Label: `$\bar{E} \pm \hat\sigma_\mathrm{est}$`, X: betas, Y: []float64{-0.8, -1.2, -1.3, -1.31, -1.31}},
		OnY2(Line{Label: `$\tau \propto e^{\beta \Delta E}$`, X: betas, Y: []float64{1, 10, 1e3, 1e5, inf}, Dash: Dashed}))
	twoAxes.Y2 = Axis{Label: `$\tau$ ($\mu$s)`, Log: true}
	return Figure{Height: 60, Panels: []Panel{twoAxes, Plot(`$\mathcal{O}(N \ln N)$, $\mathbb{E}[\vec{s} \cdot \tilde{h}]$`, `$\overline{q^2} \times 10^{-3}$`,
		Note{Label: `$\frac{\partial \ln Z}{\partial \beta} \approx \sqrt{\frac{2}{\pi}}\, \dot{T}$` + "\n" + `$\hat{H} = -\Gamma \sum_i \hat\sigma^x_i$, $\left| m \right| \le 1$`, Place: Center})}}
}
