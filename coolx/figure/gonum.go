package figure

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"github.com/coolx-project/cool/coolx/figure/internal/scene"
)

// FromPlot returns a panel that shows a plot of gonum/plot as it is now. Its texts take this package's
// markup, and the fonts and sizes of the figure; its data area lines up with those of other panels.
// Its legend moves if it would hide data. The plot itself is not changed. The exported CSV has the
// numbers of gonum's own plotters, and of any other that is a plotter.XYer.
func FromPlot(p *plot.Plot) Panel {
	if p == nil {
		return Panel{Picture: gonumPlot{}}
	}
	untitled := *p
	untitled.Title.Text = ""
	corner := map[[2]bool]Place{{true, true}: TopLeft, {true, false}: TopRight, {false, true}: BottomLeft, {false, false}: BottomRight}
	return Panel{Title: p.Title.Text, Picture: gonumPlot{&untitled}, Legend: corner[[2]bool{p.Legend.Top, p.Legend.Left}]}
}

type gonumPlot struct{ plot *plot.Plot }

func (g gonumPlot) register(c *chart, _ string) error {
	if g.plot == nil {
		return errors.New("the plot is nil")
	}
	x, y := g.plot.X, g.plot.Y
	if slices.ContainsFunc([]float64{x.Min, x.Max, y.Min, y.Max}, math.IsNaN) {
		return errors.New("the range of an axis is NaN")
	}
	c.record("x axis", x.Label.Text, nil)
	c.record("y axis", y.Label.Text, nil)
	var scratch sheet
	g.recordNumbers(c, &scratch)
	return cmp.Or(checkTexts(x.Label.Text, y.Label.Text), scratch.err)
}

func (g gonumPlot) draw(s *sheet, area scene.Rect) {
	defer s.failOnPanic()
	canvas := newGonumCanvas(s)
	g.restyled(canvas).Draw(canvas.over(area))
}

// margins is the room that the axes take around a data area.
func (g gonumPlot) margins(s *sheet, area scene.Rect) margins {
	defer s.failOnPanic()
	const ample = 100 // so that the axes fit beside a small area
	canvas := newGonumCanvas(s)
	whole := canvas.over(area.Grow(ample))
	data := g.restyled(canvas).DataCanvas(whole)
	return margins{
		left: float64(data.Min.X - whole.Min.X), right: float64(whole.Max.X - data.Max.X),
		bottom: float64(data.Min.Y - whole.Min.Y), top: float64(whole.Max.Y - data.Max.Y),
	}
}

// failOnPanic is deferred around gonum/plot, which panics at faulty data such as a 0 on a log axis.
func (s *sheet) failOnPanic() {
	if cause := recover(); cause != nil {
		s.fail(fmt.Errorf("gonum/plot cannot draw it: %v", cause))
	}
}

// restyled returns a copy of the plot whose text the canvas sets.
func (g gonumPlot) restyled(canvas *gonumCanvas) *plot.Plot {
	p := *g.plot
	restyle := func(style *text.Style, size float64) {
		style.Handler = gonumText{canvas}
		style.Font.Size = vg.Length(size)
	}
	p.BackgroundColor = nil
	restyle(&p.Legend.TextStyle, canvas.sheet.smallSize)
	for _, axis := range []*plot.Axis{&p.X, &p.Y} {
		restyle(&axis.Label.TextStyle, canvas.sheet.labelSize)
		restyle(&axis.Tick.Label, canvas.sheet.smallSize)
		axis.Label.Padding = max(axis.Label.Padding, gap)
		axis.Tick.Length = min(axis.Tick.Length, tickLength)
		axis.Tick.Marker = withMinusSigns(axis.Tick.Marker)
	}
	return &p
}

func withMinusSigns(ticker plot.Ticker) plot.Ticker {
	return plot.TickerFunc(func(low, high float64) []plot.Tick {
		ticks := slices.Clone(ticker.Ticks(low, high))
		for i, t := range ticks {
			if _, err := strconv.ParseFloat(t.Label, 64); err == nil {
				ticks[i].Label = strings.ReplaceAll(t.Label, "-", "−")
			}
		}
		return ticks
	})
}
