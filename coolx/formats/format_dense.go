package formats

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"

	"github.com/coolx-project/cool/coolx/formats/internal/sniff"
	"github.com/coolx-project/cool/coolx/internal/lex"
	"github.com/coolx-project/cool/coolx/internal/spreadsheet"
)

// A grid is a table that holds a square matrix. Its first row and column may be labels, which
// numbers only show once all rows are counted. So both wait as text.
type grid struct {
	*draft
	top  spreadsheet.Row   // the first row
	left []spreadsheet.Row // the first cell of each other row

	labelsLast          bool // the row labels stand in the last column
	remarks             int  // columns of text that follow the matrix
	hasSize             bool // a line above gives the size
	hasHeader, hasIndex bool // the first row, and the first column, are labels
	isLabelledAlike     bool // both are, and they agree
}

func readDense(in *source) error {
	g, err := readGrid(in)
	if err != nil {
		return err
	}
	return in.doubtMatrix(g.draft)
}

func readGrid(in *source) (*grid, error) {
	size, err := passTitles(in, in.survey)
	if err != nil {
		return nil, err
	}
	g := &grid{draft: in.newDraft(convention{}, 0), top: spreadsheet.Row{Line: in.Number, Cells: in.Fields}, hasSize: size != nil}
	g.entries = true
	g.arrange(in.survey)
	if err := in.limits.checkSide(len(g.top.Cells) - 1); err != nil {
		return nil, in.Errorf("%w", err)
	}
	if err := g.readInterior(in); err != nil {
		return nil, err
	}
	if err := g.findLabels(); err != nil {
		return nil, err
	}
	if err := in.limits.checkSide(g.variables); err != nil {
		return nil, err
	}
	if size != nil && size.variables != g.variables {
		return nil, brokenPromise(size.line, size.variables, g.variables, "row")
	}
	if err := g.addBorder(in); err != nil {
		return nil, err
	}
	if err = g.label(); err != nil && g.top.Cells[0] == "" {
		return nil, fmt.Errorf("line %d: the first row and column are taken as labels, as they meet in an empty cell: %w", g.top.Line, err)
	}
	return g, err
}

// passTitles stops at the first row of the grid, and returns the line "n" or "n n" above it, if any.
func passTitles(in *source, s *survey) (size *counts, err error) {
	for titles := 0; in.NextRow(); titles++ {
		cells := in.Fields
		switch {
		case size == nil && s.Width > len(cells) && lex.AreWhole(cells) && (len(cells) == 1 || len(cells) == 2 && cells[0] == cells[1]):
			size = &counts{line: in.Number}
			size.variables, _ = lex.Whole(cells[0])
		case spreadsheet.AreNumbers(cells), len(cells) == s.Width && !s.IsAboveHeader(in.Number),
			s.HasHeaderWithoutCorner(in.Number), titles == spreadsheet.MaxTitles:
			return size, nil
		case len(cells) > 2 && spreadsheet.AreNumbers(cells[1:]), s.IsHeaderOfLastColumn(in.Number):
			return size, nil
		default:
			in.skipped("a title")
		}
	}
	return nil, errNoProblem
}

// readInterior takes the entries outside the first row and column, at their places in the grid.
func (g *grid) readInterior(in *source) error {
	width := len(g.top.Cells)
	for in.NextRow() {
		g.rearrange(in)
		if len(in.Fields) != width {
			return in.Errorf("the row has %s, but line %d has %d", lex.Count(len(in.Fields), "cell"), g.top.Line, width)
		}
		if len(g.left) == width {
			return in.Errorf("a matrix of %s has no more rows, as it must be square", lex.Count(width, "column"))
		}
		g.left = append(g.left, spreadsheet.Row{Line: in.Number, Cells: []string{strings.Clone(in.Fields[0])}})
		for k, cell := range in.Fields[1:] {
			x, err := in.entry(cell)
			if err = cmp.Or(err, g.addEntry(len(g.left), k+1, x)); err != nil {
				return err
			}
		}
	}
	return nil
}

// entry reads a cell of a matrix, which pandas may write as a truth value.
func (in *source) entry(cell string) (float64, error) {
	if cell == "" {
		return 0, in.Errorf("a cell is empty: write 0 where there is no term")
	}
	if x, ok := lex.Truth(cell); ok {
		return x, nil
	}
	return in.Value(cell)
}

func (g *grid) rowLabels() (cells []string) {
	for _, r := range g.left {
		cells = append(cells, r.Cells[0])
	}
	return cells
}

// findLabels decides from the shape which of the first row and column are labels.
func (g *grid) findLabels() error {
	rows, columns, corner := len(g.left)+1, len(g.top.Cells), g.top.Cells[0]
	hasNumbers := spreadsheet.AreNumbers(g.top.Cells[1:])
	switch {
	case rows == columns && (sniff.IsEntry(corner) || hasNumbers && isDamagedNumber(corner)):
	case rows == columns && rows > 1:
		g.hasHeader, g.hasIndex = true, true
		if corner != "" && hasNumbers {
			g.Notef("the first row and column are taken as labels, as they meet in %s", lex.Quote(corner))
		}
	case rows == columns+1 && corner != "" && couldBeLabels(g.top.Cells):
		g.hasHeader = true
	case rows == columns-1 && corner != "" && couldBeLabels(slices.Insert(g.rowLabels(), 0, corner)):
		g.hasIndex = true
	default:
		return fmt.Errorf("the table has %s and %s, and a matrix must be square", lex.Count(rows, "row"), lex.Count(columns, "column"))
	}
	g.variables = rows
	if g.hasHeader {
		g.variables--
	}
	return nil
}

func isDamagedNumber(cell string) bool {
	return lex.MissingValue.MatchString(cell) || spreadsheet.OpensWithError(cell) ||
		cell != sniff.SavedIndex && strings.ContainsFunc(cell, unicode.IsDigit)
}

// addBorder adds what is no label of the first row and column, and moves all entries to their places.
func (g *grid) addBorder(in *source) error {
	firstRow, firstColumn := 0, 0
	if g.hasHeader {
		firstRow = 1
	}
	if g.hasIndex {
		firstColumn = 1
	}
	for i, r := range slices.Concat([]spreadsheet.Row{g.top}, g.left)[firstRow:] {
		in.Number = r.Line
		for j, cell := range r.Cells[firstColumn:] {
			x, err := in.entry(cell)
			if err = cmp.Or(err, g.addEntry(firstRow+i, firstColumn+j, x)); err != nil {
				return err
			}
		}
	}
	for k := range g.terms {
		g.terms[k].i -= int32(firstRow)
		g.terms[k].j -= int32(firstColumn)
	}
	return nil
}

// arrange finds out from the first rows where the labels stand, and gives the header its corner.
func (g *grid) arrange(s *survey) {
	g.labelsLast = s.IsHeaderOfLastColumn(g.top.Line)
	if g.labelsLast || s.HasHeaderWithoutCorner(g.top.Line) {
		g.top.Cells = slices.Insert(g.top.Cells, 0, "")
		return
	}
	rows := s.RowsFrom(g.top.Line)
	for last := len(g.top.Cells) - 1; last > 1 && len(rows) > 1 && sniff.HoldsRemarks(rows, last); last-- {
		g.Notef("the column %s is not used", lex.Quote(g.top.Cells[last]))
		g.top.Cells = g.top.Cells[:last]
		g.remarks++
	}
}

// rearrange brings the current row into the form that arrange gave the header.
func (g *grid) rearrange(in *source) {
	width := len(g.top.Cells)
	switch {
	case g.labelsLast:
		last := len(in.Fields) - 1
		in.Fields = slices.Concat(in.Fields[last:], in.Fields[:last])
	case len(in.Fields) > width && len(in.Fields) <= width+g.remarks && !slices.ContainsFunc(in.Fields[width:], sniff.IsEntry):
		in.Fields = in.Fields[:width]
	}
}

// couldBeLabels holds for names, and for the numbers from 0 or 1 on in any order.
func couldBeLabels(cells []string) bool {
	if !slices.ContainsFunc(cells, sniff.IsEntry) {
		return true
	}
	numbers := make([]int, len(cells))
	for k, cell := range cells {
		var err error
		if numbers[k], err = strconv.Atoi(cell); err != nil {
			return false
		}
	}
	slices.Sort(numbers)
	first, last := numbers[0], numbers[len(numbers)-1]
	return (first == 0 || first == 1) && last-first == len(cells)-1 && len(slices.Compact(numbers)) == len(cells)
}

// label names the variables. Where pandas has only counted the rows or the columns, the others decide.
func (g *grid) label() error {
	var columns, rows []label
	var columnsErr, rowsErr error
	switch {
	case g.hasHeader && g.hasIndex:
		columns, columnsErr = distinctLabels(g.top.Cells[1:])
		rows, rowsErr = distinctLabels(g.rowLabels())
	case g.hasHeader:
		columns, columnsErr = distinctLabels(g.top.Cells)
		g.Notef("line %d is taken as labels", g.top.Line)
	case g.hasIndex:
		rows, rowsErr = distinctLabels(slices.Insert(g.rowLabels(), 0, g.top.Cells[0]))
		g.Notef("the first column is taken as labels")
	}
	if err := cmp.Or(columnsErr, rowsErr); err != nil {
		return err
	}
	if slices.EqualFunc(columns, rows, func(a, b label) bool { return strings.EqualFold(a.text, b.text) }) && !hasCaseTwins(rows) {
		columns = rows
	}
	position, isPermutation := positionsIn(columns, rows)
	switch {
	case isPermutation && g.hasHeader && g.hasIndex:
		g.labels, g.isLabelledAlike = columns, true
		for k, t := range g.terms {
			g.terms[k].i = position[t.i]
		}
	case g.onlyCount(rows, columns):
		g.labels = columns
		if columns == nil {
			g.labels = rows
		}
	case g.onlyCount(columns, rows):
		g.labels = rows
	default:
		return errors.New("the rows and the columns of the matrix have different labels: give every variable a row and a column")
	}
	return nil
}

func distinctLabels(cells []string) ([]label, error) {
	set := labelSet{unifySpellings: true}
	for k, cell := range cells {
		l, err := cellLabel(cell)
		if err != nil {
			return nil, fmt.Errorf("label %d: %w", k+1, err)
		}
		if int(set.add(l)) != k {
			return nil, fmt.Errorf("the label %s is repeated", lex.Quote(cell))
		}
	}
	return set.labels, nil
}

// positionsIn returns where each of some distinct labels stands among as many others.
func positionsIn(others, labels []label) (position []int32, allFound bool) {
	set := labelSet{unifySpellings: true}
	for _, l := range others {
		set.add(l)
	}
	for _, l := range labels {
		position = append(position, set.add(l))
	}
	return position, len(set.labels) == len(others)
}

// hasCaseTwins holds if two labels differ only in their letter case.
func hasCaseTwins(labels []label) bool {
	seen := map[string]bool{}
	for _, l := range labels {
		seen[strings.ToLower(l.text)] = true
	}
	return len(seen) < len(labels)
}

// onlyCount holds for labels that count from 0 or 1, and so yield to those of the other side. In a
// pivot table, whose corner has a name, numbers on both sides are variables.
func (g *grid) onlyCount(labels, others []label) bool {
	if len(labels) == 0 {
		return true
	}
	first, _ := labels[0].whole()
	for k, l := range labels {
		if l != numberLabel(first+k) {
			return false
		}
	}
	if slices.ContainsFunc(others, label.isWhole) {
		return first == 0 && sniff.IsRowNumberName(g.top.Cells[0])
	}
	return first == 0 || first == 1
}
