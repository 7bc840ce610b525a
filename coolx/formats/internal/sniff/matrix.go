package sniff

import (
	"slices"
	"strconv"

	"github.com/coolx-project/cool/coolx/internal/lex"
	"github.com/coolx-project/cool/coolx/internal/spreadsheet"
)

// IsWiderThanList holds for a matrix, also a damaged one, but not for a list with one long row.
func (s *Table) IsWiderThanList() bool {
	if s.Width == 4 && (len(s.Rows) < 3 || len(s.Rows) > 5 || s.HasRowNumbers()) {
		return false
	}
	first := slices.IndexFunc(s.Rows, func(r spreadsheet.Row) bool { return len(r.Cells) > 2 && spreadsheet.AreNumbers(r.Cells[1:]) })
	return s.Width > 3 && (first < 0 || len(s.Rows[first].Cells) > 3 || !isNumbered(s.Rows[first])) && slices.ContainsFunc(s.lastRow(), IsEntry)
}

// HasRowsNamedAsColumns holds if the row below a header opens with the first name of that header.
func (s *Table) HasRowsNamedAsColumns() bool {
	for k, r := range s.top() {
		if s.IsHeaderOfLastColumn(r.Line) ||
			k+1 < len(s.Rows) && len(r.Cells) > 1 && slices.Contains(r.Cells[:2], s.Rows[k+1].Cells[0]) && !spreadsheet.IsNumberCell(s.Rows[k+1].Cells[0]) {
			return true
		}
	}
	return false
}

// CouldBeTerms holds unless a row has a number that is no index where a term has its variables.
func (s *Table) CouldBeTerms() bool {
	return !slices.ContainsFunc(s.Rows, func(r spreadsheet.Row) bool {
		return len(r.Cells) == s.Width && isNumbered(r) && !lex.AreWhole(r.Cells[:2])
	})
}

// IsAboveHeader holds for a title that happens to be as wide as the matrix.
func (s *Table) IsAboveHeader(line int) bool {
	rows := s.RowsFrom(line)
	isText := func(r spreadsheet.Row) bool {
		return len(r.Cells) > 1 && !slices.ContainsFunc(r.Cells[1:], spreadsheet.IsNumberCell)
	}
	return len(rows) > 1 && !spreadsheet.AreNumbers(rows[0].Cells[1:]) && (isText(rows[1]) || rows[1].Cells[0] == "" || len(rows[1].Cells) < s.Width)
}

// IsEntry holds for a cell of a matrix, which pandas may write as a truth value.
func IsEntry(cell string) bool {
	_, isTruth := lex.Truth(cell)
	return isTruth || spreadsheet.IsNumberCell(cell)
}

// HasHeaderWithoutCorner holds for column labels as print and R write them, with no cell above the row labels.
func (s *Table) HasHeaderWithoutCorner(line int) bool {
	rows := s.RowsFrom(line)
	if len(rows) < 2 || len(rows[0].Cells) != s.Width-1 {
		return false
	}
	labels := rows[0].Cells
	if len(labels) == 2 && spreadsheet.AreNumbers(labels) && labels[0] != "0" { // the counts above a list
		return false
	}
	for k, r := range rows[1:] {
		if k >= len(labels) || r.Cells[0] != labels[k] && r.Cells[0] != strconv.Itoa(k) {
			return false
		}
	}
	return true
}

// IsHeaderOfLastColumn holds for column labels that the rows repeat at their ends, as in a table
// that runs from right to left.
func (s *Table) IsHeaderOfLastColumn(line int) bool {
	rows := s.RowsFrom(line)
	return len(rows) > 2 && len(rows[0].Cells) == s.Width-1 && !slices.ContainsFunc(rows[1:], func(r spreadsheet.Row) bool {
		return len(r.Cells) != s.Width || IsEntry(r.Cells[s.Width-1]) || !slices.Contains(rows[0].Cells, r.Cells[s.Width-1])
	})
}

// HoldsRemarks holds for a column of text under a name that no row has.
func HoldsRemarks(rows []spreadsheet.Row, column int) bool {
	name := rows[0].Cells[column]
	return !IsEntry(name) && !slices.ContainsFunc(rows[1:], func(r spreadsheet.Row) bool {
		return r.Cells[0] == name || column < len(r.Cells) && (IsEntry(r.Cells[column]) || !isRemark(r.Cells[column]))
	})
}
