package figure

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"golang.org/x/image/tiff"
)

func tiny() Figure {
	return Figure{Width: 25.4, Height: 25.4, Panels: []Panel{Plot("x", "y", Line{Y: []float64{1, 2}})}}
}

func TestEveryFileKeepsTheOrigin(t *testing.T) {
	type nested struct {
		Pointer *int
		hook    func()
	}
	export := func() func(string) []byte {
		f, base := tiny(), filepath.Join(t.TempDir(), "fig")
		f.Settings = Settings{
			"side": 16, "β": []float64{0.5, 4}, "limit": time.Second, "none": (*time.Time)(nil),
			"file": "=</desc>)\\ 𝔼", "lines": "a\n\x00", "own": nested{new(7), func() {}},
		}
		if err := f.Export(base + ".tiff"); err != nil {
			t.Fatal(err)
		}
		return func(suffix string) []byte { return must(os.ReadFile(base + suffix)) }
	}
	read, again := export(), export()
	want := "coolx.commit = " + must(tiny().Origin())["coolx.commit"] + `
figure.style = default
figure.width = 25.4mm
file = =</desc>)\ 𝔼
limit = 1s
lines = "a\n\x00"
none = nil
own = {Pointer:7 hook:func()}
side = 16
β = [0.5 4]
`
	var svg struct {
		Description string `xml:"desc"`
	}
	if err := xml.Unmarshal(read(".svg"), &svg); err != nil || svg.Description != want {
		t.Errorf("the SVG says %q, %v", svg.Description, err)
	}
	must(png.Decode(bytes.NewReader(read(".png"))))
	for suffix, text := range map[string]string{".png": want, ".tiff": want, ".csv": ",,setting,file,'=</desc>", ".pdf": "/Subject"} {
		if !bytes.Contains(read(suffix), []byte(text)) || !bytes.Equal(read(suffix), again(suffix)) {
			t.Errorf("the %s file lacks %q, or differs from run to run", suffix, text)
		}
	}
	if info := string(poppler(t, read(".pdf"), "pdfinfo", "-")); !strings.Contains(strings.ReplaceAll(info, "\n", "?"), "file = =</desc>)\\ 𝔼") {
		t.Errorf("pdfinfo says %s", info)
	}
}

func TestTIFFOpensAtItsResolution(t *testing.T) {
	const dpi = 350
	f, base := tiny(), filepath.Join(t.TempDir(), "fig")
	if f.TIFFResolution = dpi; f.Export(base) != nil {
		t.Fatal("the export failed")
	}
	got, want := must(tiff.Decode(bytes.NewReader(must(os.ReadFile(base+".tiff"))))), decodePNG(must(f.PNG(dpi)))
	for i := range dpi * dpi {
		if x, y := i%dpi, i/dpi; !near(got.At(x, y), want.At(x, y), 0) {
			t.Fatalf("the pixel (%d, %d) is %v, and %v in the PNG", x, y, got.At(x, y), want.At(x, y))
		}
	}
	var complaints bytes.Buffer
	command := exec.CommandContext(t.Context(), program(t, "tiffinfo"), "-D", base+".tiff")
	command.Stderr = &complaints
	info := string(must(command.Output()))
	for _, fact := range []string{fmt.Sprintf("Resolution: %d, %[1]d pixels/inch", dpi), "Image Width: 350", "LZW", "Samples/Pixel: 3"} {
		if !strings.Contains(info, fact) || complaints.Len() > 0 {
			t.Errorf("libtiff does not say %q: %s%s", fact, info, &complaints)
		}
	}
}

func TestOnlyOurOwnStaleTIFFIsRemoved(t *testing.T) {
	base := filepath.Join(t.TempDir(), "fig")
	if err := os.WriteFile(base+".tif", []byte("II*\x00\x08\x00\x00\x00 from a drawing program"), 0o666); err != nil {
		t.Fatal(err)
	}
	for _, name := range []string{base + ".tiff", base} {
		if err := tiny().Export(name); err != nil {
			t.Fatal(err)
		}
	}
	if left := must(filepath.Glob(base + ".tif*")); len(left) != 1 || left[0] != base+".tif" {
		t.Errorf("the files left are %v", left)
	}
}
