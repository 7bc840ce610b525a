package figure

import (
	"cmp"
	"fmt"
	"maps"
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
	tiffDPI   = 600
	maxPixels = 100e6
)

const captionSuffix = ".caption.txt"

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
// footnote as base.caption.txt, and with a TIFFResolution base.tiff. A base that ends in .tiff or .tif
// asks for that file too, by default at 600 dpi. A caption or a TIFF file that an earlier export left,
// and that this one does not replace, is removed.
//
// Each file but the caption holds the figure's [Figure.Origin]. The same figure from the same code
// gives the same bytes, and a faulty one leaves the old files alone.
func (f Figure) Export(base string) error {
	tiffSuffix := ".tiff"
	switch extension := filepath.Ext(base); strings.ToLower(extension) {
	case ".tiff", ".tif":
		tiffSuffix, f.TIFFResolution = extension, cmp.Or(f.TIFFResolution, tiffDPI)
		fallthrough
	case ".pdf", ".svg", ".png", ".csv":
		base = strings.TrimSuffix(base, extension)
	}
	if name := filepath.Base(base); name == "." || name == ".." || os.IsPathSeparator(base[len(base)-1]) {
		return fmt.Errorf("cannot export to %q: it needs a file name, such as figures/fig3", base)
	}
	files, err := f.files(tiffSuffix)
	if err != nil {
		return err
	}
	suffixes := slices.Sorted(maps.Keys(files))
	for _, suffix := range suffixes {
		if err := atomicfile.CheckWritable(base + suffix); err != nil {
			return err
		}
	}
	if err := removeStale(base, files); err != nil {
		return err
	}
	for _, suffix := range suffixes {
		if err := atomicfile.WriteBytes(base+suffix, files[suffix]); err != nil {
			return err
		}
	}
	return nil
}

// files returns the content of each file of an export, by its suffix.
func (f Figure) files(tiffSuffix string) (map[string][]byte, error) {
	page, charts, err := f.compose()
	if err != nil {
		return nil, err
	}
	origin, err := f.Origin()
	if err := cmp.Or(err, checkResolution(page, printDPI), checkResolution(page, cmp.Or(f.TIFFResolution, printDPI))); err != nil {
		return nil, err
	}
	page.Description = describeOrigin(origin)
	files := map[string][]byte{}
	var errs [5]error
	files[".pdf"], errs[0] = page.PDF()
	files[".svg"], errs[1] = page.SVG()
	files[".png"], errs[2] = page.PNG(printDPI)
	files[".csv"], errs[3] = encodeCSV(charts, f.Footnote, origin)
	if f.TIFFResolution != 0 {
		files[tiffSuffix], errs[4] = page.TIFF(f.TIFFResolution)
	}
	if f.CaptionFile {
		files[captionSuffix] = []byte(typeset.Plain(f.Footnote) + "\n")
	}
	return files, cmp.Or(errs[:]...)
}

// removeStale removes the optional files of an earlier export. A TIFF file from another program stays.
func removeStale(base string, fresh map[string][]byte) error {
	for _, suffix := range []string{captionSuffix, ".tiff", ".tif"} {
		if info, err := os.Stat(base + suffix); err != nil || !info.Mode().IsRegular() || fresh[suffix] != nil {
			continue
		}
		if content, _ := os.ReadFile(base + suffix); suffix == captionSuffix || scene.IsOwnTIFF(content) {
			if err := os.Remove(base + suffix); err != nil {
				return err
			}
		}
	}
	return nil
}
