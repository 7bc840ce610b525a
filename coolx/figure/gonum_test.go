package figure

import (
	"image"
	"image/color"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"gonum.org/v1/plot"
	"gonum.org/v1/plot/palette"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"github.com/coolx-project/cool/coolx/figure/internal/scene"
)

func plotOf(plotters ...plot.Plotter) *plot.Plot {
	p := plot.New()
	p.Add(plotters...)
	return p
}

func histogramPlot() *plot.Plot {
	histogram := must(plotter.NewHist(plotter.Values(slices.Concat(walks(1, 9, -0.05)...)), 12))
	p := plotOf(histogram)
	p.Title.Text, p.X.Label.Text, p.Y.Label.Text = "histogram", "last $β_i$", "count $n_{99}$"
	p.Legend.Add("± $σ$", histogram)
	p.Legend.Top = true
	return p
}

func gonumSample() Figure {
	points := plotter.XYs{{X: -1, Y: 1}, {X: 0, Y: 30}, {X: 2, Y: 200}}
	labelled := plotOf(must(plotter.NewScatter(points)), must(plotter.NewLabels(plotter.XYLabels{XYs: points, Labels: []string{"$α$", "two", "three"}})))
	labelled.Y.Scale, labelled.Y.Tick.Marker = plot.LogScale{}, plot.LogTicks{Prec: -1}
	boxes := plotOf(must(plotter.NewBoxPlot(20, 0, plotter.Values(walks(1, 1, 0)[0]))), must(plotter.NewBoxPlot(20, 1, plotter.Values(walks(2, 1, 0)[0]))))
	boxes.NominalX("easy", "difficult")
	return Figure{Height: 100, Panels: []Panel{FromPlot(histogramPlot()), FromPlot(labelled), Plot("step", "$β$", Line{Y: walks(1, 1, 0)[0]}), FromPlot(boxes)}}
}

func TestGonumPlotHasOurTextAndAlignment(t *testing.T) {
	p := histogramPlot()
	page, charts := compose(t, Figure{Layout: "a/b", Height: 100, Panels: []Panel{FromPlot(p), Plot("", "wide", Line{Y: []float64{-12345, 0}})}})
	area := charts[0].area
	for _, label := range []string{"histogram", "last $β_i$", "count $n_{99}$", "± $σ$", "−1.5"} {
		if len(page.find(label)) != 1 {
			t.Fatalf("%q stands %d times", label, len(page.find(label)))
		}
	}
	x, y := page.find("last $β_i$")[0], page.find("count $n_{99}$")[0]
	if x.Top > area.Bottom || math.Abs(x.Centre().X-area.Centre().X) > 2 || y.Right > area.Left || y.Height() < y.Width() {
		t.Errorf("the labels are at %v and %v, around %v", x, y, area)
	}
	var bars []scene.Segment
	for _, shape := range page.Shapes {
		if shape.Color == (color.NRGBA{128, 128, 128, 255}) {
			bars = append(bars, shape.Path...)
		}
	}
	if got, below := scene.Path(bars).Bounds(), charts[1].area; math.Abs(got.Left-below.Left) > 0.5 || math.Abs(got.Right-below.Right) > 0.5 {
		t.Errorf("the bars span %v, and the panel below %v", got, below)
	}
	if p.Title.Text != "histogram" || p.X.Label.TextStyle.Handler != plot.DefaultTextHandler {
		t.Error("the user's plot was changed")
	}
}

// twoCells is a grid of two columns and one row.
type twoCells struct{}

func (twoCells) Dims() (columns, rows int) { return 2, 1 }
func (twoCells) X(column int) float64      { return float64(column) }
func (twoCells) Y(int) float64             { return 5 }
func (twoCells) Z(column, _ int) float64   { return float64(7 + column) }

func TestCSVHoldsTheNumbersOfGonumPlotters(t *testing.T) {
	point := plotter.XYs{{X: 1, Y: 2}}
	line, square := must(plotter.NewLine(point)), &plotter.Function{F: func(x float64) float64 { return x * x }, XMin: 1, XMax: 3, Samples: 2}
	p := plotOf(plotter.NewGrid(), line, must(plotter.NewScatter(point)), square,
		must(plotter.NewHist(plotter.Values{0, 1, 4}, 2)), must(plotter.NewBarChart(plotter.Values{3}, 5)),
		must(plotter.NewBoxPlot(5, 2, plotter.Values{1, 3})), &plotter.YErrorBars{XYs: point, YErrors: plotter.YErrors{{Low: 0.5, High: 1}}},
		plotter.NewHeatMap(twoCells{}, palette.Heat(4, 1)), must(plotter.NewLabels(plotter.XYLabels{XYs: point, Labels: []string{"=1"}})),
		plotterFunc(func(draw.Canvas) {}))
	p.Legend.Add(`$\beta$`, line)
	_, charts := compose(t, lone(FromPlot(p)))
	_, got, _ := strings.Cut(string(must(encodeCSV(charts, "", nil))), "y axis,,,,,,,\n")
	if diff := cmp.Diff(`a,1,line,β,,1,2,,,
a,2,points,,,1,2,,,
a,3,line,,,1,1,,,
a,3,line,,,3,9,,,
a,4,histogram,,,1,2,0,2,
a,4,histogram,,,3,1,2,4,
a,5,bar,,,0,3,,,
a,6,box,,quartiles,2,2,1,3,
a,6,box,,whiskers,2,,1,3,
a,6,box,,sample,2,1,,,
a,6,box,,sample,2,3,,,
a,7,y error bars,,,1,2,1.5,3,
a,8,map,,,0,5,,,7
a,8,map,,,1,5,,,8
a,9,text,,'=1,1,2,,,
`, got); diff != "" {
		t.Error(diff)
	}
}

// Every operation of a vg.Canvas must paint what gonum's own canvas paints.
func TestGonumCanvasAgreesWithVgimg(t *testing.T) {
	picture := image.NewGray(image.Rect(0, 0, 40, 40))
	for i := range len(picture.Pix) / 2 {
		picture.Pix[i] = 255
	}
	paint := func(c vg.Canvas) {
		var path vg.Path
		path.Move(vg.Point{X: 10})
		path.Arc(vg.Point{}, 10, 0, 4)
		path.QuadTo(vg.Point{X: 5, Y: -30}, vg.Point{X: 20, Y: -10})
		path.CubeTo(vg.Point{X: 40}, vg.Point{X: 30, Y: 20}, vg.Point{X: 15, Y: 5})
		path.Close()
		c.Push()
		c.Translate(vg.Point{X: 30, Y: 60})
		c.Rotate(0.5)
		c.Scale(1.2, 0.8)
		c.Fill(path)
		c.Pop()
		c.DrawImage(vg.Rectangle{Min: vg.Point{X: 5, Y: 5}, Max: vg.Point{X: 25, Y: 25}}, picture)
		c.Translate(vg.Point{X: 60, Y: 25})
		c.SetLineWidth(2)
		c.Stroke(path)
		c.Translate(vg.Point{Y: 50})
		c.SetLineWidth(0)
		c.Stroke(path)
	}
	ours, theirs := &sheet{Scene: scene.Scene{Width: 100, Height: 100}}, vgimg.NewWith(vgimg.UseWH(100, 100), vgimg.UseDPI(144))
	paint(newGonumCanvas(ours))
	paint(theirs)
	if stray := strayInk(ours.Image(144), theirs.Image()); stray > 10 || ours.err != nil {
		t.Errorf("%d pixels differ, and the error is %v", stray, ours.err)
	}
	if stray := strayInk(decodePNG(poppler(t, must(ours.PDF()), "pdftoppm", "-r", "144", "-png", "-")), theirs.Image()); stray > 10 {
		t.Errorf("%d pixels of the PDF differ", stray)
	}
}

type plotterFunc func(draw.Canvas)

func (f plotterFunc) Plot(c draw.Canvas, _ *plot.Plot) { f(c) }

func TestFaultyGonumPlotIsAnError(t *testing.T) {
	logOfZero, unclosed, notANumber := histogramPlot(), histogramPlot(), histogramPlot()
	logOfZero.Y.Scale = plot.LogScale{}
	unclosed.Legend.Add("$5")
	notANumber.X.Max = nan
	for want, p := range map[string]*plot.Plot{
		"panel a: FromPlot: the plot is nil": nil, "greater than 0 for a log scale": logOfZero, "$ is not closed": unclosed, "is NaN": notANumber,
		"gonum/plot cannot draw it": {},
		"not finite":                plotOf(plotterFunc(func(c draw.Canvas) { c.Translate(vg.Point{X: vg.Length(inf)}) })),
		"leaves the page":           plotOf(plotterFunc(func(c draw.Canvas) { c.DrawImage(vg.Rectangle{Max: vg.Point{X: 1e9, Y: 1e9}}, image.Black) })),
	} {
		if _, err := FromPlot(p).PNG(20); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want one with %q", err, want)
		}
	}
}
