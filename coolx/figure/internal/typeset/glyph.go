package typeset

import (
	"fmt"
	"sync"
	"unicode"

	"codeberg.org/go-fonts/dejavu/dejavumathtexgyre"
	"codeberg.org/go-fonts/dejavu/dejavusans"
	"codeberg.org/go-fonts/liberation/liberationsansbold"
	"codeberg.org/go-fonts/liberation/liberationsansitalic"
	"codeberg.org/go-fonts/liberation/liberationsansregular"
	"golang.org/x/image/font"
	"golang.org/x/image/font/sfnt"
	"golang.org/x/image/math/fixed"

	"github.com/coolx-project/cool/coolx/figure/internal/scene"
)

type face int

const (
	regular face = iota
	italic
	bold
	symbols     // for what Liberation lacks: ⟨ ⟩ ∇ ∈ ∝
	mathematics // for calligraphic letters
)

var fonts = [...]typeface{
	regular:     lazily(scene.Font{Family: "Liberation Sans", PostScriptName: "LiberationSans", File: liberationsansregular.TTF}),
	italic:      lazily(scene.Font{Family: "Liberation Sans", PostScriptName: "LiberationSans-Italic", Italic: true, File: liberationsansitalic.TTF}),
	bold:        lazily(scene.Font{Family: "Liberation Sans", PostScriptName: "LiberationSans-Bold", Bold: true, File: liberationsansbold.TTF}),
	symbols:     lazily(scene.Font{Family: "DejaVu Sans", PostScriptName: "DejaVuSans", File: dejavusans.TTF}),
	mathematics: lazily(scene.Font{File: dejavumathtexgyre.TTF}), // never embedded
}

type typeface struct {
	*scene.Font
	parse func() (*sfnt.Font, error)
}

func lazily(font scene.Font) typeface {
	return typeface{&font, sync.OnceValues(func() (*sfnt.Font, error) { return sfnt.Parse(font.File) })}
}

// A glyph is measured in ems.
type glyph struct {
	font    *scene.Font
	outline scene.Path
	advance float64
}

// unitsPerEm is the grid of the embedded fonts: at this size their coordinates are not rounded.
const unitsPerEm = 2048

func lookUp(f face, char rune) (glyph, error) {
	// Other scripts need shaping or run right to left, and would come out wrong even with a glyph.
	simple := unicode.In(char, unicode.Latin, unicode.Greek, unicode.Cyrillic, unicode.Common, unicode.Inherited)
	if simple && unicode.IsGraphic(char) {
		var buffer sfnt.Buffer
		for _, f := range []face{f, symbols, mathematics} {
			parsed, err := fonts[f].parse()
			if err != nil {
				return glyph{}, err
			}
			if index, err := parsed.GlyphIndex(&buffer, char); err == nil && index != 0 {
				g, err := load(parsed, &buffer, index)
				g.font = fonts[f].Font
				return g, err
			}
		}
	}
	return glyph{}, fmt.Errorf("the fonts cannot show %#U", char)
}

func load(parsed *sfnt.Font, buffer *sfnt.Buffer, index sfnt.GlyphIndex) (g glyph, err error) {
	advance, err := parsed.GlyphAdvance(buffer, index, unitsPerEm, font.HintingNone)
	if err != nil {
		return g, err
	}
	g.advance = float64(advance) / unitsPerEm
	segments, err := parsed.LoadGlyph(buffer, index, unitsPerEm, nil)
	var pen scene.Point
	for _, s := range segments {
		a, b, c := inEms(s.Args[0]), inEms(s.Args[1]), inEms(s.Args[2])
		next := scene.Segment{Op: scene.Move, To: a}
		switch s.Op {
		case sfnt.SegmentOpLineTo:
			next.Op = scene.Line
		case sfnt.SegmentOpQuadTo:
			next = scene.Quadratic(pen, a, b)
		case sfnt.SegmentOpCubeTo:
			next = scene.Segment{Op: scene.Curve, Controls: [2]scene.Point{a, b}, To: c}
		}
		g.outline, pen = append(g.outline, next), next.To
	}
	return g, err
}

func inEms(p fixed.Point26_6) scene.Point {
	return scene.Pt(float64(p.X)/unitsPerEm, -float64(p.Y)/unitsPerEm)
}
