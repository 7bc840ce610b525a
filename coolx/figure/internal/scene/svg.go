package scene

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"html"
	"image/color"
	"image/png"
	"math"
	"strconv"
	"strings"

	"codeberg.org/go-pdf/fpdf"
)

// SVG returns the scene as an SVG document. It does not use gonum's vgsvg, which can neither embed a
// subset of a font nor keep a label with its scripts in one text element.
func (s *Scene) SVG() ([]byte, error) {
	var out bytes.Buffer
	fmt.Fprintf(&out, `<?xml version="1.0" encoding="UTF-8"?>
<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="%spt" height="%spt" viewBox="0 0 %[1]s %[2]s"`+
		` stroke-linejoin="round" text-rendering="geometricPrecision" style="font-kerning:none;font-variant-ligatures:none">`+"\n",
		svgNumber(s.Width), svgNumber(s.Height))
	if s.Description != "" {
		fmt.Fprintf(&out, "<desc>%s</desc>\n", html.EscapeString(s.Description))
	}
	for _, font := range s.subsets() {
		font.writeSVG(&out)
	}
	fmt.Fprintln(&out, `<rect width="100%" height="100%" fill="#FFFFFF"/>`)
	for _, shape := range s.Shapes {
		switch {
		case shape.Raster != nil:
			if err := s.svgRaster(&out, shape.Raster); err != nil {
				return nil, err
			}
		case s.isText(shape):
			s.svgText(&out, shape)
		default:
			s.svgPath(&out, shape)
		}
	}
	fmt.Fprintln(&out, "</svg>")
	return out.Bytes(), nil
}

// writeSVG embeds the subset under its family's own name, so that an editor which ignores embedded
// fonts finds the installed one. The range keeps the subsets of two figures on one web page apart.
func (s subset) writeSVG(out *bytes.Buffer) {
	// fpdf overstates the length of the character map if accented letters prevail, and a browser then refuses the font.
	const padding = "0123456789"
	codes := make([]string, len(s.chars))
	for i, char := range s.chars {
		codes[i] = fmt.Sprintf("U+%X", char)
	}
	style, weight := s.styleAndWeight()
	fmt.Fprintf(out, "<style>@font-face{font-family:'%s';font-style:%s;font-weight:%s;unicode-range:%s;src:url(data:font/ttf;base64,%s)}</style>\n",
		s.Family, style, weight, strings.Join(codes, ","), base64.StdEncoding.EncodeToString(fpdf.UTF8CutFont(s.file(), string(s.chars)+padding)))
}

func (f *Font) styleAndWeight() (style, weight string) {
	style, weight = "normal", "normal"
	if f.Italic {
		style = "italic"
	}
	if f.Bold {
		weight = "bold"
	}
	return style, weight
}

func (s *Scene) svgText(out *bytes.Buffer, shape Shape) {
	first := shape.Spans[0]
	fmt.Fprintf(out, `<text xml:space="preserve" transform="translate(%s) rotate(%s)" %s>`,
		s.svgPoint(first.At), svgNumber(-first.Angle*180/math.Pi), svgPaint("fill", shape.Color))
	for _, span := range shape.Spans {
		at := span.At.Sub(first.At).Rotate(-first.Angle)
		style, weight := span.Font.styleAndWeight()
		fmt.Fprintf(out, `<tspan x="%s" y="%s" font-family="'%s', Arial, sans-serif" font-style="%s" font-weight="%s" font-size="%s">%s</tspan>`,
			svgNumber(at.X), svgNumber(-at.Y), span.Font.Family, style, weight, svgNumber(span.Size), html.EscapeString(span.Text))
	}
	fmt.Fprintln(out, "</text>")
}

func (s *Scene) svgPath(out *bytes.Buffer, shape Shape) {
	out.WriteString(`<path d="`)
	for _, part := range shape.Path {
		switch part.Op {
		case Move:
			out.WriteString("M" + s.svgPoint(part.To))
		case Line:
			out.WriteString("L" + s.svgPoint(part.To))
		case Curve:
			fmt.Fprintf(out, "C%s %s %s", s.svgPoint(part.Controls[0]), s.svgPoint(part.Controls[1]), s.svgPoint(part.To))
		case Close:
			out.WriteString("Z")
		}
	}
	if shape.Width == 0 {
		fmt.Fprintf(out, "\" %s/>\n", svgPaint("fill", shape.Color))
		return
	}
	fmt.Fprintf(out, `" fill="none" %s stroke-width="%s"`, svgPaint("stroke", shape.Color), svgNumber(shape.Width))
	if len(shape.Dashes) > 0 {
		dashes := make([]string, len(shape.Dashes))
		for i, dash := range shape.Dashes {
			dashes[i] = svgNumber(dash)
		}
		fmt.Fprintf(out, ` stroke-dasharray="%s"`, strings.Join(dashes, ","))
	}
	fmt.Fprintln(out, "/>")
}

func (s *Scene) svgRaster(out *bytes.Buffer, r *Raster) error {
	var encoded bytes.Buffer
	if err := png.Encode(&encoded, r.sample(r.printSize())); err != nil {
		return err
	}
	fmt.Fprintf(out, `<image x="%s" y="%s" width="%s" height="%s" preserveAspectRatio="none" xlink:href="data:image/png;base64,%s"/>`+"\n",
		svgNumber(r.Area.Left), svgNumber(s.Height-r.Area.Top), svgNumber(r.Area.Width()), svgNumber(r.Area.Height()),
		base64.StdEncoding.EncodeToString(encoded.Bytes()))
	return nil
}

func svgPaint(attribute string, c color.NRGBA) string {
	paint := fmt.Sprintf(`%s="#%02X%02X%02X"`, attribute, c.R, c.G, c.B)
	if c.A < 255 {
		paint += fmt.Sprintf(` %s-opacity="%s"`, attribute, svgNumber(float64(c.A)/255))
	}
	return paint
}

func (s *Scene) svgPoint(p Point) string { return svgNumber(p.X) + "," + svgNumber(s.Height-p.Y) }

// svgNumber keeps three decimals. Adding 0 turns −0 into 0.
func svgNumber(v float64) string { return strconv.FormatFloat(math.Round(1000*v)/1000+0, 'f', -1, 64) }
