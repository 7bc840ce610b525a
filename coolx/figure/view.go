package figure

import (
	"image/color"
	"math"
	"slices"

	"github.com/coolx-project/cool/coolx/figure/internal/scale"
	"github.com/coolx-project/cool/coolx/figure/internal/scene"
)

// edgeInset is the distance from the frame of the marks of values off the scale, and of legends.
const edgeInset = 3.5

// A view is a plot area with its scales.
type view struct {
	*sheet
	area     scene.Rect
	x, y, y2 scale.Scale
	// firstShape is where the data begin among the shapes of the sheet.
	firstShape int
	edgeMarks  []edgeMark
}

type edgeMark struct {
	at  scene.Point
	ink color.NRGBA
}

func (v *view) at(x, y float64) scene.Point { return v.area.At(v.x.Fraction(x), v.y.Fraction(y)) }

func (v *view) shows(x, y float64) bool { return v.x.Shows(x) && v.y.Shows(y) }

func (v *view) line(points []scene.Point, pen scene.Pen) {
	for _, piece := range v.area.ClipLine(points) {
		v.Stroke(scene.Polyline(piece...), pen)
	}
}

// runs splits 0 … n−1 into the stretches where ok holds.
func runs(n int, ok func(i int) bool) (stretches [][]int) {
	for i := range n {
		if !ok(i) {
			continue
		}
		if i == 0 || !ok(i-1) {
			stretches = append(stretches, nil)
		}
		stretches[len(stretches)-1] = append(stretches[len(stretches)-1], i)
	}
	return stretches
}

// direction is −1 or +1 for a value beyond that end of any range, and otherwise 0.
func direction(s scale.Scale, value float64) float64 {
	switch {
	case s.Shows(value) || math.IsNaN(value):
		return 0
	case value > 0:
		return 1
	}
	return -1
}

// outward is the way that the mark of a point off the scale points; a NaN points nowhere.
func outward(xScale, yScale scale.Scale, x, y float64) scene.Point {
	if math.IsNaN(x) || math.IsNaN(y) {
		return scene.Point{}
	}
	return scene.Pt(direction(xScale, x), direction(yScale, y))
}

// markOffScale marks a point at the edge. Where another series has its mark, it steps inward.
func (v *view) markOffScale(x, y float64, ink color.NRGBA) {
	inner, p := v.area.Grow(-edgeInset), v.at(x, y)
	var inward scene.Point
	if !v.x.Shows(x) {
		if p.X, inward.X = inner.Left, 1; x > 0 {
			p.X, inward.X = inner.Right, -1
		}
	}
	if !v.y.Shows(y) {
		if p.Y, inward.Y = inner.Bottom, 1; y > 0 {
			p.Y, inward.Y = inner.Top, -1
		}
	}
	if !v.area.Contains(p) {
		return // the user's range leaves out its other coordinate
	}
	const spacing, deepest = 4.8, 6
	for step := range deepest {
		spot := p.Add(inward.Scale(spacing * float64(step)))
		near := func(m edgeMark) bool { return m.at.Sub(spot).Length() < spacing-0.01 }
		if slices.ContainsFunc(v.edgeMarks, func(m edgeMark) bool { return m.ink == ink && near(m) }) || !v.area.Contains(spot) {
			return // marks of one series would run together, and a row of them says as much
		}
		if !slices.ContainsFunc(v.edgeMarks, near) {
			v.edgeMarks = append(v.edgeMarks, edgeMark{spot, ink})
			offScaleMark(v.sheet, spot, outward(v.x, v.y, x, y), ink)
			return
		}
	}
}

// errorBar draws the interval from low to high at the page position x, with a cap at each visible end.
func (v *view) errorBar(x, low, high float64, ink color.NRGBA) {
	if math.IsNaN(low) || math.IsNaN(high) {
		return
	}
	pen, half := scene.Pen{Color: ink, Width: errorBarWidth}, scene.Pt(1.3, 0)
	ends := []scene.Point{scene.Pt(x, v.at(1, low).Y), scene.Pt(x, v.at(1, high).Y)}
	v.line(ends, pen)
	for _, end := range ends {
		if v.area.Contains(end) {
			v.Stroke(scene.Polyline(end.Sub(half), end.Add(half)), pen)
		}
	}
}

// cover tells what a box would hide of the data drawn so far.
func (v *view) cover(box scene.Rect) int { return scene.Cover(v.Shapes[v.firstShape:], box.Grow(1)) }

// clearest returns the first of the boxes that hides least, and what it hides.
func (v *view) clearest(boxes []scene.Rect) (best, cover int) {
	cover = scene.Lettered
	for i, box := range boxes {
		if !v.area.Contains(box.At(0, 0)) || !v.area.Contains(box.At(1, 1)) {
			continue
		}
		if c := v.cover(box); c < cover {
			best, cover = i, c
		}
		if cover == scene.Clear {
			break
		}
	}
	return best, cover
}

// candidates lists the places to try for a box: the chosen one, or all those along the frame.
func (p Place) candidates() []Place {
	if p != Auto {
		return []Place{p}
	}
	return []Place{TopRight, TopLeft, BottomRight, BottomLeft, Top, Bottom, Right, Left}
}
