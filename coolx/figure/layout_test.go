package figure

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/plot/plotter"

	"github.com/coolx-project/cool/coolx/figure/internal/scene"
)

func (s *sheet) texts() (texts []scene.Shape) {
	for _, shape := range s.Shapes {
		if shape.Text != "" {
			texts = append(texts, shape)
		}
	}
	return texts
}

func (s *sheet) find(text string) (boxes []scene.Rect) {
	for _, shape := range s.texts() {
		if shape.Text == text {
			boxes = append(boxes, shape.Path.Bounds())
		}
	}
	return boxes
}

// With -artifacts the PDFs are kept, to be looked at.
func TestSamplesHaveNoClippedOrOverlappingText(t *testing.T) {
	for name, f := range samples() {
		page, _ := compose(t, f)
		paper, texts := scene.Rect{Right: page.Width, Top: page.Height}, page.texts()
		for i, a := range texts {
			box := a.Path.Bounds()
			if paper.Union(box) != paper {
				t.Errorf("%s: %q leaves the page", name, a.Text)
			}
			for _, b := range texts[:i] {
				if box.Overlaps(b.Path.Bounds()) {
					t.Errorf("%s: %q overlaps %q", name, a.Text, b.Text)
				}
			}
		}
		if err := os.WriteFile(filepath.Join(t.ArtifactDir(), name+".pdf"), must(page.PDF()), 0o666); err != nil {
			t.Fatal(err)
		}
	}
}

func TestPlotAreasAlignAndKeepTheirRatios(t *testing.T) {
	plain, wide := Plot("", ""), Plot("two\nlines", "label", Line{Y: []float64{-12345.5, 0}})
	_, charts := compose(t, Figure{Layout: "abb/cde", Columns: []float64{1, 2, 1}, Rows: []float64{3, 2},
		Panels: []Panel{plain, wide, wide, plain, plain}})
	a, b, c, d, e := charts[0].area, charts[1].area, charts[2].area, charts[3].area, charts[4].area
	for name, pair := range map[string][2]float64{
		"left of a, c": {a.Left, c.Left}, "left of b, d": {b.Left, d.Left}, "right of b, e": {b.Right, e.Right},
		"bottom of a, b": {a.Bottom, b.Bottom}, "bottom of c, e": {c.Bottom, e.Bottom},
		"width of d, c": {d.Width(), 2 * c.Width()}, "width of c, e": {c.Width(), e.Width()}, "height of a, c": {a.Height(), 1.5 * c.Height()},
	} {
		if math.Abs(pair[0]-pair[1]) > 0.01 {
			t.Errorf("%s: %v", name, pair)
		}
	}
}

func TestShareY(t *testing.T) {
	page, charts := compose(t, Figure{ShareY: "ab", Panels: []Panel{
		Plot("", "y", Line{Y: []float64{0, 10}}), Plot("", "y", Line{Y: []float64{50, 100}})}})
	for _, c := range charts {
		if _, y := c.rulers(page); y.Min != -5 || math.Abs(y.Max-105) > 1e-9 {
			t.Errorf("panel %c runs from %g to %g", c.cell.letter, y.Min, y.Max)
		}
	}
	if len(page.find("y")) != 1 || len(page.find("100")) != 1 {
		t.Error("the y labels do not stand exactly once")
	}
}

func TestLegendAvoidsTheData(t *testing.T) {
	legend := func(layers ...Layer) (label, area scene.Rect) {
		page, charts := compose(t, lone(Plot("", "", layers...)))
		return page.find("key")[0], charts[0].area
	}
	label, area := legend(Line{Label: "key", X: []float64{0, 1, 1}, Y: []float64{1, 1, 0}})
	if label.Right > area.Centre().X || label.Top > area.Centre().Y || label.Bottom < area.Bottom {
		t.Errorf("with data along the top and right, the legend is at %v of %v", label, area)
	}
	if label, area = legend(Line{Label: "key", Y: slices.Repeat([]float64{0, 1}, 40)}); label.Bottom < area.Top {
		t.Errorf("with data everywhere, the legend is at %v of %v", label, area)
	}
}

func TestLegendKeepsItsPlaceOnlyWhereItHidesNothing(t *testing.T) {
	rising := plotter.XYs{{X: 0, Y: 0}, {X: 1, Y: 1}}
	for _, place := range []Place{BottomRight, TopRight} {
		line := must(plotter.NewLine(rising))
		p := plotOf(line)
		p.Legend.Add("key", line)
		p.Legend.Top = place == TopRight
		for _, panel := range []Panel{{Legend: place, Layers: []Layer{Line{Label: "key", Y: []float64{0, 1}}}}, FromPlot(p)} {
			page, charts := compose(t, lone(panel))
			label, centre := page.find("key")[0].Centre(), charts[0].area.Centre()
			if stays := label.X > centre.X; stays != (place == BottomRight) || stays == (label.Y > centre.Y) {
				t.Errorf("asked for place %d beside a rising line, the legend is at %v", place, label.Sub(centre))
			}
		}
	}
}

func TestTallLegendOfANarrowPanelGoesUnderThePanels(t *testing.T) {
	crowded := Panel{Title: "crowded"}
	for _, label := range strings.Fields("first second third fourth fifth sixth") {
		crowded.Layers = append(crowded.Layers, Line{Label: label + " series", Y: slices.Repeat([]float64{0, 1}, 20)})
	}
	page, charts := compose(t, Figure{Width: SingleColumn, Panels: []Panel{{}, crowded, {}}})
	first, last := page.find("first series")[0], page.find("sixth series")[0]
	if first.Top > charts[1].frame.Bottom || last.Bottom < 0 || last.Right > page.Width || len(page.find("(b)")) != 2 {
		t.Errorf("the legend runs from %v to %v, and the panel is %v", first, last, charts[1].frame)
	}
}

func TestNarrowPageKeepsEveryName(t *testing.T) {
	names := []string{"one\nname", "second\nname", "third\nname", "fourth\nname"}
	bars := Plot("", "", Bars{Categories: names, Series: []Series{{Y: []float64{1, 2, 3, 4}}}})
	diagram := Diagram{Boxes: []Box{{Label: "a long label of a box"}, {Label: "and the label of another", Column: 1}}}
	page, _ := compose(t, Figure{Width: 30, Height: 70, Layout: "a/b", Panels: []Panel{bars, {Picture: diagram}}})
	for _, name := range names {
		if len(page.find(name))+len(page.find(strings.ReplaceAll(name, "\n", " "))) != 1 {
			t.Errorf("%q is missing", name)
		}
	}
}

func TestMarksOffTheScaleStayApart(t *testing.T) {
	panel := Panel{Y: Axis{Log: true}, Legend: Hidden}
	for range 3 {
		panel.Layers = append(panel.Layers, Points{X: []float64{0, 99, 99.5, 100}, Y: []float64{1, 0, 0, 0}})
	}
	page, _ := compose(t, lone(panel))
	var triangles []scene.Rect
	for _, shape := range page.Shapes {
		if shape.Width == 0.7 {
			box := shape.Path.Bounds().Grow(0.35)
			if slices.ContainsFunc(triangles, box.Overlaps) {
				t.Errorf("the triangle at %v touches another", box)
			}
			triangles = append(triangles, box)
		}
	}
	if len(triangles) < 3 {
		t.Errorf("three series have %d marks", len(triangles))
	}
}

func TestSecondAxisHasItsOwnScale(t *testing.T) {
	panel := Plot("", "left", Points{Y: []float64{1}}, OnY2(Points{Label: "time", Y: []float64{1000}}))
	panel.Y.Max, panel.Y2 = 4, Axis{Label: "right", Log: true, Min: 1, Max: 1e4}
	panel.Y.Min, panel.Legend = -8, Hidden
	page, charts := compose(t, lone(panel))
	area, marks := charts[0].area, 0
	for _, shape := range page.Shapes {
		if shape.Text == "" && shape.Color != Black.ink() {
			if marks++; math.Abs(shape.Path.Bounds().Centre().Y-area.At(0, 0.75).Y) > 0.01 {
				t.Errorf("a point of colour %v is at %v of %v", shape.Color, shape.Path.Bounds(), area)
			}
		}
		if shape.Text == "right" && (shape.Color != Vermilion.ink() || shape.Path.Bounds().Left < area.Right || shape.Path.Bounds().Right > page.Width) {
			t.Errorf("the label is %v, at %v", shape.Color, shape.Path.Bounds())
		}
	}
	if csv := string(must(encodeCSV(charts, "", nil))); marks != 2 || !strings.Contains(csv, "a,2,points on y2,time,,0,1000") || !strings.Contains(csv, "y2 axis,right") {
		t.Errorf("%d points are drawn, and the CSV is\n%s", marks, csv)
	}
	for want, faulty := range map[string]Panel{
		"nothing on it":          {Y2: Axis{Label: "right"}},
		"OnY2: layer 1, OnY2":    Plot("", "", OnY2(OnY2())),
		"no room for the axis":   Plot("", "", OnY2(), Map{Grid: Grid{Bins{0, 0, 1}, Bins{0, 0, 1}, [][]float64{{1}}}}),
		"second y axis: the ran": {Y2: Axis{Min: 2, Max: 1}},
	} {
		if _, err := faulty.PNG(20); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want one with %q", err, want)
		}
	}
}

func TestValuesOffTheScaleShowAtTheEdge(t *testing.T) {
	for _, test := range []struct {
		y    float64
		key  string
		edge float64
	}{{0, "0 (off scale)", 0}, {-1, "< 0 (off scale)", 0}, {inf, "∞ (off scale)", 1}, {nan, "undefined", 0}} {
		page, charts := compose(t, lone(Panel{X: Axis{Min: -1, Max: 1}, Y: Axis{Log: true}, Layers: []Layer{Line{Y: []float64{test.y}}}}))
		spot := scene.Around(charts[0].area.At(0.5, test.edge), 6, 10)
		marked := slices.ContainsFunc(page.Shapes, func(s scene.Shape) bool {
			return s.Color == Blue.ink() && spot.Contains(s.Path.Bounds().Centre())
		})
		if !marked || len(page.find(test.key)) != 1 {
			t.Errorf("y = %g: marked %t, with %d legend entries", test.y, marked, len(page.find(test.key)))
		}
	}
}
