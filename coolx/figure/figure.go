package figure

import (
	"cmp"
	"errors"
	"fmt"

	"github.com/coolx-project/cool/coolx/figure/internal/scene"
	"github.com/coolx-project/cool/coolx/figure/internal/typeset"
)

// The column widths of most physics journals, in millimetres.
const (
	SingleColumn = 86
	DoubleColumn = 178
)

// A Figure is a page of lettered panels.
type Figure struct {
	// Layout is a mosaic such as "abb/cde": "/" ends a row, "." is an empty cell, and each letter
	// covers a rectangle. Rows may differ in their number of cells. The default has rows of up to three.
	Layout string
	// Panels go to the letters of Layout in alphabetical order. A lone panel gets no letter.
	Panels []Panel
	// Width and Height are in millimetres. By default one column of panels is SingleColumn wide, more
	// are DoubleColumn, and the height follows from the layout.
	Width, Height float64
	// Columns and Rows are the relative sizes of the cells. Columns applies to rows of that many cells.
	Columns, Rows []float64
	// ShareY names groups of panels with one y range, such as "cd ef". A panel directly to the right
	// of another of its group has no y labels.
	ShareY string
	// Footnote is small text under the panels, such as the budget that made the figure.
	Footnote string
	// CaptionFile leaves the Footnote out of the picture. Export writes it to a file instead.
	CaptionFile bool
	// Style sets the sizes of the page and of its text by a journal's rules, such as [Nature].
	Style Style
	// Outlines writes the text of PDF and SVG as paths, which need no font but cannot be edited or searched.
	Outlines bool
	// TIFFResolution, unless 0, makes Export write a TIFF file too, of so many dots per inch.
	TIFFResolution int
	// Settings are what the figure was made with. Export keeps them in the metadata of each file.
	Settings Settings
}

const pageMargin = 2

// compose checks the figure and draws it.
func (f Figure) compose() (*scene.Scene, []*chart, error) {
	if len(f.Panels) == 0 {
		return nil, nil, errors.New("the figure has no panels")
	}
	grid, err := parseMosaic(f)
	if err != nil {
		return nil, nil, err
	}
	charts := make([]*chart, len(f.Panels))
	for i, panel := range f.Panels {
		charts[i] = &chart{Panel: panel, cell: grid.cells[i], lettered: len(charts) > 1}
		if err := charts[i].prepare(); err != nil {
			return nil, nil, charts[i].blame(err)
		}
	}
	if err := shareY(f.ShareY, charts); err != nil {
		return nil, nil, err
	}
	page, body, err := f.blankPage(grid)
	if err != nil {
		return nil, nil, err
	}
	if err := drawCharts(page, body, charts); err != nil {
		return nil, nil, err
	}
	return &page.Scene, charts, page.checkTextFits()
}

// blankPage returns the page with its footnote, and the part of it that is left for the panels.
func (f Figure) blankPage(grid mosaic) (*sheet, scene.Rect, error) {
	const largest = 1000
	if err := cmp.Or(checkSize("Width", f.Width, largest), checkSize("Height", f.Height, largest)); err != nil {
		return nil, scene.Rect{}, err
	}
	style, err := f.Style.rules()
	if err != nil {
		return nil, scene.Rect{}, err
	}
	page := &sheet{rules: style}
	page.Outlines = f.Outlines
	page.Width = f.pageWidth(grid, style) * millimetre
	note := page.setStyled(f.Footnote, typeset.Style{Size: style.footSize, Wrap: page.Width - 2*pageMargin})
	if f.CaptionFile {
		note = typeset.Block{}
	}
	if page.err != nil {
		return nil, scene.Rect{}, fmt.Errorf("footnote: %w", page.err)
	}
	noteHeight := padded(padded(note.Height))
	page.Height = min(cmp.Or(f.Height*millimetre, grid.naturalHeight(page.Width)+noteHeight), style.maxHeight*millimetre)
	body := scene.Rect{Right: page.Width, Top: page.Height}.Grow(-pageMargin)
	page.writeIn(note, BottomLeft.within(body, note.Width, note.Height), tint(Black.ink(), 0.7))
	body.Bottom += noteHeight
	return page, body, nil
}

// pageWidth is in millimetres.
func (f Figure) pageWidth(grid mosaic, style rules) float64 {
	if f.Width == 0 && !grid.sideBySide() {
		return style.width(SingleColumn)
	}
	return style.width(cmp.Or(f.Width, DoubleColumn))
}

// drawCharts draws them all again whenever a legend finds no room and moves outside its axes.
func drawCharts(page *sheet, body scene.Rect, charts []*chart) error {
	blank := len(page.Shapes)
	for again := true; again; {
		again, page.Shapes = false, page.Shapes[:blank]
		if err := arrange(drawLegendsUnder(page, body, charts), charts, page.rules); err != nil {
			return err
		}
		for _, c := range charts {
			site := c.legendAt
			if c.draw(page); page.err != nil {
				return c.blame(page.err)
			}
			again = again || c.legendAt != site
		}
	}
	return nil
}
