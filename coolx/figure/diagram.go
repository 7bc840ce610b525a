package figure

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"

	"github.com/coolx-project/cool/coolx/figure/internal/scene"
	"github.com/coolx-project/cool/coolx/figure/internal/typeset"
)

// A Diagram is boxes joined by arrows. Boxes take the size of their text, and spread to fill the panel.
type Diagram struct {
	Boxes  []Box
	Arrows []Arrow
}

// A Box is a step of a diagram.
type Box struct {
	// Name is what arrows call the box. By default it is the Label.
	Name string
	// Label may have several lines.
	Label string
	// Column counts from the left and Row from the top. Row 0.5 lies between rows 0 and 1.
	Column int
	Row    float64
	Color  Color
	// Picture, if set, is shown above the label.
	Picture Picture
}

// An Arrow runs from one named box to another, or loops over a box if they are the same.
type Arrow struct {
	From, To string
	Label    string
	Dash     Dash
	// Via is Top or Bottom for an arrow that goes around the other boxes, and Auto for a straight one.
	Via Place
}

func (b Box) name() string { return cmp.Or(b.Name, b.Label) }

func (d Diagram) register(c *chart, _ string) error {
	if len(d.Boxes) == 0 {
		return errors.New("it has no Boxes")
	}
	named := map[string]bool{}
	for i, b := range d.Boxes {
		_, err := cmp.Or(b.Color, Gray).parse()
		switch {
		case named[b.name()]:
			err = errors.New("another box has the same name")
		case !(math.Abs(b.Row) < 1e6):
			err = fmt.Errorf("it cannot be in Row %g", b.Row)
		case slices.ContainsFunc(d.Boxes[:i], func(a Box) bool { return a.Column == b.Column && math.Abs(a.Row-b.Row) < 0.999 }):
			err = errors.New("another box in its column is less than a row away")
		case b.Picture != nil:
			err = cmp.Or(err, c.addPicture(b.Picture, b.Label))
		}
		if err := cmp.Or(err, checkTexts(b.Label)); err != nil {
			return fmt.Errorf("box %q: %w", b.name(), err)
		}
		named[b.name()] = true
	}
	for _, a := range d.Arrows {
		_, err := newPen(Black, a.Dash, 0)
		if !named[a.From] || !named[a.To] {
			err = errors.New("no box has one of these names")
		} else if a.Via != Auto && a.Via != Top && a.Via != Bottom {
			err = errors.New("only Auto, Top and Bottom can be its Via")
		}
		if err := cmp.Or(err, checkTexts(a.Label)); err != nil {
			return fmt.Errorf("arrow from %q to %q: %w", a.From, a.To, err)
		}
	}
	return nil
}

// Lengths in points.
const (
	boxPadding = 4
	boxSpacing = 11
	loopHeight = 9
)

// A plan is a diagram laid out with one size of text.
type plan struct {
	size   float64
	boxes  map[string]scene.Rect
	labels []typeset.Block
	bounds scene.Rect
}

func (d Diagram) draw(s *sheet, area scene.Rect) {
	p, fits := d.largestPlan(s, area.Grow(-thinWidth))
	if !fits {
		s.fail(errNoRoom)
		return
	}
	for i, b := range d.Boxes {
		box, ink := p.boxes[b.name()], cmp.Or(b.Color, Gray).ink()
		s.outlined(box.Rounded(2.5), tint(ink, 0.14), scene.Pen{Color: ink, Width: guideWidth})
		inner := box.Grow(-boxPadding)
		s.write(p.labels[i], Bottom, inner)
		if inner.Bottom += padded(p.labels[i].Height); b.Picture != nil {
			b.Picture.draw(s, inner)
		}
	}
	lanes := map[Place]float64{}
	for _, a := range d.Arrows {
		p.drawArrow(s, a, lanes)
	}
}

// largestPlan shrinks the text until the diagram fits, and if that is not enough wraps it too.
func (d Diagram) largestPlan(s *sheet, area scene.Rect) (plan, bool) {
	for _, ems := range []float64{math.Inf(1), 9, 7, 5} {
		for size := s.labelSize; size >= 5; size -= 0.5 {
			if p, fits := d.plan(s, area, size, ems); fits {
				return p, true
			}
		}
	}
	return plan{}, false
}

// plan wraps the labels of the boxes at so many ems.
func (d Diagram) plan(s *sheet, area scene.Rect, size, ems float64) (p plan, fits bool) {
	p = plan{size: size, boxes: map[string]scene.Rect{}}
	widths, columnOf := map[int]float64{}, map[string]int{}
	heights := make([]float64, len(d.Boxes))
	for i, b := range d.Boxes {
		label := s.set(b.Label, size, size*max(ems, typeset.LongestWord(b.Label)))
		width, height := label.Width, label.Height
		if b.Picture != nil {
			width, height = max(width, 7*size), padded(height)+7*size
		}
		p.labels, heights[i], columnOf[b.name()] = append(p.labels, label), height+2*boxPadding, b.Column
		widths[b.Column] = max(widths[b.Column], width+2*boxPadding)
	}
	after := map[int]float64{} // the least gap to the right of a column
	for _, a := range d.Arrows {
		label := s.set(a.Label, size-1, 0)
		switch from, to := columnOf[a.From], columnOf[a.To]; {
		case a.Via == Bottom:
			area.Bottom += loopHeight + padded(label.Height)
		case a.Via == Top || a.From == a.To:
			area.Top -= loopHeight + padded(label.Height)
		case from != to:
			after[min(from, to)] = max(after[min(from, to)], label.Width+4*gap)
		}
	}
	columns, spare := slices.Sorted(maps.Keys(widths)), area.Width()
	for i, column := range columns {
		if after[column] = max(after[column], boxSpacing); i == len(columns)-1 {
			after[column] = 0
		}
		spare -= widths[column] + after[column]
	}
	extra := min(spare/max(1, float64(len(columns)-1)), 3*boxSpacing)
	centres, x := map[int]float64{}, area.Left+(spare-extra*float64(len(columns)-1))/2
	for _, column := range columns {
		centres[column] = x + widths[column]/2
		x += widths[column] + after[column] + extra
	}
	for _, spacing := range []float64{2.5 * boxSpacing, 1.7 * boxSpacing, boxSpacing} {
		pitch := d.rowPitch(heights, spacing)
		top, bottom := math.Inf(-1), math.Inf(1)
		for i, b := range d.Boxes {
			top, bottom = max(top, heights[i]/2-b.Row*pitch), min(bottom, -heights[i]/2-b.Row*pitch)
		}
		for i, b := range d.Boxes {
			y := area.Centre().Y - (top+bottom)/2 - b.Row*pitch
			p.boxes[b.name()] = scene.Around(scene.Pt(centres[b.Column], y), widths[b.Column], heights[i])
		}
		if p.bounds = scene.Around(area.Centre(), area.Width(), top-bottom); top-bottom <= area.Height() {
			return p, spare >= 0
		}
	}
	return p, false
}

// rowPitch is the distance between rows that keeps the boxes of each column apart.
func (d Diagram) rowPitch(heights []float64, spacing float64) float64 {
	pitch := slices.Min(heights) + spacing
	for i, a := range d.Boxes {
		for j, b := range d.Boxes[:i] {
			if a.Column == b.Column {
				pitch = max(pitch, ((heights[i]+heights[j])/2+spacing)/math.Abs(a.Row-b.Row))
			}
		}
	}
	return pitch
}

// drawArrow keeps in lanes how far the arrows so far reach above and below the boxes.
func (p plan) drawArrow(s *sheet, a Arrow, lanes map[Place]float64) {
	pen, _ := newPen(Black, a.Dash, guideWidth) // checked in register
	from, to, label := p.boxes[a.From], p.boxes[a.To], s.set(a.Label, p.size-1, 0)
	var route []scene.Point
	side := cmp.Or(a.Via, Top)
	switch edge, sign := side.anchor().Y, 2*side.anchor().Y-1; {
	case a.From == a.To:
		start, end, rise := from.At(0.75, edge), from.At(0.25, edge), scene.Pt(0, sign*loopHeight)
		route = []scene.Point{start, start.Add(rise), end.Add(rise), end}
		lanes[side] = max(lanes[side], sign*(start.Y-p.bounds.At(0, edge).Y)+loopHeight+padded(label.Height))
	case a.Via != Auto:
		y := p.bounds.At(0, edge).Y + sign*(lanes[side]+loopHeight)
		start, end := from.At(0.5, edge), to.At(0.5, edge)
		route = []scene.Point{start, scene.Pt(start.X, y), scene.Pt(end.X, y), end}
		lanes[side] += loopHeight + padded(label.Height)
	default:
		route, side = straightRoute(from, to)
	}
	s.arrow(pen, route...)
	middle := scene.Between(route[len(route)/2-1], route[len(route)/2])
	if side != Right {
		// The label clears a sloping arrow along its whole width.
		middle = scene.Around(middle.Centre(), 0, middle.Height()*min(1, label.Width/middle.Width()))
	}
	s.writeIn(label, side.beside(middle.Grow(gap), label.Width, label.Height), Black.ink())
}

// straightRoute joins the facing sides of two boxes, and says on which side a label goes.
func straightRoute(from, to scene.Rect) ([]scene.Point, Place) {
	// Each end leans toward the other box, so that arrows which share a side stay apart.
	rise := to.Centre().Y - from.Centre().Y
	lean := max(-0.25, min(0.25, rise/(from.Height()+to.Height())))
	switch {
	case from.Right < to.Left:
		return []scene.Point{from.At(1, 0.5+lean), to.At(0, 0.5-lean)}, Top
	case to.Right < from.Left:
		return []scene.Point{from.At(0, 0.5+lean), to.At(1, 0.5-lean)}, Top
	case rise > 0:
		return []scene.Point{from.At(0.5, 1), to.At(0.5, 0)}, Right
	}
	return []scene.Point{from.At(0.5, 0), to.At(0.5, 1)}, Right
}
