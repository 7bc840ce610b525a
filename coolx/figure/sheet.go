package figure

import (
	"cmp"
	"image/color"
	"math"

	"github.com/coolx-project/cool/coolx/figure/internal/scene"
	"github.com/coolx-project/cool/coolx/figure/internal/typeset"
)

// Literal returns markup that shows a text as it is: use it for file names and other outside text.
// A character that the fonts lack appears as its code, such as [U+4E2D].
func Literal(text string) string { return typeset.Literal(text) }

// A sheet is a scene being drawn. It keeps the first error, so that drawing code need not stop.
type sheet struct {
	scene.Scene
	rules
	err error
}

func (s *sheet) fail(err error) { s.err = cmp.Or(s.err, err) }

// set lays out centred text, no wider than wrap unless that is 0.
func (s *sheet) set(text string, size, wrap float64) typeset.Block {
	return s.setStyled(text, typeset.Style{Size: size, Wrap: wrap, Align: 0.5})
}

func (s *sheet) setStyled(text string, style typeset.Style) typeset.Block {
	if style.Wrap < 0 {
		style.Wrap = 1
	}
	style.Smallest = s.smallestSize
	block, err := typeset.Set(text, style)
	s.fail(err)
	return block
}

// write draws text at a place in area.
func (s *sheet) write(b typeset.Block, place Place, area scene.Rect) {
	s.writeIn(b, place.within(area, b.Width, b.Height), Black.ink())
}

// writeIn draws text in a box of its own size.
func (s *sheet) writeIn(b typeset.Block, box scene.Rect, ink color.NRGBA) {
	s.writeInPlace(b.Moved(0, box.At(0, 0)), ink)
}

// writeInPlace draws text that has been moved to where it belongs.
func (s *sheet) writeInPlace(b typeset.Block, ink color.NRGBA) {
	if len(b.Outline) > 0 {
		s.Shapes = append(s.Shapes, scene.Shape{Path: b.Outline, Pen: scene.Pen{Color: ink}, Text: b.Text, Spans: b.Spans})
	}
	s.Fill(b.Drawn, ink)
}

// upright turns text to read from the bottom up.
func upright(b typeset.Block) typeset.Block {
	turned := b.Moved(math.Pi/2, scene.Pt(b.Height, 0))
	turned.Width, turned.Height = b.Height, b.Width
	return turned
}

func (s *sheet) outlined(path scene.Path, fill color.NRGBA, pen scene.Pen) {
	s.Fill(path, fill)
	s.Stroke(path, pen)
}

// arrow draws a polyline with a head at its last point.
func (s *sheet) arrow(pen scene.Pen, points ...scene.Point) {
	const head = 4
	last := len(points) - 1
	tip, along := points[last], points[last].Sub(points[last-1])
	if along.Length() == 0 {
		return
	}
	along = along.Scale(head / along.Length())
	base, side := tip.Sub(along), along.Turn().Scale(0.38)
	s.Stroke(scene.Polyline(append(points[:last:last], base.Add(along.Scale(0.1)))...), pen)
	s.Fill(scene.Polygon(tip, base.Add(side), base.Sub(side)), pen.Color)
}

// padded is a length with a gap beside it, or nothing for an absent text.
func padded(length float64) float64 {
	if length == 0 {
		return 0
	}
	return length + gap
}

func checkTexts(texts ...string) error {
	var s sheet
	for _, text := range texts {
		s.set(text, 1, 0)
	}
	return s.err
}
