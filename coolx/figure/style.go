package figure

import (
	"cmp"
	"encoding/hex"
	"fmt"
	"image/color"
	"strings"

	"github.com/coolx-project/cool/coolx/figure/internal/scene"
)

// A Color is written "#RRGGBB". The empty Color leaves the choice to the panel.
type Color string

// The colour-blind-safe palette of Okabe and Ito in the order that a panel uses it, then two neutrals.
const (
	Blue      Color = "#0072B2"
	Vermilion Color = "#D55E00"
	Green     Color = "#009E73"
	Orange    Color = "#E69F00"
	Purple    Color = "#CC79A7"
	SkyBlue   Color = "#56B4E9"
	Black     Color = "#000000"
	Yellow    Color = "#F0E442"
	Gray      Color = "#777777"
	White     Color = "#FFFFFF"
)

var cycle = [...]Color{Blue, Vermilion, Green, Orange, Purple, SkyBlue, Black, Yellow}

func (c Color) parse() (color.NRGBA, error) {
	digits, found := strings.CutPrefix(string(c), "#")
	rgb, err := hex.DecodeString(digits)
	if !found || err != nil || len(rgb) != 3 {
		return color.NRGBA{}, fmt.Errorf("the colour %q is not of the form #RRGGBB", string(c))
	}
	return color.NRGBA{R: rgb[0], G: rgb[1], B: rgb[2], A: 255}, nil
}

// ink is parse for the constants above.
func (c Color) ink() color.NRGBA {
	parsed, _ := c.parse()
	return parsed
}

func translucent(c color.NRGBA, opacity float64) color.NRGBA {
	c.A = uint8(255 * opacity)
	return c
}

// tint mixes a share of c with white.
func tint(c color.NRGBA, share float64) color.NRGBA {
	mix := func(v uint8) uint8 { return uint8(255 - share*float64(255-v)) }
	return color.NRGBA{R: mix(c.R), G: mix(c.G), B: mix(c.B), A: 255}
}

// Dash is the pattern of a line.
type Dash int

// The patterns of a line.
const (
	Solid Dash = iota
	Dashed
	Dotted
	DashDotted
)

// Sizes, in points.
const (
	millimetre    = 72 / 25.4
	lineWidth     = 1
	thinWidth     = 0.5
	errorBarWidth = 0.6
	tickLength    = 2.5
	gap           = 2
)

var thinPen = scene.Pen{Color: Black.ink(), Width: thinWidth}

func newPen(c Color, dash Dash, width float64) (pen scene.Pen, err error) {
	patterns := [...][]float64{Dashed: {4, 2}, Dotted: {1, 1.5}, DashDotted: {4, 1.5, 1, 1.5}}
	if dash < 0 || int(dash) >= len(patterns) {
		return pen, fmt.Errorf("there is no Dash %d", dash)
	}
	if err := checkSize("Width", width, 20); err != nil {
		return pen, err
	}
	pen.Width = cmp.Or(width, lineWidth)
	for _, length := range patterns[dash] {
		pen.Dashes = append(pen.Dashes, length*max(0.8, pen.Width))
	}
	pen.Color, err = c.parse()
	return pen, err
}

// checkSize accepts 0, which asks for the default.
func checkSize(name string, size, most float64) error {
	if size != 0 && !(most/1000 <= size && size <= most) {
		return fmt.Errorf("%s is %g; it must be from %g to %g, or 0 for the default", name, size, most/1000, most)
	}
	return nil
}

// A Place is a position in a panel, or a side of a point.
type Place int

// Auto is wherever there is room. Outside and Hidden are for legends only.
const (
	Auto Place = iota
	TopRight
	TopLeft
	BottomRight
	BottomLeft
	Top
	Bottom
	Right
	Left
	Center
	Outside
	Hidden
)

func (p Place) check(last Place) error {
	if p < Auto || p > last {
		return fmt.Errorf("a Place of %d cannot be used here", p)
	}
	return nil
}

// anchor gives the place as fractions of a width and a height.
func (p Place) anchor() scene.Point {
	return [...]scene.Point{
		TopRight: {X: 1, Y: 1}, TopLeft: {Y: 1}, BottomRight: {X: 1}, BottomLeft: {},
		Top: {X: 0.5, Y: 1}, Bottom: {X: 0.5}, Right: {X: 1, Y: 0.5}, Left: {Y: 0.5}, Center: {X: 0.5, Y: 0.5},
	}[p]
}

// within returns a box of the given size at this place in area.
func (p Place) within(area scene.Rect, width, height float64) scene.Rect {
	centres := scene.Around(area.Centre(), area.Width()-width, area.Height()-height)
	return scene.Around(centres.At(p.anchor().X, p.anchor().Y), width, height)
}

// beside returns a box of the given size on this side of area.
func (p Place) beside(area scene.Rect, width, height float64) scene.Rect {
	return p.within(scene.Around(area.Centre(), area.Width()+2*width, area.Height()+2*height), width, height)
}
