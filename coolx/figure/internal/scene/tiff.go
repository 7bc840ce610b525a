package scene

import (
	"bytes"
	"encoding/binary"
	"image"

	"github.com/hhrutter/lzw"
)

// tiffStart is the header of a little-endian TIFF file whose directory follows at once.
const tiffStart = "II*\x00\x08\x00\x00\x00"

// A tiffField is one entry of the directory. The numbers are those of the TIFF 6.0 specification.
type tiffField struct {
	tag, kind uint16
	count     int
	value     []byte
}

// TIFF returns the scene as journals ask for it: RGB without transparency, compressed by LZW, with its
// resolution. The encoder of golang.org/x/image can do none of the three.
func (s *Scene) TIFF(dpi int) ([]byte, error) {
	const lzwCompression, rgb, inch = 5, 2, 2
	img := s.Image(dpi)
	strip, err := compressRGB(img)
	if err != nil {
		return nil, err
	}
	width, height := img.Rect.Dx(), img.Rect.Dy()
	fields := func(stripAt int) []tiffField {
		return []tiffField{
			tiffLong(256, width), tiffLong(257, height),
			tiffShorts(258, 8, 8, 8), // bits in each sample
			tiffShorts(259, lzwCompression), tiffShorts(262, rgb),
			tiffText(270, s.Description),
			tiffLong(273, stripAt),
			tiffShorts(277, 3),    // samples in a pixel
			tiffLong(278, height), // rows in the strip
			tiffLong(279, len(strip)),
			tiffRational(282, dpi), tiffRational(283, dpi), tiffShorts(296, inch),
			tiffText(305, creator),
		}
	}
	stripAt := len(tiffDirectory(fields(0)))
	return append(tiffDirectory(fields(stripAt)), strip...), nil
}

// IsOwnTIFF reports whether a file came from [Scene.TIFF].
func IsOwnTIFF(content []byte) bool {
	return bytes.HasPrefix(content, []byte(tiffStart)) && bytes.Contains(content, []byte(creator+"\x00"))
}

func compressRGB(img *image.RGBA) ([]byte, error) {
	pixels := make([]byte, 0, len(img.Pix)/4*3)
	for i := 0; i < len(img.Pix); i += 4 {
		pixels = append(pixels, img.Pix[i:i+3]...)
	}
	const earlyChange = true // TIFF widens its codes one step sooner than GIF
	var out bytes.Buffer
	w := lzw.NewWriter(&out, earlyChange)
	if _, err := w.Write(pixels); err != nil {
		return nil, err
	}
	err := w.Close()
	return out.Bytes(), err
}

// tiffDirectory returns the header, the fields, and after them the values that do not fit into a field.
func tiffDirectory(fields []tiffField) []byte {
	const fieldSize, room = 12, 4
	out := binary.LittleEndian.AppendUint16([]byte(tiffStart), uint16(len(fields)))
	end := len(out) + fieldSize*len(fields) + 4
	var beyond []byte
	for _, f := range fields {
		out = binary.LittleEndian.AppendUint16(binary.LittleEndian.AppendUint16(out, f.tag), f.kind)
		out = appendLong(out, f.count)
		if len(f.value) <= room {
			out = append(append(out, f.value...), make([]byte, room-len(f.value))...)
			continue
		}
		out = appendLong(out, end+len(beyond))
		beyond = append(append(beyond, f.value...), make([]byte, len(f.value)%2)...) // values start at even offsets
	}
	return append(appendLong(out, 0), beyond...) // no further directory
}

func appendLong(to []byte, value int) []byte {
	return binary.LittleEndian.AppendUint32(to, uint32(value))
}

func tiffText(tag uint16, text string) tiffField {
	return tiffField{tag, 2, len(text) + 1, []byte(text + "\x00")}
}

func tiffShorts(tag uint16, values ...uint16) tiffField {
	field := tiffField{tag: tag, kind: 3, count: len(values)}
	for _, value := range values {
		field.value = binary.LittleEndian.AppendUint16(field.value, value)
	}
	return field
}

func tiffLong(tag uint16, value int) tiffField { return tiffField{tag, 4, 1, appendLong(nil, value)} }

func tiffRational(tag uint16, whole int) tiffField {
	return tiffField{tag, 5, 1, appendLong(appendLong(nil, whole), 1)}
}
