package figure

import (
	"math"
	"strings"
	"testing"
)

func TestNatureKeepsAllTextFrom5To7Points(t *testing.T) {
	all := samples()
	all["scripts"] = lone(Plot("$e^{x_{i_j}}$", "", Note{Label: "10^{-3}"}))
	for name, f := range all {
		f.Style = Nature
		page, _ := compose(t, f)
		for _, shape := range page.texts() {
			for _, span := range shape.Spans {
				if span.Font.Bold {
					if span.Size != 8 {
						t.Errorf("%s: the letter %s has %g pt", name, span.Text, span.Size)
					}
				} else if span.Size < 5-1e-9 || span.Size > 7 {
					t.Errorf("%s: %q in %q has %g pt", name, span.Text, shape.Text, span.Size)
				}
			}
		}
		if len(f.Panels) > 1 && len(page.find("b")) != 1 {
			t.Errorf("%s: no panel is lettered b", name)
		}
	}
}

func TestNatureSetsThePage(t *testing.T) {
	for _, test := range []struct{ width, height, wantWidth, wantHeight float64 }{
		{0, 60, 89, 60}, {SingleColumn, 190, 89, 170}, {89, 60, 89, 60}, {120, 60, 183, 60}, {300, 170, 183, 170},
	} {
		page, _ := compose(t, Figure{Style: Nature, Width: test.width, Height: test.height, Panels: []Panel{{}}})
		if math.Abs(page.Width/millimetre-test.wantWidth) > 1e-9 || math.Abs(page.Height/millimetre-test.wantHeight) > 1e-9 {
			t.Errorf("%+v: got %g × %g mm", test, page.Width/millimetre, page.Height/millimetre)
		}
	}
}

func TestStyleFaultsAreNamed(t *testing.T) {
	for want, f := range map[string]Figure{
		`the style is "science"`:         {Style: "science", Panels: []Panel{{}}},
		"does not fit the page at 5 pt,": {Style: Nature, Panels: []Panel{{Title: strings.Repeat("w", 100)}}},
	} {
		if _, err := f.PNG(20); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want one with %q", err, want)
		}
	}
}
