package figure

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/coolx-project/cool/coolx/figure/internal/scene"
	"github.com/coolx-project/cool/coolx/figure/internal/typeset"
	"github.com/coolx-project/cool/coolx/internal/atomicfile"
)

const (
	printDPI  = 300
	maxPixels = 100e6
)

var extensions = []string{".pdf", ".svg", ".png", ".csv"}

// PNG returns the figure as a PNG file of the given resolution.
func (f Figure) PNG(dpi int) ([]byte, error) {
	page, _, err := f.compose()
	if err != nil {
		return nil, err
	}
	if err := checkResolution(page, dpi); err != nil {
		return nil, err
	}
	return page.PNG(dpi)
}

// PNG returns the panel alone, one column wide, as a PNG file of the given resolution.
func (p Panel) PNG(dpi int) ([]byte, error) { return Figure{Panels: []Panel{p}}.PNG(dpi) }

func checkResolution(page *scene.Scene, dpi int) error {
	if dpi < 10 {
		return fmt.Errorf("a resolution of %d dpi is too low: the least is 10", dpi)
	}
	if perPoint := float64(dpi) / 72; page.Width*perPoint*page.Height*perPoint > maxPixels {
		return fmt.Errorf("at %d dpi the figure has more than %g million pixels", dpi, maxPixels/1e6)
	}
	return nil
}

// Export writes base.pdf, base.svg, base.png at 300 dpi and the plotted numbers as base.csv, making
// missing folders. One of these extensions on base is ignored. With CaptionFile it also writes the
// footnote as base.caption.txt. The same figure gives the same bytes, and a faulty one leaves the old
// files alone.
func (f Figure) Export(base string) error {
	if extension := filepath.Ext(base); slices.Contains(extensions, strings.ToLower(extension)) {
		base = strings.TrimSuffix(base, extension)
	}
	if name := filepath.Base(base); name == "." || name == ".." || os.IsPathSeparator(base[len(base)-1]) {
		return fmt.Errorf("cannot export to %q: it needs a file name, such as figures/fig3", base)
	}
	page, charts, err := f.compose()
	if err != nil {
		return err
	}
	if err := checkResolution(page, printDPI); err != nil {
		return err
	}
	pdf, pdfErr := page.PDF()
	svg, svgErr := page.SVG()
	png, pngErr := page.PNG(printDPI)
	csv, csvErr := encodeCSV(charts, f.Footnote)
	err = cmp.Or(pdfErr, svgErr, pngErr, csvErr)
	suffixes, contents := slices.Clone(extensions), [][]byte{pdf, svg, png, csv}
	if f.CaptionFile {
		suffixes = append(suffixes, ".caption.txt")
		contents = append(contents, []byte(typeset.Plain(f.Footnote)+"\n"))
	}
	for _, suffix := range suffixes {
		err = cmp.Or(err, atomicfile.CheckWritable(base+suffix))
	}
	for i, content := range contents {
		if err == nil {
			err = atomicfile.WriteBytes(base+suffixes[i], content)
		}
	}
	return err
}
