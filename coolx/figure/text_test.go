package figure

import (
	"bytes"
	"encoding/xml"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

// lettered has every font, scripts, turned and coloured text, and what PDF or XML might take for their own syntax.
func lettered() Figure {
	return Figure{Width: 120, Height: 60, Footnote: Literal(`</text> & (a\b) {nb} é`), Panels: []Panel{
		Plot("inverse temperature $β_i$", "episodes $n_{99}$", Line{Label: "⟨E⟩ ± 10^{-3}", Y: []float64{1, 2}, Dash: Dashed}),
		Plot(`AVATAR office $\frac{\hat{x}}{\sqrt{\mathcal{O}}}$`, "$Â$", Note{Label: "two\nlines", Color: Vermilion}),
	}}
}

func TestPDFHoldsTextInEmbeddedSubsets(t *testing.T) {
	page, _ := compose(t, lettered())
	pdf := must(page.PDF())
	var names []string
	embeddedSubset := regexp.MustCompile(`^[A-Z]{6}\+(\S+) +CID TrueType +Identity-H +yes +yes +yes `)
	for _, line := range strings.Split(strings.TrimSpace(string(poppler(t, pdf, "pdffonts", "-"))), "\n")[2:] {
		match := embeddedSubset.FindStringSubmatch(line)
		if match == nil {
			t.Fatalf("not an embedded subset: %s", line)
		}
		names = append(names, match[1])
	}
	if slices.Sort(names); !slices.Equal(names, []string{"DejaVuSans", "LiberationSans", "LiberationSans-Bold", "LiberationSans-Italic"}) {
		t.Errorf("the fonts are %v", names)
	}
	text := strings.Join(strings.Fields(string(poppler(t, pdf, "pdftotext", "-raw", "-", "-"))), "")
	for _, want := range []string{"inversetemperatureβi", "episodesn99", "⟨E⟩±10−3", `</text>&(a\b){nb}é`, "twolines"} {
		if !strings.Contains(text, want) {
			t.Errorf("pdftotext does not find %q in %q", want, text)
		}
	}
	if len(pdf) > 80e3 {
		t.Errorf("the PDF has %d bytes: are whole fonts in it?", len(pdf))
	}
}

func TestSVGHoldsEachLabelAsOneText(t *testing.T) {
	page, _ := compose(t, lettered())
	var svg struct {
		Texts []struct {
			Spans []string `xml:"tspan"`
		} `xml:"text"`
	}
	if err := xml.Unmarshal(must(page.SVG()), &svg); err != nil {
		t.Fatal(err)
	}
	var labels []string
	for _, text := range svg.Texts {
		labels = append(labels, strings.Join(text.Spans, "|"))
	}
	for _, want := range []string{"inverse temperature |β|i", "episodes |n|99", `</text> & (a\b) {nb} é`} {
		if !slices.Contains(labels, want) {
			t.Errorf("%q is not among %q", want, labels)
		}
	}
}

// Our own pixels come from the outlines, so each viewer must put the same glyphs at the same places.
func TestViewersShowTextAsTheOutlinesHaveIt(t *testing.T) {
	const dpi, tolerated = 192, 10
	page, _ := compose(t, lettered())
	want := page.Image(dpi)
	t.Run("pdf", func(t *testing.T) {
		if stray := strayInk(want, decodePNG(poppler(t, must(page.PDF()), "pdftoppm", "-r", "192", "-png", "-"))); stray > tolerated {
			t.Errorf("%d pixels differ", stray)
		}
	})
	t.Run("svg", func(t *testing.T) {
		// Under other names, and with serifs to fall back on, no installed font can stand in for a refused one.
		svg := strings.NewReplacer(" Sans'", " embedded'", "Arial, sans-serif", "serif").Replace(string(must(page.SVG())))
		if stray := strayInk(want, chromium(t, []byte(svg), want.Rect.Dx(), want.Rect.Dy())); stray > tolerated {
			t.Errorf("%d pixels differ", stray)
		}
	})
	other := lettered()
	other.Panels[0].X.Label = "inverse temperature $β^i$"
	if page, _ := compose(t, other); strayInk(want, page.Image(dpi)) <= tolerated {
		t.Error("the comparison would miss a misplaced subscript")
	}
}

func TestOutlinesNeedNoFont(t *testing.T) {
	asked := lettered()
	asked.Outlines = true
	beyond16Bits := lone(Panel{Title: "𝔼", Picture: Spins{State: []int8{1}}})
	for _, f := range []Figure{asked, beyond16Bits} {
		page, _ := compose(t, f)
		pdf, svg := must(page.PDF()), must(page.SVG())
		if bytes.Contains(pdf, []byte("/FontFile")) || bytes.Contains(svg, []byte("<text")) || bytes.Contains(svg, []byte("@font-face")) {
			t.Error("a font or a text is left")
		}
		if stray := strayInk(page.Image(192), decodePNG(poppler(t, pdf, "pdftoppm", "-r", "192", "-png", "-"))); stray > 10 {
			t.Errorf("%d pixels differ", stray)
		}
	}
}

func TestCaptionFileTakesTheFootnote(t *testing.T) {
	base, f := filepath.Join(t.TempDir(), "fig"), lone(Plot("x", "y"))
	f.Footnote = "Budget: full. $n_{99}$ <b>"
	for _, f.CaptionFile = range []bool{false, true, false} {
		if err := f.Export(base); err != nil {
			t.Fatal(err)
		}
		caption, err := os.ReadFile(base + ".caption.txt")
		inPicture := bytes.Contains(must(os.ReadFile(base+".svg")), []byte("Budget: full."))
		if inPicture == f.CaptionFile || (err == nil) != f.CaptionFile || err == nil && string(caption) != "Budget: full. n_99 <b>\n" {
			t.Errorf("with CaptionFile %t, the footnote is in the picture: %t, and the caption is %q", f.CaptionFile, inPicture, caption)
		}
	}
}
