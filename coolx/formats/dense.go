package formats

import (
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/coolx-project/cool/coolx/internal/spreadsheet"
)

// A grid is a table that holds a square matrix. Its first row and column may be labels, which
// numbers only show once all rows are counted. So both wait as text.
type grid struct {
	*draft
	top  row   // the first row
	left []row // the first cell of each other row

	labelsLast          bool // the row labels stand in the last column
	remarks             int  // columns of text that follow the matrix
	hasSize             bool // a line above gives the size
	hasHeader, hasIndex bool // the first row, and the first column, are labels
	isLabelledAlike     bool // both are, and they agree
}

func readDense(t *table, s *survey) (*draft, error) {
	g, err := readGrid(t, s)
	if err != nil {
		return nil, err
	}
	return g.draft, nil
}

func readGrid(t *table, s *survey) (*grid, error) {
	size, err := passTitles(t, s)
	if err != nil {
		return nil, err
	}
	g := &grid{draft: &draft{format: Matrix, entries: true}, top: row{t.number, t.fields}, hasSize: size != nil}
	g.arrange(s)
	if err := t.limits.checkSide(len(g.top.cells) - 1); err != nil {
		return nil, t.errorf("%w", err)
	}
	if err := g.readInterior(t); err != nil {
		return nil, err
	}
	if err := g.findLabels(); err != nil {
		return nil, err
	}
	if err := t.limits.checkSide(g.variables); err != nil {
		return nil, err
	}
	if size != nil && size.variables != g.variables {
		return nil, brokenPromise(size.line, size.variables, g.variables, "row")
	}
	if err := g.addBorder(t); err != nil {
		return nil, err
	}
	if err = g.label(); err != nil && g.top.cells[0] == "" {
		return nil, fmt.Errorf("line %d: the first row and column are taken as labels, as they meet in an empty cell: %w", g.top.line, err)
	}
	return g, err
}

// passTitles stops at the first row of the grid, and returns the line "n" or "n n" above it, if any.
func passTitles(t *table, s *survey) (size *counts, err error) {
	for titles := 0; t.nextRow(); titles++ {
		cells := t.fields
		switch {
		case size == nil && s.width > len(cells) && areWhole(cells) && (len(cells) == 1 || len(cells) == 2 && cells[0] == cells[1]):
			size = &counts{line: t.number}
			size.variables, _ = parseWhole(cells[0])
		case areNumbers(cells), len(cells) == s.width && !s.isAboveHeader(t.number), s.hasHeaderWithoutCorner(t.number), titles == maxTitles:
			return size, nil
		case len(cells) > 2 && areNumbers(cells[1:]), s.isHeaderOfLastColumn(t.number):
			return size, nil
		default:
			t.skipped("a title")
		}
	}
	return nil, errNoProblem
}

// rowsFrom returns the sampled rows from a line on.
func (s *survey) rowsFrom(line int) []row {
	if k := slices.IndexFunc(s.rows, func(r row) bool { return r.line == line }); k >= 0 {
		return s.rows[k:]
	}
	return nil
}

// isAboveHeader holds for a title that happens to be as wide as the matrix.
func (s *survey) isAboveHeader(line int) bool {
	rows := s.rowsFrom(line)
	isText := func(r row) bool { return len(r.cells) > 1 && !slices.ContainsFunc(r.cells[1:], isNumberCell) }
	return len(rows) > 1 && !areNumbers(rows[0].cells[1:]) && (isText(rows[1]) || rows[1].cells[0] == "" || len(rows[1].cells) < s.width)
}

// readInterior takes the entries outside the first row and column, at their places in the grid.
func (g *grid) readInterior(t *table) error {
	width := len(g.top.cells)
	for t.nextRow() {
		g.rearrange(t)
		if len(t.fields) != width {
			return t.errorf("the row has %s, but line %d has %d", count(len(t.fields), "cell"), g.top.line, width)
		}
		if len(g.left) == width {
			return t.errorf("a matrix of %s has no more rows, as it must be square", count(width, "column"))
		}
		g.left = append(g.left, row{t.number, []string{strings.Clone(t.fields[0])}})
		for k, cell := range t.fields[1:] {
			x, err := t.entry(cell)
			if err != nil {
				return err
			}
			g.addEntry(len(g.left), k+1, x)
		}
	}
	return nil
}

// entry reads a cell of a matrix, which pandas may write as a truth value.
func (t *table) entry(cell string) (float64, error) {
	if cell == "" {
		return 0, t.errorf("a cell is empty: write 0 where there is no term")
	}
	if x, ok := truthValue(cell); ok {
		return x, nil
	}
	return t.value(cell)
}

func (g *grid) rowLabels() (cells []string) {
	for _, r := range g.left {
		cells = append(cells, r.cells[0])
	}
	return cells
}

// findLabels decides from the shape which of the first row and column are labels.
func (g *grid) findLabels() error {
	rows, columns, corner := len(g.left)+1, len(g.top.cells), g.top.cells[0]
	hasNumbers := areNumbers(g.top.cells[1:])
	switch {
	case rows == columns && (isEntry(corner) || hasNumbers && isDamagedNumber(corner)):
	case rows == columns && rows > 1:
		g.hasHeader, g.hasIndex = true, true
		if corner != "" && hasNumbers {
			g.notef("the first row and column are taken as labels, as they meet in %s", quote(corner))
		}
	case rows == columns+1 && corner != "" && couldBeLabels(g.top.cells):
		g.hasHeader = true
	case rows == columns-1 && corner != "" && couldBeLabels(slices.Insert(g.rowLabels(), 0, corner)):
		g.hasIndex = true
	default:
		return fmt.Errorf("the table has %s and %s, and a matrix must be square", count(rows, "row"), count(columns, "column"))
	}
	g.variables = rows
	if g.hasHeader {
		g.variables--
	}
	return nil
}

func isDamagedNumber(cell string) bool {
	return missingValue.MatchString(cell) || spreadsheet.OpensWithError(cell) ||
		cell != savedIndex && strings.ContainsFunc(cell, unicode.IsDigit)
}

func isEntry(cell string) bool {
	_, isTruth := truthValue(cell)
	return isTruth || isNumberCell(cell)
}

// addBorder adds what is no label of the first row and column, and moves all entries to their places.
func (g *grid) addBorder(t *table) error {
	firstRow, firstColumn := 0, 0
	if g.hasHeader {
		firstRow = 1
	}
	if g.hasIndex {
		firstColumn = 1
	}
	for i, r := range slices.Concat([]row{g.top}, g.left)[firstRow:] {
		t.number = r.line
		for j, cell := range r.cells[firstColumn:] {
			x, err := t.entry(cell)
			if err != nil {
				return err
			}
			g.addEntry(firstRow+i, firstColumn+j, x)
		}
	}
	for k := range g.terms {
		g.terms[k].i -= int32(firstRow)
		g.terms[k].j -= int32(firstColumn)
	}
	return nil
}
