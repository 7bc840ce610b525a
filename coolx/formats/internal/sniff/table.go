// Package sniff tells from the first lines of a problem file how its table is laid out, and from a
// comment what it states. It knows headers, columns and shapes, but no format and no meaning.
package sniff

import (
	"bytes"
	"slices"
	"strings"

	"github.com/coolx-project/cool/coolx/internal/lex"
	"github.com/coolx-project/cool/coolx/internal/spreadsheet"
)

// A Table is the first rows of a text.
type Table struct {
	Delimiter rune
	Rows      []spreadsheet.Row
	Width     int  // of the last row, which is no title or header
	Numbered  bool // below any titles, rows open with numbers and not with names
}

// NewTable first takes the rows to be numbered, as only then does a line "c …" hold no variable.
func NewTable(head []byte) Table {
	s := Table{Delimiter: spreadsheet.RowDelimiter(lex.NewLines(bytes.NewReader(head))), Numbered: true}
	s.sample(head)
	body := slices.IndexFunc(s.Rows, isNumbered)
	if body < 0 || body > spreadsheet.MaxTitles+1 || slices.ContainsFunc(s.Rows[body:], func(r spreadsheet.Row) bool { return !isNumbered(r) }) {
		s.Numbered = false
		s.sample(head)
	}
	return s
}

func (s *Table) sample(head []byte) {
	s.Rows, s.Width = nil, 0
	t := spreadsheet.Rows{Lines: lex.NewLines(bytes.NewReader(head)), Delimiter: s.Delimiter, Numbered: s.Numbered}
	for len(s.Rows) < spreadsheet.SampleRows && t.NextRow() {
		s.Rows = append(s.Rows, spreadsheet.Row{Line: t.Number, Cells: t.Fields})
		s.Width = len(t.Fields)
	}
}

func isNumbered(r spreadsheet.Row) bool {
	return spreadsheet.AreNumbers(r.Cells[:min(2, len(r.Cells))])
}

// IsSpreadsheet holds unless blanks or tabs part the cells.
func (s *Table) IsSpreadsheet() bool { return strings.ContainsRune(",;|", s.Delimiter) }

// top returns the rows that may be titles or a header.
func (s *Table) top() []spreadsheet.Row { return s.Rows[:min(len(s.Rows), spreadsheet.MaxTitles+1)] }

func (s *Table) lastRow() []string {
	if len(s.Rows) == 0 {
		return nil
	}
	return s.Rows[len(s.Rows)-1].Cells
}

// HasListHeader holds if a row names the columns of a list, and no counts follow it.
func (s *Table) HasListHeader() bool {
	for k, r := range s.top() {
		at, ok := s.headerColumns(r)
		if ok && k+1 < len(s.Rows) && len(s.Rows[k+1].Cells) < at.used() && !s.IsSpreadsheet() {
			return false
		}
		if ok && (len(r.Cells) <= max(3, at.used()) || s.Delimiter != ' ' || len(r.Cells) == s.Width) {
			return true
		}
	}
	return false
}

// headerColumns trusts the names of two ends only if the rows fit them. They may also be a title,
// or an edge between nodes named u and v.
func (s *Table) headerColumns(r spreadsheet.Row) (Columns, bool) {
	names := r.Cells
	if !s.IsSpreadsheet() && standsAboveRowNumbers(s.RowsFrom(r.Line)) {
		names = slices.Concat([]string{""}, names)
	}
	at, ok := headerColumns(names)
	if !ok {
		return Columns{}, false
	}
	at = at.fitTo(s.RowsFrom(r.Line))
	return at, at.Weight != NoColumn || len(at.Names) >= s.Width && (len(r.Cells) > 2 || !s.recurs(r.Cells))
}

// recurs holds if a name among the first two cells of a row is a variable of another row too.
func (s *Table) recurs(cells []string) bool {
	for _, name := range cells[:min(2, len(cells))] {
		rows := 0
		for _, r := range s.Rows {
			isEdge := len(r.Cells) == 2 || len(r.Cells) > 2 && spreadsheet.IsValueCell(r.Cells[2])
			if isEdge && slices.Contains(r.Cells[:2], name) {
				rows++
			}
		}
		if rows > 1 && !spreadsheet.IsNumberCell(name) {
			return true
		}
	}
	return false
}

// HasRowNumbers holds if a header leaves its first cell to the row numbers of pandas.
func (s *Table) HasRowNumbers() bool {
	return slices.ContainsFunc(s.top(), func(r spreadsheet.Row) bool { return len(r.Cells) == s.Width && IsRowNumberName(r.Cells[0]) })
}

// HasAttributes holds for networkx's edges with their dicts.
func (s *Table) HasAttributes() bool { return s.Width == 3 && spreadsheet.IsAttributes(s.lastRow()[2]) }

// HasBareEdges holds for pairs of numbers alone, unless they are the headers of empty problems.
func (s *Table) HasBareEdges() bool {
	body := slices.DeleteFunc(slices.Clone(s.Rows), func(r spreadsheet.Row) bool { return !isNumbered(r) })
	return s.Numbered && !slices.ContainsFunc(body[1:], func(r spreadsheet.Row) bool { return len(r.Cells) != 2 }) &&
		slices.ContainsFunc(body, func(r spreadsheet.Row) bool { return len(r.Cells) == 2 && r.Cells[1] != "0" })
}

// HasNamedEdges holds for rows of names and numbers, and for pairs of names that are no prose.
func (s *Table) HasNamedEdges() bool {
	last := s.lastRow()
	switch {
	case s.Width < 2 || len(s.Rows) > 1 && len(s.Rows[len(s.Rows)-2].Cells) < 2:
		return false
	case s.Width == 2:
		return slices.ContainsFunc(s.Rows, func(r spreadsheet.Row) bool { return len(r.Cells) == 2 && s.recurs(r.Cells) }) ||
			len(s.Rows) > spreadsheet.MaxTitles
	}
	return s.HasAttributes() || spreadsheet.AreNumbers(last[2:]) && !spreadsheet.IsNumberCell(last[0])
}

// RowsFrom returns the sampled rows from a line on.
func (s *Table) RowsFrom(line int) []spreadsheet.Row {
	if k := slices.IndexFunc(s.Rows, func(r spreadsheet.Row) bool { return r.Line == line }); k >= 0 {
		return s.Rows[k:]
	}
	return nil
}
