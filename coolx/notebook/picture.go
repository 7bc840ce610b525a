package notebook

import (
	"bytes"
	"errors"
	"fmt"
	"image/gif"
	"image/png"

	"github.com/janpfeifer/gonb/gonbui/protocol"
)

// screenDPI makes a figure of two journal columns about as wide as a cell.
const screenDPI = 130

// Picture is anything that can draw itself, such as a figure.Figure or a figure.Panel.
type Picture interface {
	PNG(dpi int) ([]byte, error)
}

// Show displays a picture under the cell. For a plot of gonum/plot, pass figure.FromPlot of it.
func Show(picture Picture) {
	Must(pictureOutput(picture)).show()
}

// ShowGIF displays an animation, given as the content of a GIF file.
func ShowGIF(content []byte) {
	size, err := gif.DecodeConfig(bytes.NewReader(content))
	if err != nil {
		Check(fmt.Errorf("cannot show the animation: %w", err))
	}
	text := fmt.Sprintf("[animation, %d×%d pixels]", size.Width, size.Height)
	output{text: text, mime: "image/gif", content: content}.show()
}

// pictureOutput uses PNG because every viewer of notebooks shows it.
func pictureOutput(picture Picture) (output, error) {
	if picture == nil {
		return output{}, errors.New("there is no picture to show")
	}
	content, err := picture.PNG(screenDPI)
	if err != nil {
		return output{}, err
	}
	size, err := png.DecodeConfig(bytes.NewReader(content))
	text := fmt.Sprintf("[figure, %d×%d pixels]", size.Width, size.Height)
	return output{text: text, mime: protocol.MIMEImagePNG, content: content}, err
}
