package wanglandau

import "fmt"

// MaxSide is the side of the largest lattice.
const MaxSide = 32

// A class sorts the spins by what their flip does: it is twice the number of broken bonds, plus
// 1 if the spin points along the magnetisation.
const classes = 10

// A plane numbers the cells (E, |M|) of one lattice, with E = 4·level − 2N and |M| = 2·column + odd.
type plane struct {
	side, spins, columns, cells int
	odd                         int // 1 if the side is odd, else 0
}

func newPlane(side int) (plane, error) {
	if side < 2 || side > MaxSide {
		return plane{}, fmt.Errorf("the side must be from 2 to %d, not %d", MaxSide, side)
	}
	spins := side * side
	columns := spins/2 + 1
	return plane{side: side, spins: spins, columns: columns, cells: (spins + 1) * columns, odd: side % 2}, nil
}

func (p *plane) cell(energy, magnetisation int) int {
	return (energy+2*p.spins)/4*p.columns + max(magnetisation, -magnetisation)/2
}

func (p *plane) coordinates(cell int) (energy, magnetisation int) {
	return 4*(cell/p.columns) - 2*p.spins, 2*(cell%p.columns) + p.odd
}

// target returns the cell to which a flip of the class leads, or false if that is off the plane.
func (p *plane) target(cell, class int) (int, bool) {
	level, column := cell/p.columns+2-class/2, cell%p.columns+1-2*(class%2)
	column = max(column, -column-p.odd)
	return level*p.columns + column, level >= 0 && level <= p.spins && column < p.columns
}

// reverse returns the class of a spin after its flip.
func reverse(class int) int { return classes - 1 - class }
