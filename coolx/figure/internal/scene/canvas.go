package scene

import (
	"bytes"
	"encoding/binary"
	"hash/crc32"
	"image"
	"image/draw"
	"image/png"
	"math"
	"slices"

	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/vgimg"
)

// Image returns the scene as pixels.
func (s *Scene) Image(dpi int) *image.RGBA {
	canvas := vgimg.NewWith(vgimg.UseWH(vg.Length(s.Width), vg.Length(s.Height)), vgimg.UseDPI(dpi))
	img := canvas.Image().(*image.RGBA)
	pixel := func(length float64) int { return int(math.Round(length * float64(dpi) / 72)) }
	s.replay(canvas, func(r *Raster) {
		height := img.Rect.Dy()
		area := image.Rect(pixel(r.Area.Left), height-pixel(r.Area.Top), pixel(r.Area.Right), height-pixel(r.Area.Bottom))
		draw.Draw(img, area, r.sample(area.Dx(), area.Dy()), image.Point{}, draw.Src)
	})
	return img
}

// PNG returns the scene as a PNG file that states its resolution, and so its printed size.
func (s *Scene) PNG(dpi int) ([]byte, error) {
	var out bytes.Buffer
	if err := png.Encode(&out, s.Image(dpi)); err != nil {
		return nil, err
	}
	const headerEnd, metres = 33, 1
	perMetre := binary.BigEndian.AppendUint32(nil, uint32(math.Round(float64(dpi)/0.0254)))
	chunks := pngChunk("pHYs", slices.Concat(perMetre, perMetre, []byte{metres}))
	if s.Description != "" {
		const uncompressedInAnyLanguage = "\x00\x00\x00\x00"
		chunks = append(chunks, pngChunk("iTXt", []byte("Description\x00"+uncompressedInAnyLanguage+s.Description))...)
	}
	return slices.Insert(out.Bytes(), headerEnd, chunks...), nil
}

func pngChunk(kind string, data []byte) []byte {
	body := append([]byte(kind), data...)
	chunk := append(binary.BigEndian.AppendUint32(nil, uint32(len(data))), body...)
	return binary.BigEndian.AppendUint32(chunk, crc32.ChecksumIEEE(body))
}

func (s *Scene) replay(canvas vg.Canvas, paint func(*Raster)) {
	for _, shape := range s.Shapes {
		if shape.Raster != nil {
			paint(shape.Raster)
			continue
		}
		canvas.SetColor(shape.Color)
		if shape.Width == 0 {
			canvas.Fill(shape.Path.vg())
			continue
		}
		var dashes []vg.Length
		for _, dash := range shape.Dashes {
			dashes = append(dashes, vg.Length(dash))
		}
		canvas.SetLineWidth(vg.Length(shape.Width))
		canvas.SetLineDash(dashes, 0)
		canvas.Stroke(shape.Path.vg())
	}
}
