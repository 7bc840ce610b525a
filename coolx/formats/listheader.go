package formats

import (
	"slices"
	"strconv"
	"strings"
)

// readListHeader passes titles and a header, and stops before the first row of numbers or names.
func readListHeader(t *table, s *survey) (columns, error) {
	var lastComment string
	t.onComment = func(comment string) { lastComment = comment }
	for skipped := 0; t.nextRow(); skipped++ {
		if at, ok := s.headerColumns(row{t.number, t.fields}); ok {
			at.noteUse(t)
			return at, nil
		}
		if at, ok := unknownHeader(t.fields, s); ok {
			t.skipped("a header above numbered rows")
			return at, nil
		}
		if skipped == maxTitles || s.isData(t) {
			t.again = true
			noteDoubtfulRow(t, s)
			return commentedColumns(lastComment, t.fields), nil
		}
		t.skipped("a title or a header")
		if len(t.fields) == 3 && s.width == 3 && isRowNumberName(t.fields[0]) {
			t.warnf("the column %s is taken for a variable: delete its name if it only numbers the rows", quote(t.fields[0]))
		}
		if len(t.fields) == 2 && s.width == 3 && areEndNames(t.fields) {
			t.warnf("line %d names two columns, but the rows are taken for i, j and a weight: name all three", t.number)
		}
	}
	return plainColumns, errNoProblem
}

// commentedColumns reads a header such as "# i,j,Q", which numpy.savetxt makes a comment of.
func commentedColumns(comment string, firstRow []string) columns {
	names := strings.FieldsFunc(comment, func(r rune) bool { return isBlank(r) || strings.ContainsRune("#,;|", r) })
	at, ok := headerColumns(names)
	fits := ok && len(names) == 3 && len(firstRow) == 3 && at.namesWeight() && areEndNames([]string{names[at.from], names[at.to]})
	if fits && (at.holdsQUBO() || at.weight != plainColumns.weight) {
		return at
	}
	return plainColumns
}

// noteUse says what becomes of the columns whose names do not tell.
func (at columns) noteUse(t *table) {
	for _, k := range at.remarks() {
		t.notef("the column %s is not used", quote(at.names[k]))
	}
	switch {
	case at.weight == noColumn || at.namesWeight():
	case at.weight < at.from:
		t.warnf("the column %s is taken for the weight: call it weight, or id if it only numbers the rows", quote(at.names[at.weight]))
	default:
		t.notef("the column %s is taken for the weight", quote(at.names[at.weight]))
	}
}

// standsAboveRowNumbers holds if the first of the rows is a header as pandas prints it, with no cell
// above the row numbers.
func standsAboveRowNumbers(rows []row) bool {
	return len(rows) > 2 && len(rows[0].cells) <= 3 && openWithRowNumbers(rows[1:], len(rows[0].cells)+1)
}

// openWithRowNumbers holds for rows of one width that count from 0. So do the terms of a chain, but
// there each row leads to the next.
func openWithRowNumbers(rows []row, width int) bool {
	isChain := width == 3
	for k, r := range rows {
		if len(r.cells) != width || r.cells[0] != strconv.Itoa(k) {
			return false
		}
		isChain = isChain && (k == 0 || rows[k-1].cells[1] == r.cells[0])
	}
	return !isChain
}

// mayBeNumberedEdges holds for three columns of which the last two could be the ends of edges.
func mayBeNumberedEdges(rows []row) bool {
	return len(rows) > 3 && openWithRowNumbers(rows, 3) &&
		!slices.ContainsFunc(rows, func(r row) bool { return !areWhole(r.cells) || r.cells[1] == r.cells[2] })
}

// fitTo lets the rows decide what their header, the first of them, leaves open.
func (at columns) fitTo(rows []row) columns {
	if len(rows) < 2 {
		return at
	}
	holdsNumbers, countsRows := false, true
	for k, r := range rows[1:] {
		holdsNumbers = holdsNumbers || at.weight != noColumn && at.weight < len(r.cells) && !isRemark(r.cells[at.weight])
		countsRows = countsRows && len(r.cells) == len(at.names)+1 && r.cells[len(at.names)] == strconv.Itoa(k)
	}
	if at.weight != noColumn && !holdsNumbers && !at.namesWeight() {
		at.weight = noColumn
	}
	if countsRows && len(rows) > 3 { // pandas' unnamed column, moved to the end
		at.rowNumbers = len(at.names)
		at.names = append(slices.Clone(at.names), "")
	}
	return at
}

func isRemark(cell string) bool { return !resemblesNumber(cell) && !isAttributes(cell) }

// unknownHeader reads a header of which only the empty cell above pandas' row numbers is telling.
func unknownHeader(names []string, s *survey) (columns, bool) {
	switch {
	case names[0] != "" && names[0] != savedIndex || len(names) != s.width:
		return columns{}, false
	case len(names) == 2, len(names) == 3 && (!areNumbers(names[1:]) || names[1] == "0" && names[2] == "1"):
		return columns{from: 1, to: 2, weight: noColumn, names: names}, true
	case len(names) == 4:
		return columns{from: 1, to: 2, weight: 3, names: names}, true
	}
	return columns{}, false
}

// isData tells the first row of a list, or its counts, from a title.
func (s *survey) isData(t *table) bool {
	cells := t.fields
	switch {
	case areNumbers(cells[:min(2, len(cells))]):
		return true
	case s.delimiter != ' ' && s.width > 2:
		return (slices.ContainsFunc(cells, resemblesNumber) || slices.ContainsFunc(cells, isAttributes)) && !t.isSentence() &&
			(len(cells) > 2 || !numberPattern.MatchString(clausesOf(t.text)[0]))
	case len(cells) == 3 && isValueCell(cells[2]):
		return s.width == 3 && (!s.numbered || s.recurs(cells) || slices.ContainsFunc(cells[:2], isNumberCell) && !t.isSentence()) ||
			!s.numbered && s.recurs(cells)
	case len(cells) == 2:
		return !s.numbered && (s.width == 2 || s.recurs(cells))
	}
	return false
}

// isSentence holds for a title such as "2024 results", or for one that ends in a number.
func (t *table) isSentence() bool {
	words := strings.FieldsFunc(t.text, isBlank)
	if len(t.fields) == 1 && !resemblesNumber(t.fields[0]) {
		return true
	}
	return len(t.fields) == 1 && len(words) > 1 && !slices.ContainsFunc(words[1:], resemblesNumber)
}

// noteDoubtfulRow points at a first row that a header or a title would look like.
func noteDoubtfulRow(t *table, s *survey) {
	const remedy = `put "#" before it if it is not`
	switch row := strings.Join(t.fields, ","); {
	case s.delimiter == ',' && (row == "0,1,2" || row == "0,1"):
		t.notef("line %d is taken as a term, though pandas writes such a header: %s", t.number, remedy)
	case s.isSpreadsheet() && mayBeNumberedEdges(s.rowsFrom(t.number)):
		t.warnf("the first column is taken for a variable: delete it if it only numbers the rows")
	case !s.numbered && (s.width == 2 || s.delimiter == ' ') && len(s.rows) > 1 && !resemblesNumber(t.fields[0]) && !s.recurs(t.fields):
		t.warnf("line %d, %s, is taken as an edge: %s", t.number, quote(trim(t.text)), remedy)
	}
}
