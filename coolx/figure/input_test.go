package figure

import (
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/coolx-project/cool/coolx/figure/internal/scene"
	"github.com/coolx-project/cool/coolx/ising"
)

func TestBadInputIsNamed(t *testing.T) {
	two, three := []float64{1, 2}, []float64{1, 2, 3}
	second := func(p Panel) Figure { return Figure{Panels: []Panel{{}, p}} }
	layer := func(l Layer) Figure { return second(Plot("", "", l)) }
	picture := func(p Picture) Figure { return second(Panel{Picture: p}) }
	pair, wsc := make([]Panel, 2), ising.WeakStrongClusters().Model
	for want, f := range map[string]Figure{
		`panel b: layer 1, Line "agent": X has 2 values and Y has 3`: layer(Line{Label: "agent", X: two, Y: three}),
		`Bars: in Series[0] "RL": it has 2 values for 1 categories`:  layer(Bars{Categories: []string{"a"}, Series: []Series{{Label: "RL", Y: two}}}),

		"no panels":                      {},
		"3 letters for 2 panels":         {Layout: "abc", Panels: pair},
		"a does not cover a rectangle":   {Layout: "ab/aa", Panels: pair},
		"b does not cover a rectangle":   {Layout: "bab", Panels: pair},
		"'β' is not a letter":            {Layout: "aβ", Panels: pair},
		"Rows has 2 sizes":               {Rows: two, Panels: pair},
		"Columns has 3 sizes":            {Columns: three, Panels: pair},
		"positive and moderate":          {Columns: []float64{1, nan}, Panels: pair},
		"Width is -1":                    {Width: -1, Panels: pair},
		"leave no room to draw":          {Height: 13, Panels: []Panel{Plot("", "", Map{Grid: Grid{Bins{0, 1, 2}, Bins{0, 1, 2}, [][]float64{{-inf, 1}, {2, inf}}}})}},
		"no room":                        {Height: 8, Panels: pair},
		"ShareY: 'z'":                    {ShareY: "az", Panels: pair},
		`footnote: text "$5"`:            {Footnote: "$5", Panels: pair},
		"panel b: y axis: the range -1":  second(Panel{Y: Axis{Log: true, Min: -1, Max: 1}}),
		"does not rise":                  second(Panel{X: Axis{Min: 2, Max: 1}}),
		"1 TickLabels for 2 Ticks":       second(Panel{X: Axis{Ticks: two, TickLabels: []string{"a"}}}),
		"cannot show U+4E2D":             second(Panel{Title: "中"}),
		"Place of 99":                    second(Panel{Legend: 99}),
		"both Layers and a Picture":      second(Panel{Picture: Spins{}, Layers: []Layer{Line{}}}),
		"layer 1 is nil":                 layer((*Line)(nil)),
		"both Low and High":              layer(Line{Y: two, Low: two}),
		"Low[0] is above High[0]":        layer(Band{Low: two, High: []float64{0, 3}}),
		"no Y":                           layer(Points{Low: two, High: two}),
		"only one of":                    layer(Line{Y: two, P: rates(5, 1, 2)}),
		"6 successes in 5 trials":        layer(Line{N99: rates(5, 6)}),
		"Traces: in Y[1]: X has 2":       layer(Traces{X: two, Y: [][]float64{two, three}}),
		`"red" is not of the form`:       layer(HLine{Color: "red"}),
		"no Dash 9":                      layer(Line{Dash: 9}),
		"(NaN, 0) has no place":          layer(Text{X: nan}),
		"Values[0] has 3 values for 2":   layer(Map{Grid: Grid{Bins{0, 1, 2}, Bins{0, 0, 1}, [][]float64{three}}}),
		"x bins cannot be 0 cells":       layer(Map{}),
		"Inset: the Picture is nil":      layer(Inset{}),
		"3 spins make no square":         picture(Spins{State: []int8{1, 1, 1}}),
		"Replicas: in States[1]":         picture(Replicas{States: []ising.State{{1, 1}, {1}}}),
		"no Model":                       picture(Graph{}),
		"9 Positions for 16 spins":       picture(Graph{Model: wsc, Nodes: TorusNodes(3)}),
		"Pictures[0]: Spins":             picture(Gallery{Pictures: []Picture{Spins{}}}),
		`arrow from "a" to "b": no box`:  picture(Diagram{Boxes: []Box{{Label: "a"}}, Arrows: []Arrow{{From: "a", To: "b"}}}),
		`box "b": another box in its`:    picture(Diagram{Boxes: []Box{{Label: "a"}, {Label: "b"}}}),
		"panel b: the picture does not ": picture(Diagram{Boxes: []Box{{Label: strings.Repeat("wide", 50)}}}),
	} {
		if _, err := f.PNG(20); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want one with %q", err, want)
		}
	}
	for _, dpi := range []int{0, math.MaxInt} {
		if _, err := (Panel{}).PNG(dpi); err == nil {
			t.Errorf("%d dpi gave no error", dpi)
		}
	}
}

// Whatever the numbers, the figure is drawn, and every shape is on the page.
func TestAnyNumbersStayOnThePage(t *testing.T) {
	value := rapid.OneOf(rapid.Float64(), rapid.Float64Range(-3, 3),
		rapid.SampledFrom([]float64{0, 1, inf, -inf, nan, math.MaxFloat64, -math.MaxFloat64, math.SmallestNonzeroFloat64}))
	property := func(t *rapid.T) {
		n := rapid.IntRange(1, 4).Draw(t, "n")
		values := func(name string) []float64 { return rapid.SliceOfN(value, n, n).Draw(t, name) }
		s := Series{X: values("x"), Y: values("y"), Low: values("low"), High: values("high")}
		for i := range n {
			s.Low[i], s.High[i] = min(s.Low[i], s.High[i]), max(s.Low[i], s.High[i])
		}
		axis := func() Axis {
			return rapid.SampledFrom([]Axis{{}, {Log: true}, {Min: 1, Max: 2}, {Min: 1}, {Max: 2, Log: true}}).Draw(t, "axis")
		}
		layer := rapid.SampledFrom([]Layer{Line(s), Points(s), HLine{Y: s.Y[0]}, VLine{X: s.X[0]},
			Map{Grid: Grid{Bins{1, 2, 2}, Bins{1, 2, 2}, [][]float64{{s.Y[0], s.X[0]}, {s.Low[0], s.High[0]}}}, Colors: ColorMap(n % 2), Log: n > 2},
		}).Draw(t, "layer")
		page, _, err := Figure{Width: 120, Panels: []Panel{{X: axis(), Y: axis(), Layers: []Layer{layer}}}}.compose()
		if err != nil {
			t.Fatal(err)
		}
		paper := scene.Rect{Right: page.Width, Top: page.Height}
		for _, shape := range page.Shapes {
			if box := shape.Path.Bounds(); paper.Union(box) != paper {
				t.Fatalf("a shape %q at %v leaves the page", shape.Text, box)
			}
		}
	}
	rapid.Check(t, property)
}
