package figure

import (
	"fmt"
	"math"

	"github.com/coolx-project/cool/coolx/figure/internal/scene"
)

// A Style is a journal's rules for the sizes of a figure. The zero Style suits most physics journals:
// it takes any Width and Height, and has labels of 8 pt and tick labels of 7 pt.
type Style string

// Nature makes a figure 89 mm wide if its Width is no more than that, and otherwise 183 mm, and at most
// 170 mm high. Panels are lettered in 8 pt bold without brackets. All other text is 5 to 7 pt, scripts included.
const Nature Style = "nature"

// rules are what a Style means.
type rules struct {
	name string
	// The sizes of text, in points.
	letterSize, labelSize, smallSize, footSize, smallestSize float64
	letterFormat                                             string
	// The sizes of the page, in millimetres. Without columns, any width is allowed.
	singleColumn, doubleColumn, maxHeight float64
}

func (s Style) rules() (rules, error) {
	switch s {
	case "":
		return rules{name: "default", letterSize: 9, labelSize: 8, smallSize: 7, footSize: 6, letterFormat: "(%c)", maxHeight: math.Inf(1)}, nil
	case Nature:
		return rules{
			name: string(s), letterSize: 8, labelSize: 7, smallSize: 6, footSize: 6, smallestSize: 5, letterFormat: "%c",
			singleColumn: 89, doubleColumn: 183, maxHeight: 170,
		}, nil
	}
	return rules{}, fmt.Errorf("the style is %q, and must be %q or empty", s, Nature)
}

// width returns the width that the rules give to a figure that asks for one.
func (r rules) width(wanted float64) float64 {
	switch {
	case r.doubleColumn == 0:
		return wanted
	case wanted <= r.singleColumn:
		return r.singleColumn
	}
	return r.doubleColumn
}

// checkTextFits finds a text that would have shrunk to fit, had the rules allowed it.
func (s *sheet) checkTextFits() error {
	paper := scene.Rect{Right: s.Width, Top: s.Height}
	for _, shape := range s.Shapes {
		if s.smallestSize > 0 && shape.Text != "" && paper.Union(shape.Path.Bounds()) != paper {
			return fmt.Errorf("the text %.80q does not fit the page at %g pt, the least that the style allows: shorten it", shape.Text, s.smallestSize)
		}
	}
	return nil
}
