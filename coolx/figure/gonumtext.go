package figure

import (
	"strings"

	"gonum.org/v1/plot/font"
	"gonum.org/v1/plot/text"
	"gonum.org/v1/plot/vg"

	"github.com/coolx-project/cool/coolx/figure/internal/scene"
)

// gonumText is a text.Handler that sets text as the rest of a figure does. It reports a block as one
// line without descent, so that gonum/plot aligns the whole box.
type gonumText struct{ canvas *gonumCanvas }

func (gonumText) Cache() *font.Cache { return font.DefaultCache }

func (gonumText) Lines(label string) []string { return []string{strings.TrimRight(label, "\n")} }

func (t gonumText) Extents(f font.Font) font.Extents {
	_, height, _ := t.Box("0", f)
	return font.Extents{Ascent: height, Height: height}
}

func (t gonumText) Box(label string, f font.Font) (width, height, depth vg.Length) {
	block := t.canvas.sheet.set(label, f.Size.Points(), 0)
	return vg.Length(block.Width), vg.Length(block.Height), 0
}

func (t gonumText) Draw(_ vg.Canvas, label string, style text.Style, at vg.Point) {
	block := t.canvas.sheet.set(t.Lines(label)[0], style.Font.Size.Points(), 0)
	aligned := block.Moved(0, scene.Pt(float64(style.XAlign)*block.Width, float64(style.YAlign)*block.Height))
	t.canvas.SetColor(style.Color)
	t.canvas.write(aligned, style.Rotation, at)
}
