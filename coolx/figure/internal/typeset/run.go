package typeset

import (
	"math"

	"github.com/coolx-project/cool/coolx/figure/internal/scene"
)

// A run is glyphs on a baseline, measured in ems.
type run struct {
	letters []letter
	// drawn are the shapes that are no characters of an embedded font.
	drawn scene.Path
	width float64
}

// A letter is a glyph at its place and size.
type letter struct {
	glyph
	char rune
	at   scene.Point
	size float64
}

// add puts a character at the end of the run.
func (r *run) add(f face, char rune) error {
	g, err := lookUp(f, char)
	// The library that cuts the fonts knows only characters of 16 bits.
	if at := scene.Pt(r.width, 0); char > math.MaxUint16 || g.font == fonts[mathematics].Font {
		r.place(run{drawn: g.outline}, at, 1)
	} else {
		r.letters = append(r.letters, letter{g, char, at, 1})
	}
	r.width += g.advance
	return err
}

// place copies another run, scaled by size, to a point of this one.
func (r *run) place(other run, at scene.Point, size float64) {
	for _, l := range other.letters {
		l.at = at.Add(l.at.Scale(size))
		l.size *= size
		r.letters = append(r.letters, l)
	}
	r.drawn = append(r.drawn, other.drawn.Map(func(p scene.Point) scene.Point { return at.Add(p.Scale(size)) })...)
}

// bounds is the rectangle around all ink.
func (r run) bounds() scene.Rect { return append(r.outline(1), r.drawn...).Bounds() }

// outline returns the shapes of the letters, with an em of the given length.
func (r run) outline(em float64) (path scene.Path) {
	for _, l := range r.letters {
		path = append(path, l.outline.Map(func(p scene.Point) scene.Point { return l.at.Add(p.Scale(l.size)).Scale(em) })...)
	}
	return path
}

// spans joins the letters that follow each other in one font, so that a phrase can be edited as one.
func (r run) spans(em float64) (spans []scene.Span) {
	var previous letter
	for _, l := range r.letters {
		end := previous.at.Add(scene.Pt(previous.advance*previous.size, 0))
		if l.font != previous.font || math.Abs(l.size-previous.size) > 1e-9 || l.at.Sub(end).Length() > 1e-9 {
			spans = append(spans, scene.Span{Font: l.font, Size: l.size * em, At: l.at.Scale(em)})
		}
		spans[len(spans)-1].Text += string(l.char)
		previous = l
	}
	return spans
}
