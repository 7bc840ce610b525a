package wanglandau

import (
	"cmp"
	"iter"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/combin"
)

// A Density is g(E, M) for one lattice, with a total of 2^N. It never changes.
type Density struct {
	side  int
	cells []Cell // sorted by compareCells
}

// A Cell gives the logarithm of the number of states with total energy E and magnetisation M.
type Cell struct {
	E, M int
	LnG  float64
}

// A Level gives the logarithm of the number of states with total energy E.
type Level struct {
	E   int
	LnG float64
}

func compareCells(a, b Cell) int { return cmp.Or(cmp.Compare(a.E, b.E), cmp.Compare(a.M, b.M)) }

// unfold turns an estimate on the half plane M ≥ 0 into a normalised density.
func unfold(p plane, lnG []float64) *Density {
	var cells []Cell
	for cell, value := range lnG {
		if math.IsInf(value, -1) {
			continue
		}
		energy, magnetisation := p.coordinates(cell)
		cells = append(cells, Cell{energy, magnetisation, value})
		if magnetisation > 0 {
			cells = append(cells, Cell{energy, -magnetisation, value})
		}
	}
	slices.SortFunc(cells, compareCells)
	shift := float64(p.spins)*math.Ln2 - lnTotal(cells)
	for k := range cells {
		cells[k].LnG += shift
	}
	return &Density{side: p.side, cells: cells}
}

// lnTotal returns ln Σ g, which is −Inf for no cells.
func lnTotal(cells []Cell) float64 {
	values := []float64{math.Inf(-1)}
	for _, c := range cells {
		values = append(values, c.LnG)
	}
	return floats.LogSumExp(values)
}

// Side returns the side of the lattice.
func (d *Density) Side() int { return d.side }

// Cells yields the cells that hold states, by rising E and then M.
func (d *Density) Cells() iter.Seq[Cell] { return slices.Values(d.cells) }

// LnG returns ln g(E, M), which is −Inf where there is no state.
func (d *Density) LnG(energy, magnetisation int) float64 {
	if k, ok := slices.BinarySearchFunc(d.cells, Cell{E: energy, M: magnetisation}, compareCells); ok {
		return d.cells[k].LnG
	}
	return math.Inf(-1)
}

// Marginal returns ln g(E), the sum over M, for the levels that hold states, by rising E.
func (d *Density) Marginal() []Level {
	var levels []Level
	first := 0
	for k, c := range d.cells {
		if k+1 == len(d.cells) || d.cells[k+1].E != c.E {
			levels = append(levels, Level{c.E, lnTotal(d.cells[first : k+1])})
			first = k + 1
		}
	}
	return levels
}

// Spectrum returns g(E), and with it the thermodynamics. Its errors are unknown.
func (d *Density) Spectrum() *Spectrum {
	spectrum := &Spectrum{Spins: d.side * d.side}
	for _, level := range d.Marginal() {
		energy := float64(level.E)
		spectrum.Bins = append(spectrum.Bins, Bin{E: energy, Low: energy, High: energy, LnG: level.LnG, Error: math.NaN()})
	}
	return spectrum
}

// SpecificHeat returns β²·Var(E)/N, the specific heat per spin at inverse temperature beta.
func (d *Density) SpecificHeat(beta float64) float64 { return d.Spectrum().At(beta).SpecificHeat }

// IdentityError returns the largest error in ln g that two exact identities reveal: the sum of
// g(E, M) over E is a binomial coefficient, and on an even side g(E) = g(−E). The estimate uses neither.
func (d *Density) IdentityError() float64 {
	if d.side%2 == 1 {
		return d.binomialError()
	}
	return max(d.binomialError(), d.symmetryError())
}

// binomialError watches the most populous cells of each magnetisation.
func (d *Density) binomialError() float64 {
	spins := d.side * d.side
	columns := make([][]Cell, spins+1)
	for _, c := range d.cells {
		up := (spins + c.M) / 2
		columns[up] = append(columns[up], c)
	}
	worst := 0.0
	for up, column := range columns {
		worst = max(worst, math.Abs(lnTotal(column)-combin.LogGeneralizedBinomial(float64(spins), float64(up))))
	}
	return worst
}

// symmetryError compares the ferromagnetic end of the spectrum with the antiferromagnetic end.
func (d *Density) symmetryError() float64 {
	levels, worst := d.Marginal(), 0.0
	for k, level := range levels {
		opposite := levels[len(levels)-1-k]
		if opposite.E != -level.E {
			return math.Inf(1)
		}
		worst = max(worst, math.Abs(level.LnG-opposite.LnG))
	}
	return worst
}
