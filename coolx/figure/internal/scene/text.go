package scene

import (
	"crypto/sha256"
	"math"
	"slices"
)

// A Font is one face of a family, with its TrueType file.
type Font struct {
	Family, PostScriptName string
	Italic, Bold           bool
	File                   []byte
}

// A Span is characters of one font and size, each at its natural distance from the one before.
type Span struct {
	Font *Font
	Text string
	Size float64
	// At is the start of the baseline, and Angle its direction in radians.
	At    Point
	Angle float64
}

// Rotate returns p turned anticlockwise about the origin by an angle in radians.
func (p Point) Rotate(angle float64) Point {
	sin, cos := math.Sincos(angle)
	return Point{p.X*cos - p.Y*sin, p.X*sin + p.Y*cos}
}

// isText holds for a shape that is written as characters, and not as their outlines.
func (s *Scene) isText(shape Shape) bool { return len(shape.Spans) > 0 && !s.Outlines }

// A subset is the characters of a font that a scene uses, in order.
type subset struct {
	*Font
	chars []rune
}

// subsets returns the fonts in the order of their first use.
func (s *Scene) subsets() (all []subset) {
	for _, shape := range s.Shapes {
		if !s.isText(shape) {
			continue
		}
		for _, span := range shape.Spans {
			i := slices.IndexFunc(all, func(known subset) bool { return known.Font == span.Font })
			if i < 0 {
				i = len(all)
				all = append(all, subset{Font: span.Font})
			}
			all[i].chars = append(all[i].chars, []rune(span.Text)...)
		}
	}
	for i := range all {
		slices.Sort(all[i].chars)
		all[i].chars = slices.Compact(all[i].chars)
	}
	return all
}

// file returns a copy of the font's file, because fpdf can write into the one that it cuts.
func (s subset) file() []byte { return slices.Clone(s.File) }

// pdfName starts with the six capitals by which PDF marks a subset and tells it from others.
func (s subset) pdfName() string {
	hash := sha256.Sum256([]byte(s.PostScriptName + string(s.chars)))
	tag := hash[:6]
	for i := range tag {
		tag[i] = 'A' + tag[i]%26
	}
	return string(tag) + "+" + s.PostScriptName
}
