package figure

import (
	"errors"
	"fmt"
	"image/color"
	"math"
	"slices"
	"strconv"

	"github.com/coolx-project/cool/coolx/figure/internal/scene"
	"github.com/coolx-project/cool/coolx/ising"
)

// maxNodes bounds a graph to what can still be read.
const maxNodes = 4096

// A Graph shows a model. Bonds are blue for J > 0 and vermilion for J < 0, and wider for a larger |J|.
// Nodes show the sign and strength of their field or, given a State, their spin.
type Graph struct {
	Model *ising.Model
	// Nodes places the spins. By default they lie on a circle.
	Nodes Nodes
	State ising.State
	// Numbers writes each spin's index in its node.
	Numbers bool
	// Key adds a legend.
	Key bool
}

// Nodes gives each spin of a graph its position, with y upward.
type Nodes struct {
	Positions []Point
	// Period is the size of the plane in a direction that wraps around, and 0 in one that does not.
	// A bond that is shorter across the boundary is drawn as two stubs.
	Period Point
}

// TorusNodes lays out a side × side torus in row-major order from the top left.
func TorusNodes(side int) Nodes {
	side = max(0, min(side, maxNodes))
	nodes := Nodes{Positions: make([]Point, side*side), Period: Point{float64(side), float64(side)}}
	for i := range nodes.Positions {
		nodes.Positions[i] = Point{float64(i % side), -float64(i / side)}
	}
	return nodes
}

// WeakStrongNodes lays out the weak-strong clusters in four columns, the weak cluster on the left.
func WeakStrongNodes() (nodes Nodes) {
	for _, x := range []float64{0, 1.6, 4.4, 2.8} {
		for row := range 4 {
			nodes.Positions = append(nodes.Positions, Point{x, -float64(row)})
		}
	}
	return nodes
}

func (g Graph) register(c *chart, label string) error {
	if g.Model == nil || g.Model.Spins() == 0 {
		return errors.New("it has no Model")
	}
	n := g.Model.Spins()
	if n > maxNodes {
		return fmt.Errorf("the model has %d spins, and a graph shows at most %d", n, maxNodes)
	}
	if g.Nodes.Positions != nil && len(g.Nodes.Positions) != n {
		return fmt.Errorf("it has %d Positions for %d spins", len(g.Nodes.Positions), n)
	}
	seen := map[Point]bool{}
	for i, p := range g.Nodes.Positions {
		if !(math.Hypot(p.X, p.Y) < 1e100) || seen[p] {
			return fmt.Errorf("the point Positions[%d], (%g, %g), is not finite or is taken", i, p.X, p.Y)
		}
		seen[p] = true
	}
	if p := g.Nodes.Period; !(p.X >= 0 && p.Y >= 0 && p.X+p.Y < 1e100) {
		return fmt.Errorf("the Period (%g, %g) is negative or not finite", p.X, p.Y)
	}
	if g.State != nil {
		if err := g.State.Check(n); err != nil {
			return err
		}
		c.recordSpins(label, []ising.State{g.State})
	}
	var bonds, fields []row
	for b := range g.Model.Bonds() {
		bonds = append(bonds, row{x: strconv.Itoa(b.I), y: strconv.Itoa(b.J), value: number(b.Weight)})
	}
	for i := range n {
		fields = append(fields, row{x: strconv.Itoa(i), value: number(g.Model.Field(i))})
	}
	c.recordRows("bonds", label, bonds...)
	c.recordRows("fields", label, fields...)
	return nil
}

func (g Graph) positions() []scene.Point {
	points := make([]scene.Point, g.Model.Spins())
	for i := range points {
		if g.Nodes.Positions != nil {
			points[i] = scene.Point(g.Nodes.Positions[i])
		} else {
			points[i] = scene.Pt(math.Sincos(2 * math.Pi * float64(i) / float64(len(points))))
		}
	}
	return points
}

// A link is a bond, or one stub of it, in the coordinates of the nodes.
type link struct {
	from, to scene.Point
	weight   float64
}

func (g Graph) links(points []scene.Point) (links []link) {
	shortest := func(d, period float64) float64 {
		if period > 0 && math.Abs(d) > period/2 {
			return math.Remainder(d, period)
		}
		return d
	}
	for b := range g.Model.Bonds() {
		p, q := points[b.I], points[b.J]
		direct := q.Sub(p)
		switch way := scene.Pt(shortest(direct.X, g.Nodes.Period.X), shortest(direct.Y, g.Nodes.Period.Y)); {
		case b.Weight == 0:
		case way == direct:
			links = append(links, link{p, q, b.Weight})
		default:
			stub := way.Scale(0.55)
			links = append(links, link{p, p.Add(stub), b.Weight}, link{q, q.Sub(stub), b.Weight})
		}
	}
	return links
}

func (g Graph) draw(s *sheet, area scene.Rect) {
	points := g.positions()
	links := g.links(points)
	// One close pair among scattered nodes must not make them all invisible.
	extent := scene.Polyline(points...).Bounds()
	spacing := max(nearestDistance(points), 0.5*math.Sqrt(extent.Width()*extent.Height()/float64(len(points))))
	radius, strongest := 0.23*spacing, 0.0
	bounds := extent.Grow(1.1 * radius)
	for _, l := range links {
		bounds, strongest = bounds.Union(scene.Around(l.to, 0, 0)), max(strongest, math.Abs(l.weight))
	}
	if g.Key {
		area = drawKeyBelow(s, area, area.Width()*bounds.Height()/bounds.Width(), g.keys(links))
	}
	zoom := min(area.Width()/bounds.Width(), area.Height()/bounds.Height())
	if !(zoom > 0) || math.IsInf(zoom, 0) {
		s.fail(errNoRoom)
		return
	}
	onPage := func(p scene.Point) scene.Point { return area.Centre().Add(p.Sub(bounds.Centre()).Scale(zoom)) }
	radius = min(radius*zoom, 8)
	widest := 0.42 * radius
	if !slices.ContainsFunc(links, func(l link) bool { return math.Abs(l.weight) < strongest }) {
		widest *= 0.35 // equal bonds need no range of widths
	}
	for _, l := range links {
		s.Stroke(scene.Polyline(onPage(l.from), onPage(l.to)), bondPen(l.weight, max(0.25, widest*(math.Abs(l.weight)/strongest))))
	}
	for i, fill := range g.fills() {
		centre := onPage(points[i])
		s.outlined(scene.Circle(centre, radius), fill, scene.Pen{Color: Black.ink(), Width: min(thinWidth, radius/5)})
		if g.Numbers {
			text, ink := s.set(strconv.Itoa(i), min(s.smallSize, 1.25*radius), 1.6*radius), Black
			if fill == upInk {
				ink = White
			}
			s.writeIn(text, scene.Around(centre, text.Width, text.Height), ink.ink())
		}
	}
}

func nearestDistance(points []scene.Point) float64 {
	if len(points) == 1 {
		return 1
	}
	nearest := math.Inf(1)
	for i, p := range points {
		for _, q := range points[:i] {
			nearest = min(nearest, p.Sub(q).Length())
		}
	}
	return nearest
}

func bondPen(weight, width float64) scene.Pen {
	if weight < 0 {
		return scene.Pen{Color: Vermilion.ink(), Width: width}
	}
	return scene.Pen{Color: Blue.ink(), Width: width}
}

// fieldInk takes a field as a fraction of the strongest.
func fieldInk(field float64) color.NRGBA {
	switch {
	case field > 0:
		return tint(SkyBlue.ink(), 0.25+0.75*field)
	case field < 0:
		return tint(Orange.ink(), 0.25-0.75*field)
	}
	return White.ink()
}

func (g Graph) fieldRange() (low, high float64) {
	for i := range g.Model.Spins() {
		low, high = min(low, g.Model.Field(i)), max(high, g.Model.Field(i))
	}
	return low, high
}

func (g Graph) fills() []color.NRGBA {
	low, high := g.fieldRange()
	fills := make([]color.NRGBA, g.Model.Spins())
	for i := range fills {
		switch {
		case g.State == nil:
			fills[i] = fieldInk(g.Model.Field(i) / max(-low, high))
		case g.State[i] > 0:
			fills[i] = upInk
		default:
			fills[i] = downInk
		}
	}
	return fills
}

func (g Graph) keys(links []link) (keys []key) {
	if slices.ContainsFunc(links, func(l link) bool { return l.weight > 0 }) {
		keys = append(keys, key{"$J$ > 0", lineSwatch(bondPen(1, 1.2))})
	}
	if slices.ContainsFunc(links, func(l link) bool { return l.weight < 0 }) {
		keys = append(keys, key{"$J$ < 0", lineSwatch(bondPen(-1, 1.2))})
	}
	node := func(label string, fill color.NRGBA) {
		keys = append(keys, key{label, func(s *sheet, box scene.Rect) {
			s.outlined(scene.Circle(Right.within(box, swatchHeight, swatchHeight).Centre(), swatchHeight/2), fill, thinPen)
		}})
	}
	if g.State != nil {
		node("spin up", upInk)
		node("spin down", downInk)
		return keys
	}
	low, high := g.fieldRange()
	if low < 0 {
		node("$h$ < 0", fieldInk(low/max(-low, high)))
	}
	if high > 0 {
		node("$h$ > 0", fieldInk(high/max(-low, high)))
	}
	return keys
}
