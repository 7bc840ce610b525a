package notebook

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/coolx-project/cool/coolx"
	"github.com/coolx-project/cool/coolx/figure"
)

func TestExportsOfOtherSizesAreKeptAndNamed(t *testing.T) {
	fakeKernel(t)
	t.Setenv("COOLX_FIGURES_DIR", t.TempDir())
	for _, c := range []struct {
		side, runs int
		width      float64
	}{{16, 1, 30}, {16, 1, 30}, {8, 1, 30}, {8, 1, 40}, {16, 2, 40}, {8, 2, 40}} {
		settings := figure.Settings{"side": c.side, "runs": c.runs, "offset": -1, "recipe": coolx.CompactConfig(clusters)}
		Export("fig", figure.Figure{Width: c.width, Height: 20, Panels: []figure.Panel{{}}, Settings: settings})
	}
	var kept []string
	for _, path := range Must(filepath.Glob(FigurePath("earlier", "*.pdf"))) {
		kept = append(kept, filepath.Base(path))
	}
	if want := []string{"fig-runs=1,side=8.pdf", "fig-side=16-2.pdf", "fig-side=16.pdf", "fig-width=30mm.pdf"}; !slices.Equal(kept, want) {
		t.Errorf("kept %q, want %q", kept, want)
	}
	latest := string(Must(os.ReadFile(FigurePath("fig.svg"))))
	for _, want := range []string{"\nside = 8\n", "figure.width = 40mm", "recipe.network = compact", "recipe.problem = wsc"} {
		if !strings.Contains(latest, want) {
			t.Errorf("the latest export does not say %q", want)
		}
	}
}

func TestVariablesSetWidthAndTIFF(t *testing.T) {
	t.Setenv("COOLX_WIDTH", "single")
	t.Setenv("COOLX_TIFF", "600")
	if f, err := withOverrides(figure.Figure{Width: 120}); err != nil || f.Width != figure.SingleColumn || f.TIFFResolution != 600 {
		t.Errorf("got %+v, %v", f, err)
	}
	for _, name := range []string{"COOLX_WIDTH", "COOLX_TIFF"} {
		t.Setenv(name, "1")
		if _, err := withOverrides(figure.Figure{}); err == nil || !strings.Contains(err.Error(), name) {
			t.Errorf("got the error %v", err)
		}
	}
}
