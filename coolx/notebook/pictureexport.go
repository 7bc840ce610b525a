package notebook

import (
	"cmp"
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/figure"
	"github.com/coolx-project/cool/coolx/internal/atomicfile"
)

// Export displays a figure, and writes it to the folder of [FigurePath] as name.pdf, name.svg,
// name.png and name.csv. A recipe among its Settings is recorded with every hyperparameter.
// An earlier export of that name with other settings, width or style moves to the folder "earlier".
//
// COOLX_STYLE gives a [figure.Style] to a figure that has none, and COOLX_TIFF a TIFFResolution.
// COOLX_WIDTH, single or double, sets its Width, and COOLX_CAPTIONS=1 its CaptionFile.
func Export(name string, f figure.Figure) {
	f = Must(withOverrides(f))
	f.Settings = withRecipesSpelledOut(f.Settings)
	Show(f)
	path := exportPath(name)
	base := withoutFormat(path)
	Check(keepEarlierExport(base, Must(f.Origin())))
	Check(f.Export(path))
	formats := "PDF, SVG, PNG and CSV"
	if f.TIFFResolution != 0 || strings.HasPrefix(strings.ToLower(path[len(base):]), ".tif") {
		formats = "TIFF, " + formats
	}
	if f.CaptionFile {
		formats += ", with a caption file"
	}
	fmt.Printf("wrote %s as %s\n", shortPath(base), formats)
}

func withOverrides(f figure.Figure) (figure.Figure, error) {
	f.Style = cmp.Or(f.Style, figure.Style(os.Getenv("COOLX_STYLE")))
	value := os.Getenv("COOLX_CAPTIONS")
	captions, err := strconv.ParseBool(cmp.Or(value, "0"))
	if err != nil {
		return f, fmt.Errorf("COOLX_CAPTIONS is %q, and must be 1 or 0", value)
	}
	f.CaptionFile = f.CaptionFile || captions

	value = os.Getenv("COOLX_TIFF")
	dpi, err := strconv.Atoi(cmp.Or(value, "0"))
	if err != nil || dpi != 0 && dpi < 10 {
		return f, fmt.Errorf("COOLX_TIFF is %q, and must be a number of dots per inch, such as 600", value)
	}
	f.TIFFResolution = cmp.Or(f.TIFFResolution, dpi)

	value = os.Getenv("COOLX_WIDTH")
	width, known := map[string]float64{"": f.Width, "single": figure.SingleColumn, "double": figure.DoubleColumn}[value]
	if !known {
		return f, fmt.Errorf("COOLX_WIDTH is %q, and must be single or double", value)
	}
	f.Width = width
	return f, nil
}

// withRecipesSpelledOut gives each hyperparameter an entry of its own, such as "recipe.clip".
func withRecipesSpelledOut(settings figure.Settings) figure.Settings {
	spelled := figure.Settings{}
	for name, value := range settings {
		if config, ok := value.(coolx.Config); ok {
			spelled[name+".problem"] = config.Problem
		}
		switch recipe := value.(type) {
		case coolx.Config, coolx.Recipe, coolx.EnvConfig:
			for _, s := range recipe.(interface{ Settings() []coolx.Setting }).Settings() {
				spelled[name+"."+s.Name] = s.Value
			}
		default:
			spelled[name] = value
		}
	}
	return spelled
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
