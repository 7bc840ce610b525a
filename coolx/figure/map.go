package figure

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"math"

	"github.com/coolx-project/cool/coolx/figure/internal/scale"
	"github.com/coolx-project/cool/coolx/figure/internal/scene"
)

// A Map colours the cells of a grid, and adds a colour bar. To enlarge a region, give the panel's
// axes a Min and a Max: the colours then span the cells in view.
type Map struct {
	// Label names the quantity on the colour bar.
	Label  string
	Grid   Grid
	Colors ColorMap
	// Min, Max and Log set the colour scale, as they do an [Axis]. A finite value beyond it takes
	// the last colour, and that end of the bar becomes a point. −∞ and +∞ have colours of their own.
	Min, Max float64
	Log      bool
}

func (m Map) addTo(c *chart) error {
	axis := Axis{Label: m.Label, Min: m.Min, Max: m.Max, Log: m.Log}
	switch err := cmp.Or(m.Grid.check(), axis.check()); {
	case err != nil:
		return err
	case c.colorBar != nil:
		return errors.New("the panel has a Map already")
	case m.Colors != Sequential && m.Colors != Diverging:
		return fmt.Errorf("there is no ColorMap %d", m.Colors)
	}
	g := m.Grid
	g.X.addTo(&c.xExtent)
	g.Y.addTo(&c.yExtent)
	bar := m.newColorBar(axis, c.X, c.Y)
	c.colorBar = bar
	c.paint(mapDepth, func(v *view) {
		v.Paint(scene.Raster{
			Area: v.area, Palette: bar.palette,
			Column: func(f float64) int { return g.X.index(v.x.Value(f)) },
			Row:    func(f float64) int { return g.Y.index(v.y.Value(f)) },
			Cell:   func(column, row int) uint8 { return bar.index(g.Values[row][column]) },
		})
	})
	c.record("map", m.Label, func(yield func(row) bool) {
		for p, value := range g.inView(c.X, c.Y) {
			if !yield(row{x: number(p.X), y: number(p.Y), value: number(value)}) {
				return
			}
		}
	})
	return nil
}

// addTo makes room for the bins. Fine ones get a margin, or the frame would hide the outermost, where
// the ground states are.
func (b Bins) addTo(extent *scale.Extent) {
	margin := 0.5
	if b.N > 64 {
		margin += 0.03 * float64(b.N)
	}
	extent.AddEdge(b.position(-margin), b.First, b.position(float64(b.N-1)+margin))
}

// inView yields the centres and values of the filled cells that reach into the range of the axes.
func (g Grid) inView(xAxis, yAxis Axis) func(yield func(Point, float64) bool) {
	outside := func(a Axis, b Bins, i int) bool {
		low, high := a.limits()
		return b.position(float64(i)+0.5) <= low || b.position(float64(i)-0.5) >= high
	}
	return func(yield func(Point, float64) bool) {
		for row, values := range g.Values {
			for column, value := range values {
				if math.IsNaN(value) || outside(xAxis, g.X, column) || outside(yAxis, g.Y, row) {
					continue
				}
				if !yield(Point{g.X.centre(column), g.Y.centre(row)}, value) {
					return
				}
			}
		}
	}
}

// Lengths in points.
const (
	barGap   = 5
	barWidth = 6
	// swatchRoom holds the colour of an infinity, and parts its label from the bar's last one.
	swatchRoom = barWidth + 6
)

type colorBar struct {
	axis    Axis
	scale   scale.Scale
	palette color.Palette
	// under and over are set if a finite value lies beyond that end.
	under, over bool
	// These are set if a cell holds that infinity.
	minusInfinity, plusInfinity bool
}

func (m Map) newColorBar(axis, xAxis, yAxis Axis) *colorBar {
	extent := scale.Extent{Log: m.Log}
	for _, value := range m.Grid.inView(xAxis, yAxis) {
		if extent.AddEdge(value); m.Colors == Diverging && !m.Log {
			extent.AddEdge(-value)
		}
	}
	bar := &colorBar{axis: axis, scale: extent.Scale(axis.limits()), palette: m.Colors.rasterPalette()}
	bar.axis.Min, bar.axis.Max = bar.scale.Min, bar.scale.Max
	for _, value := range m.Grid.inView(xAxis, yAxis) {
		switch fraction := bar.scale.Fraction(value); {
		case math.IsInf(value, -1):
			bar.minusInfinity = true
		case math.IsInf(value, 1):
			bar.plusInfinity = true
		case fraction < -1e-9:
			bar.under = true
		case fraction > 1+1e-9:
			bar.over = true
		}
	}
	return bar
}

// index returns the place of a value's colour in the palette.
func (b *colorBar) index(value float64) uint8 {
	switch {
	case math.IsInf(value, -1):
		return minusInfinityIndex
	case math.IsInf(value, 1):
		return plusInfinityIndex
	}
	return shadeIndex(b.scale.Fraction(value))
}

// A swatch shows the colour of an infinity, beyond an end of the bar.
type swatch struct {
	label  string
	index  uint8
	height float64 // of its centre
}

func (b *colorBar) swatches(area scene.Rect) (swatches []swatch) {
	if b.minusInfinity {
		swatches = append(swatches, swatch{"−∞", minusInfinityIndex, area.Bottom + barWidth/2})
	}
	if b.plusInfinity {
		swatches = append(swatches, swatch{"∞", plusInfinityIndex, area.Top - barWidth/2})
	}
	return swatches
}

// body is the bar without its pointed ends and swatches.
func (b *colorBar) body(area scene.Rect) scene.Rect {
	body := scene.Rect{Left: area.Right + barGap, Right: area.Right + barGap + barWidth, Bottom: area.Bottom, Top: area.Top}
	if b.under {
		body.Bottom += barWidth
	}
	if b.over {
		body.Top -= barWidth
	}
	if b.minusInfinity {
		body.Bottom += swatchRoom
	}
	if b.plusInfinity {
		body.Top -= swatchRoom
	}
	return body
}

func (b *colorBar) ruler(s *sheet, area scene.Rect) ruler {
	body := b.body(area)
	r := b.axis.fit(s, scale.Extent{Log: b.scale.Log, Fractional: true}, body.Height(), true)
	for _, swatch := range b.swatches(area) {
		r.ticks = append(r.ticks, tick{swatch.height - body.Bottom, true, s.set(swatch.label, s.smallSize, 0)})
	}
	return r
}

func (b *colorBar) draw(s *sheet, area scene.Rect) {
	body := b.body(area)
	s.Paint(scene.Raster{
		Area: body, Palette: b.palette,
		Column: func(float64) int { return 0 },
		Row:    func(f float64) int { return int(shadeIndex(f)) },
		Cell:   func(_, row int) uint8 { return uint8(row) },
	})
	if b.under {
		s.outlined(scene.Polygon(body.At(0, 0), scene.Pt(body.Centre().X, body.Bottom-barWidth), body.At(1, 0)), b.palette[1].(color.NRGBA), thinPen)
	}
	if b.over {
		s.outlined(scene.Polygon(body.At(0, 1), scene.Pt(body.Centre().X, body.Top+barWidth), body.At(1, 1)), b.palette[shades].(color.NRGBA), thinPen)
	}
	for _, swatch := range b.swatches(area) {
		box := scene.Around(scene.Pt(body.Centre().X, swatch.height), barWidth, barWidth)
		s.outlined(box.Path(), b.palette[swatch.index].(color.NRGBA), thinPen)
	}
	s.Stroke(body.Path(), thinPen)
	b.ruler(s, area).draw(s, body, Right)
}
