package scene

import (
	"math"

	"gonum.org/v1/plot/vg"
)

// A Path is one or more contours.
type Path []Segment

// A Segment continues a path to its last point: straight, or as a cubic Bézier curve.
type Segment struct {
	Op       Op
	Controls [2]Point
	To       Point
}

// Op is the kind of a segment.
type Op uint8

// The kinds of segment.
const (
	Move Op = iota
	Line
	Curve
	Close
)

// Polyline returns the open path through the points.
func Polyline(points ...Point) Path {
	path := make(Path, len(points), len(points)+1)
	for i, p := range points {
		path[i] = Segment{Op: Line, To: p}
	}
	if len(path) > 0 {
		path[0].Op = Move
	}
	return path
}

// Polygon returns the closed path through the points.
func Polygon(points ...Point) Path {
	if len(points) == 0 {
		return nil
	}
	return append(Polyline(points...), Segment{Op: Close, To: points[0]})
}

// Path returns the outline of r.
func (r Rect) Path() Path { return Polygon(r.Corners()...) }

// Circle returns the outline of a circle.
func Circle(centre Point, radius float64) Path {
	return Around(centre, 2*radius, 2*radius).Rounded(radius)
}

// Rounded returns the outline of r with rounded corners.
func (r Rect) Rounded(radius float64) Path {
	const handle = 0.5523 // of the Bézier curve nearest to a quarter circle
	var path Path
	from := Point{-radius, 0}
	for _, centre := range r.Grow(-radius).Corners() {
		to := from.Turn()
		start, end := centre.Add(from), centre.Add(to)
		path = append(path, Segment{Op: Line, To: start},
			Segment{Curve, [2]Point{start.Add(to.Scale(handle)), end.Add(from.Scale(handle))}, end})
		from = to
	}
	path[0].Op = Move
	return append(path, Segment{Op: Close, To: path[0].To})
}

// Arc continues a path with a line to the circle, and along it through an angle of at most a full turn.
// Angles are in radians, anticlockwise.
func Arc(centre Point, radius, start, angle float64) Path {
	const pieces = 4
	step := max(-2*math.Pi, min(2*math.Pi, angle)) / pieces
	handle := 4.0 / 3 * math.Tan(step/4)
	from := Point{radius, 0}.Rotate(start)
	path := Path{{Op: Line, To: centre.Add(from)}}
	for range pieces {
		to := from.Rotate(step)
		controls := [2]Point{centre.Add(from).Add(from.Turn().Scale(handle)), centre.Add(to).Sub(to.Turn().Scale(handle))}
		path = append(path, Segment{Curve, controls, centre.Add(to)})
		from = to
	}
	return path
}

// Quadratic returns the segment that equals a Bézier curve with one control point.
func Quadratic(from, control, to Point) Segment {
	toward := func(end Point) Point { return end.Add(control.Sub(end).Scale(2.0 / 3)) }
	return Segment{Curve, [2]Point{toward(from), toward(to)}, to}
}

// Map returns a copy of the path with f applied to every point.
func (p Path) Map(f func(Point) Point) Path {
	mapped := make(Path, len(p))
	for i, s := range p {
		mapped[i] = Segment{s.Op, [2]Point{f(s.Controls[0]), f(s.Controls[1])}, f(s.To)}
	}
	return mapped
}

// Bounds returns the rectangle around the ends of the segments.
func (p Path) Bounds() (bounds Rect) {
	for i, s := range p {
		if i == 0 {
			bounds = Around(s.To, 0, 0)
		}
		bounds = bounds.Union(Around(s.To, 0, 0))
	}
	return bounds
}

func (p Path) vg() (path vg.Path) {
	for _, s := range p {
		switch s.Op {
		case Move:
			path.Move(s.To.vg())
		case Line:
			path.Line(s.To.vg())
		case Curve:
			path.CubeTo(s.Controls[0].vg(), s.Controls[1].vg(), s.To.vg())
		case Close:
			path.Close()
		}
	}
	return path
}
