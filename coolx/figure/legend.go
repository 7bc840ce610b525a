package figure

import (
	"image/color"
	"math"
	"slices"

	"github.com/coolx-project/cool/coolx/figure/internal/scale"
	"github.com/coolx-project/cool/coolx/figure/internal/scene"
	"github.com/coolx-project/cool/coolx/figure/internal/typeset"
)

const (
	swatchWidth  = 14
	swatchHeight = 6
	swatchGap    = 3
	columnGap    = 7
	legendGap    = 3 // under a legend outside the axes
)

// A key is one entry of a legend.
type key struct {
	label  string
	swatch func(s *sheet, box scene.Rect)
}

func (c *chart) addKey(label string, swatch func(*sheet, scene.Rect)) error {
	if label != "" {
		c.keys = append(c.keys, key{label, swatch})
	}
	return checkTexts(label)
}

func lineSwatch(pen scene.Pen) func(*sheet, scene.Rect) {
	return func(s *sheet, box scene.Rect) { s.Stroke(scene.Polyline(box.At(0, 0.5), box.At(1, 0.5)), pen) }
}

func blockSwatch(ink color.NRGBA) func(*sheet, scene.Rect) {
	return func(s *sheet, box scene.Rect) {
		s.outlined(Right.within(box, swatchHeight, swatchHeight).Path(), ink, scene.Pen{Color: Gray.ink(), Width: 0.3})
	}
}

// explainOffScale adds the legend entry for the mark of the point (x, y), if it is off the scale.
func (c *chart) explainOffScale(x, y float64) {
	xKind, yKind := scale.Scale{Log: c.X.Log}, scale.Scale{Log: c.Y.Log}
	value, log := y, c.Y.Log
	if yKind.Shows(y) {
		if value, log = x, c.X.Log; xKind.Shows(x) {
			return
		}
	}
	way, label := outward(xKind, yKind, x, y), "−∞"
	switch {
	case value > 0:
		label = "∞"
	case value == 0:
		label = "0"
	case log:
		label = "< 0"
	}
	if label += " (off scale)"; math.IsNaN(x) || math.IsNaN(y) {
		label = "undefined"
	}
	if !slices.ContainsFunc(c.offScaleKeys, func(k key) bool { return k.label == label }) {
		c.offScaleKeys = append(c.offScaleKeys, key{label, func(s *sheet, box scene.Rect) {
			offScaleMark(s, box.Centre(), way, Black.ink())
		}})
	}
}

// A legend is keys laid out in columns.
type legend struct {
	keys          []key
	labels        []typeset.Block
	corners       []scene.Point // the top left of each entry, from the top left of the legend
	width, height float64
}

func newLegend(s *sheet, keys []key, columns int, widest float64) legend {
	l := legend{keys: keys}
	for column := range slices.Chunk(keys, max(1, (len(keys)+columns-1)/columns)) {
		left, depth := l.width, 0.0
		if left > 0 {
			left += columnGap
		}
		for _, k := range column {
			label := s.setStyled(k.label, typeset.Style{Size: s.smallSize, Wrap: max(20, widest-swatchWidth-swatchGap)})
			l.labels, l.corners = append(l.labels, label), append(l.corners, scene.Pt(left, -depth))
			depth += max(label.Height, 1.25*s.smallSize)
			l.width, l.height = max(l.width, left+swatchWidth+swatchGap+label.Width), max(l.height, depth)
		}
	}
	return l
}

// flatLegend has as few rows as fit the width.
func flatLegend(s *sheet, keys []key, width float64) (l legend) {
	for columns := min(len(keys), 8); columns > 0; columns-- {
		if l = newLegend(s, keys, columns, width); l.width <= width {
			break
		}
	}
	return l
}

func (l legend) draw(s *sheet, box scene.Rect) {
	for i, label := range l.labels {
		corner := box.At(0, 1).Add(l.corners[i])
		entry := scene.Between(corner, corner.Add(scene.Pt(swatchWidth, -max(label.Height, 1.25*s.smallSize))))
		l.keys[i].swatch(s, scene.Around(entry.Centre(), swatchWidth, swatchHeight))
		s.writeIn(label, Right.beside(entry.Grow(swatchGap), label.Width, label.Height), Black.ink())
	}
}

// drawKeyBelow draws the legend of a picture that is at most as tall as given, and returns what is
// left of area above it.
func drawKeyBelow(s *sheet, area scene.Rect, tallest float64, keys []key) scene.Rect {
	l := flatLegend(s, keys, area.Width())
	area = Center.within(area, area.Width(), min(area.Height(), tallest+padded(padded(l.height))))
	l.draw(s, Bottom.within(area, l.width, l.height))
	area.Bottom += padded(padded(l.height))
	return area
}

// A legendSite is where a legend has found room.
type legendSite int

const (
	insideAxes legendSite = iota
	aboveAxes
	underPanels
)

func (c *chart) allKeys() []key { return slices.Concat(c.keys, c.offScaleKeys) }

// legendAbove may reach over the labels of the y axis.
func (c *chart) legendAbove(s *sheet) legend { return flatLegend(s, c.allKeys(), c.frame.Width()) }

// drawLegend draws the legend, or finds no room for it and changes its site for the next attempt.
func (c *chart) drawLegend(v *view) {
	switch {
	case len(c.allKeys()) == 0 || c.Legend == Hidden || c.legendAt == underPanels:
	case c.legendAt == aboveAxes:
		l := c.legendAbove(v.sheet)
		l.draw(v.sheet, Top.beside(c.area.Grow(legendGap), l.width, l.height).Into(c.frame))
	case c.Legend == Outside || !c.drawLegendInside(v):
		tallest := min(0.4*c.area.Height(), 5.5*v.smallSize) // which is four rows
		if c.legendAt = aboveAxes; c.cell.x != (span{0, wholePage}) && c.legendAbove(v.sheet).height > tallest {
			c.legendAt = underPanels
		}
	}
}

// drawLegendsUnder draws the legends that stand across the page, each after its panel's letter, and
// returns what is left of body above them.
func drawLegendsUnder(s *sheet, body scene.Rect, charts []*chart) scene.Rect {
	for _, c := range slices.Backward(charts) {
		if c.legendAt != underPanels {
			continue
		}
		letter, room := c.letter(s), body
		room.Left += padded(letter.Width)
		l := flatLegend(s, c.allKeys(), room.Width())
		box := BottomLeft.within(room, l.width, l.height)
		l.draw(s, box)
		s.write(letter, TopLeft, scene.Rect{Left: body.Left, Right: box.Left, Bottom: box.Bottom, Top: box.Top + (letter.Height-1.25*s.smallSize)/2})
		body.Bottom = box.Top + legendGap
	}
	return body
}

// drawLegendInside reports whether it found a place that hides no data.
func (c *chart) drawLegendInside(v *view) bool {
	keys := c.allKeys()
	inner := c.area.Grow(-edgeInset)
	for columns := 1; columns <= 3; columns++ {
		l := newLegend(v.sheet, keys, columns, inner.Width())
		if l.width > inner.Width()+1e-6 || l.height > inner.Height() {
			continue
		}
		for _, place := range append(c.Legend.candidates(), Auto.candidates()...) {
			if box := place.within(inner, l.width, l.height); v.cover(box.Grow(1.5)) == scene.Clear {
				l.draw(v.sheet, box)
				return true
			}
		}
	}
	return false
}
