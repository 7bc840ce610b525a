package figure

import (
	"cmp"
	"errors"
	"fmt"
	"iter"
	"math"

	"github.com/coolx-project/cool/coolx/figure/internal/scene"
	"github.com/coolx-project/cool/coolx/figure/internal/typeset"
)

// A Picture is a drawing without axes. It fills a Panel, an Inset, a Box or a place in a Gallery.
type Picture interface {
	// register checks the picture and records its numbers under the label.
	register(c *chart, label string) error
	draw(s *sheet, area scene.Rect)
}

var errNoRoom = errors.New("the picture does not fit: enlarge the panel")

func (c *chart) addPicture(p Picture, label string) error {
	if isNil(p) {
		return errors.New("the Picture is nil")
	}
	if err := p.register(c, label); err != nil {
		return fmt.Errorf("%s: %w", describe(p), err)
	}
	return nil
}

// A Gallery shows pictures side by side, such as snapshots of an anneal.
type Gallery struct {
	Pictures []Picture
	// Captions, if given, are written under the pictures.
	Captions []string
	// Columns is the number of pictures in a row. By default it is what makes them largest.
	Columns int
}

func (g Gallery) register(c *chart, label string) error {
	switch {
	case len(g.Pictures) == 0:
		return errors.New("it has no Pictures")
	case g.Captions != nil && len(g.Captions) != len(g.Pictures):
		return fmt.Errorf("it has %d Captions for %d Pictures", len(g.Captions), len(g.Pictures))
	case g.Columns < 0:
		return fmt.Errorf("it cannot have %d Columns", g.Columns)
	}
	for i, picture := range g.Pictures {
		if err := c.addPicture(picture, cmp.Or(g.caption(i), label)); err != nil {
			return fmt.Errorf("in Pictures[%d]: %w", i, err)
		}
	}
	return checkTexts(g.Captions...)
}

func (g Gallery) caption(i int) string {
	if g.Captions == nil {
		return ""
	}
	return g.Captions[i]
}

func (g Gallery) draw(s *sheet, area scene.Rect) {
	const spacing = 5
	n := len(g.Pictures)
	var columns, rows int
	var side, width, captionHeight float64
	for across := range g.columnChoices() {
		down := (n + across - 1) / across
		w, below := (area.Width()+spacing)/float64(across)-spacing, 0.0
		for i := range n {
			below = max(below, padded(s.set(g.caption(i), s.smallSize, w).Height))
		}
		if size := min(w, (area.Height()+spacing)/float64(down)-spacing-below); size > side {
			columns, rows, side, width, captionHeight = across, down, size, w, below
		}
	}
	if side < 4 {
		s.fail(errNoRoom)
		return
	}
	captions, pitch := make([]typeset.Block, n), scene.Pt(side+spacing, side+captionHeight+spacing)
	for i := range captions {
		captions[i] = s.set(g.caption(i), s.smallSize, width)
		pitch.X = max(pitch.X, math.Min(width, 1.15*side)+spacing, captions[i].Width+spacing)
	}
	for i, picture := range g.Pictures {
		offset := scene.Pt((float64(i%columns)-float64(columns-1)/2)*pitch.X, (float64(rows-1)/2-float64(i/columns))*pitch.Y+captionHeight/2)
		box := scene.Around(area.Centre().Add(offset), side, side)
		picture.draw(s, box)
		s.writeIn(captions[i], Bottom.beside(box.Grow(gap), captions[i].Width, captions[i].Height), Black.ink())
	}
}

func (g Gallery) columnChoices() iter.Seq[int] {
	return func(yield func(int) bool) {
		for n := len(g.Pictures); n > 0; n-- {
			if (g.Columns == 0 || n == min(g.Columns, len(g.Pictures))) && !yield(n) {
				return
			}
		}
	}
}
