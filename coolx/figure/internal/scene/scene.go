package scene

import (
	"image"
	"image/color"
	"math"

	"golang.org/x/image/draw"
)

// A Scene is a white page with shapes, the first at the back.
type Scene struct {
	Width, Height float64
	Shapes        []Shape
	// Outlines writes text to PDF and SVG as paths.
	Outlines bool
	// Description goes into the metadata of each file.
	Description string
}

// creator names the program in the metadata.
const creator = "coolx figure"

// A Shape is a filled path, a stroked path or a raster.
type Shape struct {
	Path Path
	Pen
	Raster *Raster
	// If the path is the outline of a text, Text is its markup and Spans are its characters.
	Text  string
	Spans []Span
}

// A Pen strokes a path, or fills it if its Width is 0.
type Pen struct {
	Color  color.NRGBA
	Width  float64
	Dashes []float64
}

// A Raster is an opaque picture of flat cells, sampled at the resolution of each output.
type Raster struct {
	Area Rect
	// Palette has at most 256 colours. The first marks an empty place.
	Palette color.Palette
	// Column and Row give the cell at a fraction of the width or the height, or −1 for none.
	Column, Row func(fraction float64) int
	// Cell gives a cell's index in the palette.
	Cell func(column, row int) uint8
	// Image, unless nil, gives the cells in place of the four fields above.
	Image image.Image
}

// rasterDPI is the resolution of rasters in PDF and SVG. One pixel a cell would be smaller, but
// viewers blur it.
const rasterDPI = 600

// Fill adds a filled path.
func (s *Scene) Fill(path Path, c color.NRGBA) { s.Stroke(path, Pen{Color: c}) }

// Stroke adds a path drawn with the pen.
func (s *Scene) Stroke(path Path, pen Pen) {
	if len(path) > 1 {
		s.Shapes = append(s.Shapes, Shape{Path: path, Pen: pen})
	}
}

// Paint adds a raster.
func (s *Scene) Paint(r Raster) { s.Shapes = append(s.Shapes, Shape{Raster: &r}) }

func (r *Raster) sample(width, height int) image.Image {
	if r.Image != nil {
		img := image.NewRGBA(image.Rect(0, 0, width, height))
		draw.Draw(img, img.Rect, image.White, image.Point{}, draw.Src)
		draw.NearestNeighbor.Scale(img, img.Rect, r.Image, r.Image.Bounds(), draw.Over, nil)
		return img
	}
	img := image.NewPaletted(image.Rect(0, 0, width, height), r.Palette)
	columns := make([]int, width)
	for x := range columns {
		columns[x] = r.Column((float64(x) + 0.5) / float64(width))
	}
	previous := -1
	for y := range height {
		row, pixels := r.Row(1-(float64(y)+0.5)/float64(height)), img.Pix[y*width:][:width]
		switch {
		case row < 0:
		case row == previous:
			copy(pixels, img.Pix[(y-1)*width:])
		default:
			for x, column := range columns {
				if column >= 0 {
					pixels[x] = r.Cell(column, row)
				}
			}
		}
		previous = row
	}
	return img
}

func (r *Raster) printSize() (width, height int) {
	pixels := func(length float64) int { return max(1, int(math.Round(length*rasterDPI/72))) }
	return pixels(r.Area.Width()), pixels(r.Area.Height())
}
