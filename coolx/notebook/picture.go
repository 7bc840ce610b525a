package notebook

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"image/gif"
	"image/png"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/janpfeifer/gonb/gonbui/protocol"

	"github.com/coolx-project/cool/coolx/figure"
	"github.com/coolx-project/cool/coolx/internal/atomicfile"
)

// screenDPI makes a figure of two journal columns about as wide as a cell.
const screenDPI = 130

// Picture is anything that can draw itself, such as a [figure.Figure] or a [figure.Panel].
type Picture interface {
	PNG(dpi int) ([]byte, error)
}

// Show displays a picture under the cell. For a plot of gonum/plot, pass [figure.FromPlot] of it.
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

// Export displays a figure, and writes it to the folder of [FigurePath] as name.pdf, name.svg,
// name.png and name.csv. COOLX_STYLE gives a [figure.Style] to a figure that has none, and
// COOLX_CAPTIONS=1 sets its CaptionFile.
func Export(name string, f figure.Figure) {
	f = Must(withOverrides(f))
	Show(f)
	Check(f.Export(exportPath(name)))
	formats := "PDF, SVG, PNG and CSV"
	if f.CaptionFile {
		formats += ", with a caption file"
	}
	fmt.Printf("wrote %s as %s\n", shortPath(exportPath(name)), formats)
}

func withOverrides(f figure.Figure) (figure.Figure, error) {
	f.Style = cmp.Or(f.Style, figure.Style(os.Getenv("COOLX_STYLE")))
	value := os.Getenv("COOLX_CAPTIONS")
	captions, err := strconv.ParseBool(cmp.Or(value, "0"))
	if err != nil {
		return f, fmt.Errorf("COOLX_CAPTIONS is %q, and must be 1 or 0", value)
	}
	f.CaptionFile = f.CaptionFile || captions
	return f, nil
}

// ExportGIF displays an animation, and writes it to the folder of [FigurePath] as name.gif.
func ExportGIF(name string, content []byte) {
	ShowGIF(content)
	path := strings.TrimSuffix(exportPath(name), ".gif") + ".gif"
	Check(atomicfile.WriteBytes(path, content))
	fmt.Println("wrote", shortPath(path))
}

func exportPath(name string) string {
	if !filepath.IsLocal(name) || filepath.Clean(name) == "." {
		Check(fmt.Errorf("cannot export as %q: give a name within the folder of figures, such as \"cooling\"", name))
	}
	return FigurePath(name)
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
