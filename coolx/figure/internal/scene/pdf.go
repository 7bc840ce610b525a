package scene

import (
	"bytes"
	"encoding/binary"
	"image/png"
	"math"
	"strconv"
	"strings"
	"time"
	"unicode/utf16"

	"codeberg.org/go-pdf/fpdf"
)

// PDF returns the scene as one page. It calls gonum/plot's PDF library directly, because vgpdf
// stamps the clock, darkens translucent colours and draws spikes at the corners of a noisy curve.
func (s *Scene) PDF() ([]byte, error) {
	doc := fpdf.NewCustom(&fpdf.InitType{UnitStr: "pt", Size: fpdf.SizeType{Wd: s.Width, Ht: s.Height}})
	epoch := time.Unix(0, 0).UTC()
	doc.SetCreationDate(epoch)
	doc.SetModificationDate(epoch)
	doc.SetCreator(creator, false)
	if s.Description != "" {
		doc.SetSubject(utf16Text(s.Description), false)
	}
	doc.SetCatalogSort(true)
	doc.SetAutoPageBreak(false, 0)
	doc.AddPage()
	doc.SetLineJoinStyle("round")
	fonts, families := s.subsets(), map[*Font]string{}
	for _, font := range fonts {
		families[font.Font] = font.fpdfFamily()
		doc.AddUTF8FontFromBytes(font.fpdfFamily(), "", font.file())
	}
	alpha, widths := uint8(255), map[int]bool{}
	for _, shape := range s.Shapes {
		wanted := shape.Color.A
		if shape.Raster != nil {
			wanted = 255
		}
		if wanted != alpha {
			alpha = wanted
			doc.SetAlpha(float64(alpha)/255, "Normal")
		}
		switch {
		case shape.Raster != nil:
			if err := s.pdfRaster(doc, shape.Raster, widths); err != nil {
				return nil, err
			}
		case s.isText(shape):
			s.pdfText(doc, shape, families)
		default:
			s.pdfPath(doc, shape)
		}
	}
	var out bytes.Buffer
	err := doc.Output(&out)
	content := out.Bytes()
	for _, font := range fonts {
		content = bytes.ReplaceAll(content, []byte("/"+fpdfPrefix+font.fpdfFamily()+"\n"), []byte("/"+font.pdfName()+"\n"))
	}
	return content, err
}

// utf16Text is how PDF wants metadata. fpdf's own conversion fails beyond U+FFFF.
func utf16Text(text string) string {
	encoded := []byte{0xFE, 0xFF}
	for _, unit := range utf16.Encode([]rune(text)) {
		encoded = binary.BigEndian.AppendUint16(encoded, unit)
	}
	return string(encoded)
}

// fpdf names a font by this prefix and its family in lower case, which no editor would recognise.
const fpdfPrefix = "utf8"

// fpdfFamily gives the font a name as long as its right one, which can then replace it without
// moving any object of the file.
func (s subset) fpdfFamily() string { return strings.ToLower(s.pdfName()[len(fpdfPrefix):]) }

func (s *Scene) pdfText(doc *fpdf.Fpdf, shape Shape, families map[*Font]string) {
	doc.SetTextColor(int(shape.Color.R), int(shape.Color.G), int(shape.Color.B))
	for _, span := range shape.Spans {
		x, y := span.At.X, s.Height-span.At.Y
		doc.SetFont(families[span.Font], "", span.Size)
		if span.Angle == 0 {
			doc.Text(x, y, span.Text)
			continue
		}
		doc.TransformBegin()
		doc.TransformRotate(span.Angle*180/math.Pi, x, y)
		doc.Text(x, y, span.Text)
		doc.TransformEnd()
	}
}

func (s *Scene) pdfPath(doc *fpdf.Fpdf, shape Shape) {
	style, c := "F", shape.Color
	if shape.Width == 0 {
		doc.SetFillColor(int(c.R), int(c.G), int(c.B))
	} else {
		style = "D"
		doc.SetDrawColor(int(c.R), int(c.G), int(c.B))
		doc.SetLineWidth(shape.Width)
		doc.SetDashPattern(shape.Dashes, 0)
	}
	for _, part := range shape.Path.Map(func(p Point) Point { return Point{p.X, s.Height - p.Y} }) {
		switch a, b, to := part.Controls[0], part.Controls[1], part.To; part.Op {
		case Move:
			doc.MoveTo(to.X, to.Y)
		case Line:
			doc.LineTo(to.X, to.Y)
		case Curve:
			doc.CurveBezierCubicTo(a.X, a.Y, b.X, b.Y, to.X, to.Y)
		case Close:
			doc.ClosePath()
		}
	}
	doc.DrawPath(style)
}

// pdfRaster samples r at a width in pixels that is not yet taken: fpdf writes images in the order of
// their widths, and those of one width in a random order.
func (s *Scene) pdfRaster(doc *fpdf.Fpdf, r *Raster, taken map[int]bool) error {
	width, height := r.printSize()
	for taken[width] {
		width++
	}
	taken[width] = true
	var encoded bytes.Buffer
	if err := png.Encode(&encoded, r.sample(width, height)); err != nil {
		return err
	}
	name, options := strconv.Itoa(width), fpdf.ImageOptions{ImageType: "png", AllowNegativePosition: true}
	doc.RegisterImageOptionsReader(name, options, &encoded)
	doc.ImageOptions(name, r.Area.Left, s.Height-r.Area.Top, r.Area.Width(), r.Area.Height(), false, options, 0, "")
	return nil
}
