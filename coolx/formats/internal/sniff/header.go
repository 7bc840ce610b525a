package sniff

import (
	"slices"
	"strconv"
	"strings"

	"github.com/coolx-project/cool/coolx/internal/doubt"
	"github.com/coolx-project/cool/coolx/internal/lex"
	"github.com/coolx-project/cool/coolx/internal/spreadsheet"
)

// ListHeader passes titles and a header, and stops before the first row of numbers or names. It calls
// skip on each line that it passes over, and returns false if the text has no other.
func (s *Table) ListHeader(t *spreadsheet.Rows, notes *doubt.Notes, skip func(as string)) (Columns, bool) {
	lastComment, onComment := "", t.OnComment
	t.OnComment = func(comment string) {
		lastComment = comment
		onComment(comment)
	}
	for skipped := 0; t.NextRow(); skipped++ {
		if at, ok := s.headerColumns(spreadsheet.Row{Line: t.Number, Cells: t.Fields}); ok {
			at.noteUse(notes)
			return at, true
		}
		if at, ok := unknownHeader(t.Fields, s); ok {
			skip("a header above numbered rows")
			return at, true
		}
		if skipped == spreadsheet.MaxTitles || s.isData(t) {
			t.Again = true
			s.noteDoubtfulRow(t, notes)
			return commentedColumns(lastComment, t.Fields), true
		}
		lastComment = t.Text
		skip("a title or a header")
		if len(t.Fields) == 3 && s.Width == 3 && IsRowNumberName(t.Fields[0]) {
			notes.Warnf("the column %s is taken for a variable: delete its name if it only numbers the rows", lex.Quote(t.Fields[0]))
		}
		if len(t.Fields) == 2 && s.Width == 3 && areEndNames(t.Fields) {
			notes.Warnf("line %d names two columns, but the rows are taken for i, j and a weight: name all three", t.Number)
		}
	}
	return plainColumns, false
}

// commentedColumns reads a header such as "# i,j,Q", which numpy.savetxt makes a comment of.
func commentedColumns(comment string, firstRow []string) Columns {
	names := strings.FieldsFunc(comment, func(r rune) bool { return lex.IsBlank(r) || strings.ContainsRune("#,;|", r) })
	at, ok := headerColumns(names)
	fits := ok && len(names) == 3 && len(firstRow) == 3 && at.NamesWeight() && areEndNames([]string{names[at.From], names[at.To]})
	if fits && (at.HoldsQUBO() || at.Weight != plainColumns.Weight) {
		return at
	}
	return plainColumns
}

// noteUse says what becomes of the columns whose names do not tell.
func (at Columns) noteUse(notes *doubt.Notes) {
	for _, k := range at.Remarks() {
		notes.Notef("the column %s is not used", lex.Quote(at.Names[k]))
	}
	switch {
	case at.Weight == NoColumn || at.NamesWeight():
	case at.Weight < at.From:
		notes.Warnf("the column %s is taken for the weight: call it weight, or id if it only numbers the rows", lex.Quote(at.Names[at.Weight]))
	default:
		notes.Notef("the column %s is taken for the weight", lex.Quote(at.Names[at.Weight]))
	}
}

// standsAboveRowNumbers holds if the first of the rows is a header as pandas prints it, with no cell
// above the row numbers.
func standsAboveRowNumbers(rows []spreadsheet.Row) bool {
	return len(rows) > 2 && len(rows[0].Cells) <= 3 && openWithRowNumbers(rows[1:], len(rows[0].Cells)+1)
}

// openWithRowNumbers holds for rows of one width that count from 0. So do the terms of a chain, but
// there each row leads to the next.
func openWithRowNumbers(rows []spreadsheet.Row, width int) bool {
	isChain := width == 3
	for k, r := range rows {
		if len(r.Cells) != width || r.Cells[0] != strconv.Itoa(k) {
			return false
		}
		isChain = isChain && (k == 0 || rows[k-1].Cells[1] == r.Cells[0])
	}
	return !isChain
}

// mayBeNumberedEdges holds for three columns of which the last two could be the ends of edges.
func mayBeNumberedEdges(rows []spreadsheet.Row) bool {
	return len(rows) > 3 && openWithRowNumbers(rows, 3) &&
		!slices.ContainsFunc(rows, func(r spreadsheet.Row) bool { return !lex.AreWhole(r.Cells) || r.Cells[1] == r.Cells[2] })
}

// fitTo lets the rows decide what their header, the first of them, leaves open.
func (at Columns) fitTo(rows []spreadsheet.Row) Columns {
	if len(rows) < 2 {
		return at
	}
	holdsNumbers, countsRows := false, true
	for k, r := range rows[1:] {
		holdsNumbers = holdsNumbers || at.Weight != NoColumn && at.Weight < len(r.Cells) && !isRemark(r.Cells[at.Weight])
		countsRows = countsRows && len(r.Cells) == len(at.Names)+1 && r.Cells[len(at.Names)] == strconv.Itoa(k)
	}
	if at.Weight != NoColumn && !holdsNumbers && !at.NamesWeight() {
		at.Weight = NoColumn
	}
	if countsRows && len(rows) > 3 { // pandas' unnamed column, moved to the end
		at.rowNumbers = len(at.Names)
		at.Names = append(slices.Clone(at.Names), "")
	}
	return at
}

func isRemark(cell string) bool { return !lex.ResemblesNumber(cell) && !spreadsheet.IsAttributes(cell) }

// unknownHeader reads a header of which only the empty cell above pandas' row numbers is telling.
func unknownHeader(names []string, s *Table) (Columns, bool) {
	switch {
	case names[0] != "" && names[0] != SavedIndex || len(names) != s.Width:
		return Columns{}, false
	case len(names) == 2, len(names) == 3 && (!spreadsheet.AreNumbers(names[1:]) || names[1] == "0" && names[2] == "1"):
		return Columns{From: 1, To: 2, Weight: NoColumn, Names: names}, true
	case len(names) == 4:
		return Columns{From: 1, To: 2, Weight: 3, Names: names}, true
	}
	return Columns{}, false
}

// isData tells the first row of a list, or its counts, from a title.
func (s *Table) isData(t *spreadsheet.Rows) bool {
	cells := t.Fields
	switch {
	case spreadsheet.AreNumbers(cells[:min(2, len(cells))]):
		return true
	case s.Delimiter != ' ' && s.Width > 2:
		return (slices.ContainsFunc(cells, lex.ResemblesNumber) || slices.ContainsFunc(cells, spreadsheet.IsAttributes)) && !isSentence(t) &&
			(len(cells) > 2 || !numberPattern.MatchString(clausesOf(t.Text)[0]))
	case len(cells) == 3 && spreadsheet.IsValueCell(cells[2]):
		return s.Width == 3 && (!s.Numbered || s.recurs(cells) || slices.ContainsFunc(cells[:2], spreadsheet.IsNumberCell) && !isSentence(t)) ||
			!s.Numbered && s.recurs(cells)
	case len(cells) == 2:
		return !s.Numbered && (s.Width == 2 || s.recurs(cells))
	}
	return false
}

// isSentence holds for a title such as "2024 results", or for one that ends in a number.
func isSentence(t *spreadsheet.Rows) bool {
	words := lex.Words(t.Text)
	if len(t.Fields) == 1 && !lex.ResemblesNumber(t.Fields[0]) {
		return true
	}
	return len(t.Fields) == 1 && len(words) > 1 && !slices.ContainsFunc(words[1:], lex.ResemblesNumber)
}

// noteDoubtfulRow points at a first row that a header or a title would look like.
func (s *Table) noteDoubtfulRow(t *spreadsheet.Rows, notes *doubt.Notes) {
	const remedy = `put "#" before it if it is not`
	switch row := strings.Join(t.Fields, ","); {
	case s.Delimiter == ',' && (row == "0,1,2" || row == "0,1"):
		notes.Notef("line %d is taken as a term, though pandas writes such a header: %s", t.Number, remedy)
	case s.IsSpreadsheet() && mayBeNumberedEdges(s.RowsFrom(t.Number)):
		notes.Warnf("the first column is taken for a variable: delete it if it only numbers the rows")
	case !s.Numbered && (s.Width == 2 || s.Delimiter == ' ') && len(s.Rows) > 1 && !lex.ResemblesNumber(t.Fields[0]) && !s.recurs(t.Fields):
		notes.Warnf("line %d, %s, is taken as an edge: %s", t.Number, lex.Quote(lex.Trim(t.Text)), remedy)
	}
}
