package figure

import (
	"fmt"
	"image/color"
	"math"

	"gonum.org/v1/plot/palette"
	"gonum.org/v1/plot/palette/moreland"
)

// A ColorMap turns numbers into colours that colour-blind readers can tell apart.
type ColorMap int

// The colour maps. Neither reaches white, which marks an empty cell.
const (
	// Sequential rises evenly in lightness, from dark violet through teal to yellow, like viridis.
	Sequential ColorMap = iota
	// Diverging runs from blue through light gray to red. A Map centres it on 0.
	Diverging
)

// At returns the colour at a fraction from 0 to 1 of the map, for a family of ordered lines.
func (m ColorMap) At(fraction float64) Color {
	if math.IsNaN(fraction) {
		return Gray
	}
	c := shade(m.palette(), fraction)
	return Color(fmt.Sprintf("#%02X%02X%02X", c.R, c.G, c.B))
}

func (m ColorMap) palette() palette.ColorMap {
	var p palette.ColorMap = moreland.SmoothBlueRed()
	if m != Diverging {
		var anchors []color.Color
		for _, c := range []Color{"#440154", "#3B528B", "#21918C", "#5EC962", "#FDE725"} {
			anchors = append(anchors, c.ink())
		}
		p, _ = moreland.NewLuminance(anchors) // it fails only if their lightness does not rise
	}
	p.SetMin(0)
	p.SetMax(1)
	return p
}

func shade(p palette.ColorMap, fraction float64) color.NRGBA {
	c, err := p.At(max(0, min(1, fraction)))
	if err != nil {
		return Gray.ink()
	}
	return color.NRGBAModel.Convert(c).(color.NRGBA)
}

// shades is the number of colours in a map. It is odd, so that one of them is the exact middle.
const shades = 253

// The places in a raster's palette after the shades.
const (
	minusInfinityIndex = shades + 1
	plusInfinityIndex  = shades + 2
)

// rasterPalette has white for an empty cell, then the shades, then two colours far from all of them.
func (m ColorMap) rasterPalette() color.Palette {
	colors, p := color.Palette{White.ink()}, m.palette()
	for i := range shades {
		colors = append(colors, shade(p, float64(i)/(shades-1)))
	}
	if m == Diverging {
		return append(colors, Black.ink(), Yellow.ink())
	}
	return append(colors, tint(Black.ink(), 0.25), Vermilion.ink())
}

func shadeIndex(fraction float64) uint8 {
	if math.IsNaN(fraction) {
		return 0
	}
	return 1 + uint8(math.Round(max(0, min(1, fraction))*(shades-1)))
}
