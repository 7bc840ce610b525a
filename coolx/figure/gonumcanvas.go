package figure

import (
	"errors"
	"image"
	"image/color"
	"math"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"

	"github.com/coolx-project/cool/coolx/figure/internal/scene"
	"github.com/coolx-project/cool/coolx/figure/internal/typeset"
)

// A gonumCanvas is a vg.Canvas that draws on a sheet.
type gonumCanvas struct {
	sheet *sheet
	gonumState
	saved []gonumState
}

// gonumState is what Push saves: the pen, and where the origin and the two unit vectors lie on the page.
type gonumState struct {
	pen               scene.Pen
	origin, right, up scene.Point
}

func newGonumCanvas(s *sheet) *gonumCanvas {
	pen := scene.Pen{Color: Black.ink(), Width: lineWidth}
	return &gonumCanvas{sheet: s, gonumState: gonumState{pen: pen, right: scene.Pt(1, 0), up: scene.Pt(0, 1)}}
}

func (c *gonumCanvas) over(area scene.Rect) draw.Canvas {
	return draw.Canvas{Canvas: c, Rectangle: vg.Rectangle{
		Min: vg.Point{X: vg.Length(area.Left), Y: vg.Length(area.Bottom)},
		Max: vg.Point{X: vg.Length(area.Right), Y: vg.Length(area.Top)},
	}}
}

func fromVG(p vg.Point) scene.Point { return scene.Pt(p.X.Points(), p.Y.Points()) }

func (c *gonumCanvas) direction(p scene.Point) scene.Point {
	return c.right.Scale(p.X).Add(c.up.Scale(p.Y))
}

func (c *gonumCanvas) onPage(p scene.Point) scene.Point {
	p = c.origin.Add(c.direction(p))
	if math.IsNaN(0 * p.Length()) {
		c.sheet.fail(errors.New("gonum/plot drew a point that is not finite"))
	}
	return p
}

func (c *gonumCanvas) Push() { c.saved = append(c.saved, c.gonumState) }

func (c *gonumCanvas) Pop() {
	last := len(c.saved) - 1
	c.gonumState = c.saved[last]
	c.saved = c.saved[:last]
}

func (c *gonumCanvas) Translate(by vg.Point) { c.origin = c.onPage(fromVG(by)) }

func (c *gonumCanvas) Scale(x, y float64) { c.right, c.up = c.right.Scale(x), c.up.Scale(y) }

func (c *gonumCanvas) Rotate(angle float64) {
	c.right, c.up = c.direction(scene.Pt(1, 0).Rotate(angle)), c.direction(scene.Pt(0, 1).Rotate(angle))
}

func (c *gonumCanvas) SetLineWidth(width vg.Length) { c.pen.Width = width.Points() }

func (c *gonumCanvas) SetLineDash(pattern []vg.Length, _ vg.Length) { c.pen.Dashes = Floats(pattern) }

func (c *gonumCanvas) SetColor(ink color.Color) {
	if ink == nil {
		ink = color.Black
	}
	c.pen.Color = color.NRGBAModel.Convert(ink).(color.NRGBA)
}

func (c *gonumCanvas) Fill(path vg.Path) { c.sheet.Fill(c.convert(path), c.pen.Color) }

func (c *gonumCanvas) Stroke(path vg.Path) {
	if c.pen.Width > 0 {
		c.sheet.Stroke(c.convert(path), c.pen)
	}
}

// FillString gets the text of plotters that have their own handler, such as plotter.Labels. They have
// aligned it in their own font, so ours is centred on where theirs would stand.
func (c *gonumCanvas) FillString(face font.Face, at vg.Point, label string) {
	size := min(face.Font.Size.Points(), c.sheet.smallSize)
	block := c.sheet.set(label, size, 0)
	shift := scene.Pt((face.Width(label).Points()-block.Width)/2, 0)
	if len(block.Spans) > 0 {
		shift.Y = -block.Spans[0].At.Y
	}
	c.write(block.Moved(0, shift), 0, at)
}

// write turns a text about its origin, and puts that at a point.
func (c *gonumCanvas) write(block typeset.Block, angle float64, at vg.Point) {
	c.sheet.writeInPlace(block.Moved(angle+math.Atan2(c.right.Y, c.right.X), c.onPage(fromVG(at))), c.pen.Color)
}

func (c *gonumCanvas) DrawImage(box vg.Rectangle, img image.Image) {
	if c.right.X <= 0 || c.right.Y != 0 || c.up.X != 0 || c.up.Y <= 0 {
		c.sheet.fail(errors.New("an image of a gonum/plot plot cannot be turned or mirrored"))
		return
	}
	area := scene.Between(c.onPage(fromVG(box.Min)), c.onPage(fromVG(box.Max)))
	if page := (scene.Rect{Right: c.sheet.Width, Top: c.sheet.Height}); page.Union(area) != page {
		c.sheet.fail(errors.New("an image of a gonum/plot plot leaves the page: widen the ranges of its axes"))
		return
	}
	c.sheet.Paint(scene.Raster{Area: area, Image: img})
}

func (c *gonumCanvas) convert(path vg.Path) scene.Path {
	var converted scene.Path
	var start, pen scene.Point
	add := func(segment scene.Segment) {
		if len(converted) == 0 {
			segment.Op = scene.Move
		}
		if segment.Op == scene.Move {
			start = segment.To
		}
		converted = append(converted, segment)
		pen = segment.To
	}
	for _, part := range path {
		switch to := fromVG(part.Pos); part.Type {
		case vg.MoveComp:
			add(scene.Segment{Op: scene.Move, To: to})
		case vg.LineComp:
			add(scene.Segment{Op: scene.Line, To: to})
		case vg.CloseComp:
			add(scene.Segment{Op: scene.Close, To: start})
		case vg.ArcComp:
			for _, segment := range scene.Arc(to, part.Radius.Points(), part.Start, part.Angle) {
				add(segment)
			}
		case vg.CurveComp:
			if len(part.Control) == 1 {
				add(scene.Quadratic(pen, fromVG(part.Control[0]), to))
			} else {
				add(scene.Segment{Op: scene.Curve, Controls: [2]scene.Point{fromVG(part.Control[0]), fromVG(part.Control[1])}, To: to})
			}
		}
	}
	return converted.Map(c.onPage)
}
