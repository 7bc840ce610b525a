package figure

import (
	"bytes"
	"context"
	"fmt"
	"image"
	"image/color"
	"image/png"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"
)

// program returns the first of the programs that is installed. Without any the test is skipped, or fails in CI.
func program(t *testing.T, names ...string) string {
	t.Helper()
	for _, name := range names {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	if os.Getenv("CI") == "true" {
		t.Fatalf("none of %q is installed", names)
	}
	t.Skipf("none of %q is installed", names)
	return ""
}

// poppler runs one of Poppler's tools on a PDF, of which it must have no complaint.
func poppler(t *testing.T, pdf []byte, tool string, args ...string) []byte {
	t.Helper()
	var complaints bytes.Buffer
	command := exec.CommandContext(t.Context(), program(t, tool), args...)
	command.Stdin, command.Stderr = bytes.NewReader(pdf), &complaints
	output, err := command.Output()
	if err != nil || complaints.Len() > 0 {
		t.Fatalf("%s: %v: %s", tool, err, &complaints)
	}
	return output
}

// chromium returns a screenshot of an SVG, with two pixels for each of the 96 in an inch.
func chromium(t *testing.T, svg []byte, width, height int) image.Image {
	t.Helper()
	browser := program(t, os.Getenv("COOLX_CHROMIUM"), "chromium", "chromium-browser", "google-chrome")
	folder := t.TempDir()
	page, shot := filepath.Join(folder, "figure.svg"), filepath.Join(folder, "shot.png")
	if err := os.WriteFile(page, svg, 0o666); err != nil {
		t.Fatal(err)
	}
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	defer cancel()
	const frame = 300 // room for what the window has around its page
	output, err := exec.CommandContext(ctx, browser, "--headless", "--no-sandbox", "--disable-gpu", "--no-first-run",
		"--disable-background-networking", "--disable-component-update", "--user-data-dir="+filepath.Join(folder, "profile"),
		"--force-device-scale-factor=2", fmt.Sprintf("--window-size=%d,%d", width/2+frame, height/2+frame),
		"--screenshot="+shot, "file://"+filepath.ToSlash(page)).CombinedOutput()
	if err != nil {
		t.Fatalf("%v: %s", err, output)
	}
	return decodePNG(must(os.ReadFile(shot)))
}

func decodePNG(content []byte) image.Image { return must(png.Decode(bytes.NewReader(content))) }

// strayInk counts the dark pixels of either picture that have no ink within a pixel in the other.
func strayInk(a, b image.Image) (count int) {
	area := a.Bounds().Intersect(b.Bounds()).Inset(1)
	shade := func(img image.Image, x, y int) uint8 { return color.GrayModel.Convert(img.At(x, y)).(color.Gray).Y }
	for _, pair := range [][2]image.Image{{a, b}, {b, a}} {
		for y := area.Min.Y; y < area.Max.Y; y++ {
			for x := area.Min.X; x < area.Max.X; x++ {
				stray := shade(pair[0], x, y) < 80
				for i := 0; stray && i < 9; i++ {
					stray = shade(pair[1], x+i%3-1, y+i/3-1) > 200
				}
				if stray {
					count++
				}
			}
		}
	}
	return count
}
