package figure

import (
	"cmp"
	"fmt"
	"image/color"

	"github.com/coolx-project/cool/coolx/figure/internal/scale"
	"github.com/coolx-project/cool/coolx/figure/internal/scene"
	"github.com/coolx-project/cool/coolx/figure/internal/typeset"
)

const guideWidth = 0.7

// An HLine is a horizontal reference line, gray by default.
type HLine struct {
	Label string
	Y     float64
	Color Color
	Dash  Dash
}

func (l HLine) addTo(c *chart) error {
	c.yExtent.Add(l.Y)
	c.explainOffScale(1, l.Y)
	c.recordRows("horizontal line", l.Label, row{y: number(l.Y)})
	return c.addGuide(l.Label, l.Color, l.Dash, func(v *view, pen scene.Pen) {
		if y := v.at(1, l.Y).Y; v.y.Shows(l.Y) {
			v.line([]scene.Point{scene.Pt(v.area.Left, y), scene.Pt(v.area.Right, y)}, pen)
		} else {
			v.markOffScale(v.x.Value(0.5), l.Y, pen.Color)
		}
	})
}

// A VLine is a vertical reference line, gray by default.
type VLine struct {
	Label string
	X     float64
	Color Color
	Dash  Dash
}

func (l VLine) addTo(c *chart) error {
	c.xExtent.Add(l.X)
	c.explainOffScale(l.X, 1)
	c.recordRows("vertical line", l.Label, row{x: number(l.X)})
	return c.addGuide(l.Label, l.Color, l.Dash, func(v *view, pen scene.Pen) {
		if x := v.at(l.X, 1).X; v.x.Shows(l.X) {
			v.line([]scene.Point{scene.Pt(x, v.area.Bottom), scene.Pt(x, v.area.Top)}, pen)
		} else {
			v.markOffScale(l.X, v.y.Value(0.5), pen.Color)
		}
	})
}

func (c *chart) addGuide(label string, color Color, dash Dash, draw func(*view, scene.Pen)) error {
	pen, err := newPen(cmp.Or(color, Gray), dash, guideWidth)
	c.paint(shadeDepth, func(v *view) { draw(v, pen) })
	return cmp.Or(err, c.addKey(label, lineSwatch(pen)))
}

// A Rect outlines a region, such as one that another panel enlarges.
type Rect struct {
	// Label is written beside the rectangle.
	Label                  string
	XMin, XMax, YMin, YMax float64
	Color                  Color
	Dash                   Dash
}

func (r Rect) addTo(c *chart) error {
	pen, err := newPen(cmp.Or(r.Color, Black), r.Dash, guideWidth)
	if err := cmp.Or(err, checkTexts(r.Label), c.includePoint(r.XMin, r.YMin), c.includePoint(r.XMax, r.YMax)); err != nil {
		return err
	}
	c.recordRows("rectangle", r.Label, row{x: number(r.XMin), y: number(r.YMin)}, row{x: number(r.XMax), y: number(r.YMax)})
	box := func(v *view) scene.Rect { return scene.Between(v.at(r.XMin, r.YMin), v.at(r.XMax, r.YMax)) }
	c.paint(lineDepth, func(v *view) { v.line(append(box(v).Corners(), box(v).At(0, 0)), pen) })
	c.paint(textDepth, func(v *view) {
		if box(v).Overlaps(v.area) {
			v.label(r.Label, Auto, box(v).Grow(1.5), pen.Color)
		}
	})
	return nil
}

// includePoint makes room for the position of an annotation.
func (c *chart) includePoint(x, y float64) error {
	if !(scale.Scale{Log: c.X.Log}).Shows(x) || !(scale.Scale{Log: c.Y.Log}).Shows(y) {
		return fmt.Errorf("the point (%g, %g) has no place on the axes", x, y)
	}
	c.xExtent.Add(x)
	c.yExtent.Add(y)
	return nil
}

// Text writes a Label beside the point (X, Y).
type Text struct {
	Label string
	X, Y  float64
	// Side is where the label stands, seen from the point. Auto takes a side that hides no data.
	Side  Place
	Color Color
	// Target, if set, is a point to which an arrow runs from the label.
	Target *Point
}

func (t Text) addTo(c *chart) error {
	pen, err := newPen(cmp.Or(t.Color, Black), Solid, thinWidth)
	if err := cmp.Or(err, checkTexts(t.Label), t.Side.check(Center), c.includePoint(t.X, t.Y), c.includeTarget(t.Target)); err != nil {
		return err
	}
	c.recordRows("text", t.Label, row{x: number(t.X), y: number(t.Y)})
	c.paint(textDepth, func(v *view) {
		if p := v.at(t.X, t.Y); v.area.Contains(p) {
			v.pointAt(t.Target, v.label(t.Label, t.Side, scene.Around(p, 6, 6), pen.Color).Grow(1), pen)
		}
	})
	return nil
}

func (c *chart) includeTarget(target *Point) error {
	if target == nil {
		return nil
	}
	return c.includePoint(target.X, target.Y)
}

// pointAt draws an arrow from a box to a target that is in view.
func (v *view) pointAt(target *Point, box scene.Rect, pen scene.Pen) {
	if target == nil {
		return
	}
	if tip := v.at(target.X, target.Y); v.area.Contains(tip) && !box.Contains(tip) {
		for _, hidden := range box.ClipLine([]scene.Point{box.Centre(), tip}) {
			v.arrow(pen, hidden[len(hidden)-1], tip)
		}
	}
}

// A Note writes a Label in a corner of the plot area, or at another Place.
type Note struct {
	Label string
	Place Place
	Color Color
}

func (n Note) addTo(c *chart) error {
	ink, err := cmp.Or(n.Color, Black).parse()
	c.paint(textDepth, func(v *view) {
		inner := v.area.Grow(-edgeInset)
		text := v.set(n.Label, v.smallSize, inner.Width())
		var boxes []scene.Rect
		for _, place := range n.Place.candidates() {
			boxes = append(boxes, place.within(inner, text.Width, text.Height))
		}
		v.writeClearest(text, boxes, ink)
	})
	return cmp.Or(err, checkTexts(n.Label), n.Place.check(Center))
}

// label writes beside a thing, inside the plot area, and returns the box of the text.
func (v *view) label(label string, side Place, thing scene.Rect, ink color.NRGBA) scene.Rect {
	inner := v.area.Grow(-1.5)
	text := v.set(label, v.smallSize, inner.Width())
	sides := []Place{side}
	if side == Auto {
		sides = []Place{Top, Right, Bottom, Left, TopRight, TopLeft, BottomRight, BottomLeft}
	}
	var boxes []scene.Rect
	for _, side := range sides {
		boxes = append(boxes, side.beside(thing, text.Width, text.Height).Into(inner))
	}
	return v.writeClearest(text, boxes, ink)
}

// writeClearest writes where the text hides least, on a pale ground if it is dark and lies over data.
func (v *view) writeClearest(text typeset.Block, boxes []scene.Rect, ink color.NRGBA) scene.Rect {
	best, cover := v.clearest(boxes)
	if cover >= scene.Inked && text.Text != "" && isDark(ink) {
		v.Fill(boxes[best].Grow(0.5).Rounded(1), translucent(White.ink(), 0.8))
	}
	v.writeIn(text, boxes[best], ink)
	return boxes[best]
}

func isDark(c color.NRGBA) bool { return color.GrayModel.Convert(c).(color.Gray).Y < 180 }

// An Inset is a small picture centred on the point (X, Y), moved inside the axes if need be.
type Inset struct {
	// Label is written under the picture.
	Label   string
	Picture Picture
	X, Y    float64
	// Size is the side of its square as a fraction of the plot area's shorter side, 0.2 by default.
	Size float64
	// Target, if set, is a point to which an arrow runs from the picture.
	Target *Point
}

func (n Inset) addTo(c *chart) error {
	if err := cmp.Or(checkSize("Size", n.Size, 1), checkTexts(n.Label), c.includePoint(n.X, n.Y), c.includeTarget(n.Target)); err != nil {
		return err
	}
	c.paint(insetDepth, func(v *view) {
		if !v.area.Contains(v.at(n.X, n.Y)) {
			return
		}
		inner := v.area.Grow(-gap)
		side := cmp.Or(n.Size, 0.2) * min(inner.Width(), inner.Height())
		text := v.set(n.Label, v.smallSize, inner.Width())
		whole := scene.Around(v.at(n.X, n.Y).Sub(scene.Pt(0, text.Height/2)), max(side, text.Width), side+text.Height).Into(inner)
		v.pointAt(n.Target, whole, thinPen)
		v.writeClearest(text, []scene.Rect{Bottom.within(whole, text.Width, text.Height)}, Black.ink())
		box := Top.within(whole, side, side)
		v.Fill(box.Path(), White.ink())
		n.Picture.draw(v.sheet, box)
	})
	return c.addPicture(n.Picture, n.Label)
}
