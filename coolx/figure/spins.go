package figure

import (
	"errors"
	"fmt"
	"image/color"
	"math"
	"slices"

	"github.com/coolx-project/cool/coolx/figure/internal/scene"
	"github.com/coolx-project/cool/coolx/ising"
)

var (
	upInk    = Color("#1B3A5C").ink()
	downInk  = Color("#E9EEF3").ink()
	spinKeys = []key{{"spin up", blockSwatch(upInk)}, {"spin down", blockSwatch(downInk)}}
)

// Spins shows a state on a lattice, in row-major order from the top left. Up is dark and down is pale.
type Spins struct {
	State ising.State
	// Columns is the width of the lattice. By default it is square.
	Columns int
	// Key adds a legend.
	Key bool
}

func (p Spins) columns() int {
	if p.Columns != 0 {
		return p.Columns
	}
	return int(math.Round(math.Sqrt(float64(len(p.State)))))
}

func (p Spins) rows() []ising.State { return slices.Collect(slices.Chunk(p.State, p.columns())) }

func (p Spins) register(c *chart, label string) error {
	switch n, columns := len(p.State), p.columns(); {
	case n == 0:
		return errors.New("the State is empty")
	case p.Columns == 0 && columns*columns != n:
		return fmt.Errorf("%d spins make no square: give Columns", n)
	case columns < 0 || n%columns != 0:
		return fmt.Errorf("%d spins do not fill rows of %d Columns", n, columns)
	}
	c.recordSpins(label, p.rows())
	return p.State.Check(len(p.State))
}

func (p Spins) draw(s *sheet, area scene.Rect) {
	rows := p.rows()
	aspect := float64(len(rows)) / float64(p.columns())
	if p.Key {
		area = drawKeyBelow(s, area, aspect*area.Width(), spinKeys)
	}
	drawSpins(s, area.Fit(aspect), rows)
}

// Replicas shows an ensemble as a matrix: one row for each replica, one column for each spin.
type Replicas struct {
	States []ising.State
	// Key adds a legend.
	Key bool
}

func (p Replicas) register(c *chart, label string) error {
	if len(p.States) == 0 || len(p.States[0]) == 0 {
		return errors.New("the States are empty")
	}
	for i, state := range p.States {
		if err := state.Check(len(p.States[0])); err != nil {
			return fmt.Errorf("in States[%d]: %w", i, err)
		}
	}
	c.recordSpins(label, p.States)
	return nil
}

func (p Replicas) draw(s *sheet, area scene.Rect) {
	if p.Key {
		area = drawKeyBelow(s, area, area.Height(), spinKeys)
	}
	across := s.set(fmt.Sprintf("%d spins", len(p.States[0])), s.smallSize, 0)
	down := upright(s.set(fmt.Sprintf("%d replicas", len(p.States)), s.smallSize, 0))
	matrix := area
	matrix.Left, matrix.Bottom = area.Left+padded(down.Width), area.Bottom+padded(across.Height)
	// A thumbnail goes without labels.
	if matrix.Width() < across.Width || matrix.Height() < down.Height {
		drawSpins(s, area, p.States)
		return
	}
	drawSpins(s, matrix, p.States)
	s.writeIn(across, Bottom.beside(matrix.Grow(gap), across.Width, across.Height), Black.ink())
	s.writeIn(down, Left.beside(matrix.Grow(gap), down.Width, down.Height), Black.ink())
}

func drawSpins(s *sheet, area scene.Rect, rows []ising.State) {
	if !(area.Width() > 0 && area.Height() > 0) {
		s.fail(errNoRoom)
		return
	}
	part := func(fraction float64, n int) int { return min(n-1, int(fraction*float64(n))) }
	s.Paint(scene.Raster{
		Area: area, Palette: color.Palette{White.ink(), downInk, upInk},
		Column: func(f float64) int { return part(f, len(rows[0])) },
		Row:    func(f float64) int { return part(1-f, len(rows)) },
		Cell:   func(column, row int) uint8 { return uint8(3+rows[row][column]) / 2 },
	})
	s.Stroke(area.Path(), thinPen)
}

func (c *chart) recordSpins(label string, rows []ising.State) {
	c.record("spins", label, func(yield func(row) bool) {
		for y, spins := range rows {
			for x, spin := range spins {
				if !yield(row{x: number(float64(x)), y: number(float64(y)), value: number(float64(spin))}) {
					return
				}
			}
		}
	})
}
