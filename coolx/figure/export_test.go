package figure

import (
	"bytes"
	"encoding/csv"
	"encoding/xml"
	"image"
	"image/color"
	"image/draw"
	"image/gif"
	"image/png"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"
)

func compose(t testing.TB, f Figure) (*sheet, []*chart) {
	t.Helper()
	page, charts, err := f.compose()
	if err != nil {
		t.Fatal(err)
	}
	return &sheet{Scene: *page, rules: must(f.Style.rules())}, charts
}

func lone(panel Panel) Figure { return Figure{Panels: []Panel{panel}} }

func TestExportWritesFourFiles(t *testing.T) {
	base := filepath.Join(t.TempDir(), "new folder", "fig")
	if err := lone(Plot("$β$", "<script>", Line{Y: []float64{1, 2}})).Export(base + ".pdf"); err != nil {
		t.Fatal(err)
	}
	read := func(extension string) []byte { return must(os.ReadFile(base + extension)) }
	if !bytes.Contains(read(".pdf"), []byte("/MediaBox [0 0 243.78 ")) {
		t.Error("the PDF is not 86 mm wide")
	}
	if err := xml.Unmarshal(read(".svg"), new(struct{})); err != nil || !bytes.Contains(read(".svg"), []byte(">&lt;script&gt;<")) {
		t.Errorf("the SVG is malformed or does not hold the label as text: %v", err)
	}
	// 300 dpi is 11811 (0x2E23) pixels a metre.
	if width := must(png.Decode(bytes.NewReader(read(".png")))).Bounds().Dx(); width != 1016 || !bytes.Contains(read(".png"), []byte("pHYs\x00\x00\x2e\x23")) {
		t.Errorf("the PNG is %d pixels wide, or does not state 300 dpi", width)
	}
	before := read(".csv")
	if err := lone(Plot("", "", Line{X: []float64{1}})).Export(base); err == nil || !bytes.Equal(before, read(".csv")) {
		t.Errorf("a faulty figure gave the error %v, or replaced a file", err)
	}
	for _, name := range []string{"", ".pdf", filepath.Dir(base) + "/", base + ".csv/fig"} {
		if err := lone(Panel{}).Export(name); err == nil {
			t.Errorf("Export(%q) gave no error", name)
		}
	}
}

func TestBytesRepeat(t *testing.T) {
	// Rasters of one size are the hard case: the PDF library keeps them in a map.
	var gallery Gallery
	for seed := range uint64(6) {
		gallery.Pictures = append(gallery.Pictures, Spins{State: randomState(seed%5, 16, 0.5)})
	}
	f := Figure{Width: 70, Height: 35, Panels: []Panel{{Picture: gallery}, Plot("$β$", "⟨E⟩", Line{Mean: walks(1, 3, 0)})}}
	render := func() []byte {
		page, charts := compose(t, f)
		return slices.Concat(must(page.PDF()), must(page.SVG()), must(page.PNG(30)), must(encodeCSV(charts, "", nil)))
	}
	first := render()
	for range 4 {
		if !bytes.Equal(first, render()) {
			t.Fatal("the same figure gave other bytes")
		}
	}
	if bytes.Contains(first, []byte(time.Now().Format("D:2006"))) {
		t.Error("the PDF carries the clock")
	}
}

func TestCSVHoldsTheNumbersAndNoFormula(t *testing.T) {
	_, charts := compose(t, lone(Plot("@x", "$n_{99}$",
		Points{Label: "=1+1", X: []float64{0.1, 2}, Y: []float64{-1.0 / 3, inf}, Spread: []float64{0, 1}},
		Bars{Categories: []string{"a;-b"}, Series: []Series{{Label: Literal(` +a_{"b"}`), Y: []float64{3}}}},
		Map{Grid: Grid{Bins{0, 0.3, 4}, Bins{5, 5, 1}, [][]float64{{nan, nan, nan, 7}}}},
	)))
	got := must(csv.NewReader(bytes.NewReader(must(encodeCSV(charts, "10 runs", nil)))).ReadAll())
	var want [][]string
	for line := range strings.Lines(`panel,series,kind,label,category,x,y,low,high,value
a,,x axis,'@x,,,,,,
a,,y axis,n_99,,,,,,
a,1,points,'=1+1,,0.1,-0.3333333333333333,-0.3333333333333333,-0.3333333333333333,
a,1,points,'=1+1,,2,Inf,Inf,Inf,
a,2,bar,' +a_{"b"},a;'-b,0,3,,,
a,3,map,,,0.3,5,,,7
,,footnote,10 runs,,,,,,`) {
		want = append(want, strings.Split(strings.TrimSuffix(line, "\n"), ","))
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestFiveMapsOfNoiseMakeASmallPDF(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	f := Figure{Layout: "ab/cde"}
	for range 5 {
		bins := NewBinner(PhasePlane(16))
		grid := must(bins.Means())
		for _, row := range grid.Values {
			for i := range row {
				row[i] = random.Float64()
			}
		}
		f.Panels = append(f.Panels, Plot("$M$", "$E$", Map{Label: "noise", Grid: grid}))
	}
	page, _ := compose(t, f)
	size := len(must(page.PDF()))
	if t.Logf("%d bytes", size); size > 2e6 {
		t.Error("the PDF is over 2 MB")
	}
}

func near(a, b color.Color, tolerance int) bool {
	p, q := color.NRGBAModel.Convert(a).(color.NRGBA), color.NRGBAModel.Convert(b).(color.NRGBA)
	apart := func(u, v uint8) int { return int(max(u, v) - min(u, v)) }
	return max(apart(p.R, q.R), apart(p.G, q.G), apart(p.B, q.B)) <= tolerance
}

// The PNG, and the PDF as Poppler shows it, have the right colour at the right place.
func TestColorsLandWhereTheDataAre(t *testing.T) {
	page, charts := compose(t, Figure{Panels: []Panel{
		Plot("", "", Map{Grid: Grid{Bins{0, 1, 2}, Bins{0, 1, 2}, [][]float64{{1, 2}, {nan, inf}}}}),
		{Y: Axis{Log: true, Min: 1, Max: 1e4}, Layers: []Layer{Band{Low: []float64{0, 0}, High: []float64{100, 100}}}},
		{Picture: Spins{State: []int8{1, -1, -1, -1}}, Aspect: 1},
	}})
	check := func(t *testing.T, img image.Image) {
		for _, spot := range []struct {
			panel int
			x, y  float64
			want  Color
		}{
			{0, 0.25, 0.25, "#440154"}, {0, 0.75, 0.25, "#FDE725"}, {0, 0.25, 0.75, White}, {0, 0.75, 0.75, Vermilion},
			{1, 0.5, 0.05, "#C7E0EE"}, {1, 0.5, 0.47, "#C7E0EE"}, {1, 0.5, 0.53, White},
			{2, 0.25, 0.75, "#1B3A5C"}, {2, 0.25, 0.25, "#E9EEF3"}, {2, 0.75, 0.75, "#E9EEF3"},
		} {
			p := charts[spot.panel].area.At(spot.x, spot.y)
			if got := img.At(int(p.X), int(page.Height-p.Y)); !near(got, spot.want.ink(), 3) {
				t.Errorf("%+v has the colour %v", spot, got)
			}
		}
	}
	check(t, page.Image(72))
	t.Run("pdf", func(t *testing.T) {
		check(t, decodePNG(poppler(t, must(page.PDF()), "pdftoppm", "-r", "72", "-png", "-")))
	})
}

func TestInfiniteCellsLookLikeNoFiniteOne(t *testing.T) {
	for _, colors := range []ColorMap{Sequential, Diverging} {
		grid := Grid{Bins{0, 1, 4}, Bins{0, 1, 2}, [][]float64{{-inf, -1, 1, inf}, {-inf, 0, 0, inf}}}
		page, charts := compose(t, Figure{Panels: []Panel{Plot("", "", Map{Grid: grid, Colors: colors})}})
		img, area := page.Image(72), charts[0].area
		at := func(x, y float64) color.Color { return img.At(int(x), int(page.Height-y)) }
		low, high := at(area.At(0.125, 0).X, area.Centre().Y), at(area.At(0.875, 0).X, area.Centre().Y)
		others := []color.Color{color.White}
		for i := range 101 {
			others = append(others, colors.At(float64(i)/100).ink())
		}
		if near(low, high, 40) || slices.ContainsFunc(others, func(c color.Color) bool { return near(c, low, 40) || near(c, high, 40) }) {
			t.Errorf("map %d: −∞ is %v and +∞ is %v, too like another value", colors, low, high)
		}
		bar := area.Right + barGap + barWidth/2
		if !near(at(bar, area.Bottom+barWidth/2), low, 3) || !near(at(bar, area.Top-barWidth/2), high, 3) {
			t.Errorf("map %d: the bar does not show the colours of the infinities", colors)
		}
	}
}

func TestGIF(t *testing.T) {
	frame := func(spin int8, height float64) Figure {
		return Figure{Width: 20, Height: height, Panels: []Panel{{Picture: Spins{State: []int8{spin}}}}}
	}
	animation := must(gif.DecodeAll(bytes.NewReader(must(GIF([]Figure{frame(1, 20), frame(-1, 20)}, 72, 150*time.Millisecond)))))
	if !slices.Equal(animation.Delay, []int{15, 115}) {
		t.Fatalf("the delays are %v", animation.Delay)
	}
	screen := image.NewRGBA(animation.Image[0].Rect)
	for i, want := range []color.Color{upInk, downInk} {
		draw.Draw(screen, screen.Rect, animation.Image[i], image.Point{}, draw.Over)
		if !near(screen.At(28, 28), want, 0) || !near(screen.At(0, 0), color.White, 0) {
			t.Errorf("frame %d shows %v on %v", i, screen.At(28, 28), screen.At(0, 0))
		}
	}
	if _, _, _, alpha := animation.Image[1].At(0, 0).RGBA(); alpha != 0 || animation.Disposal[0] != gif.DisposalNone {
		t.Error("the second frame stores the background again, or the first does not stay")
	}
	for want, frames := range map[string][]Figure{
		"no frames": nil, "frame 2 measures": {frame(1, 20), frame(1, 30)}, "frame 2: panel a": {frame(1, 20), frame(0, 20)},
	} {
		if _, err := GIF(frames, 72, time.Second); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got the error %v, want one with %q", err, want)
		}
	}
}
