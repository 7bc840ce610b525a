package spreadsheet

import (
	"fmt"
	"slices"
	"strconv"
	"strings"

	"github.com/coolx-project/cool/coolx/internal/lex"
)

// A Row is the trimmed cells of a line, without the empty ones at its end.
type Row struct {
	Line  int
	Cells []string
}

// Cell returns "" for a column that the row does not reach.
func (r Row) Cell(column int) string {
	if column >= len(r.Cells) {
		return ""
	}
	return r.Cells[column]
}

// A Table is a whole file, less its comments and empty rows.
type Table struct {
	Titles    []Row
	Header    Row // the line above the first row, which may be a last title; it has no cells if there is none
	Rows      []Row
	Delimiter rune // or 0 for lists in brackets
}

// Width is the number of cells in the longest row.
func (t *Table) Width() (width int) {
	for _, row := range t.Rows {
		width = max(width, len(row.Cells))
	}
	return width
}

// Column returns the column that the header calls by one of the names, the first of them if it can,
// or −1. Letter case does not count, nor does a unit in brackets, and "_" stands for a blank.
func (t *Table) Column(names ...string) int {
	for _, name := range names {
		for k, cell := range t.Header.Cells {
			if unit := strings.IndexAny(cell, "(["); unit > 0 {
				cell = cell[:unit]
			}
			if strings.EqualFold(strings.Join(lex.Words(strings.Trim(cell, ",;:")), "_"), name) {
				return k
			}
		}
	}
	return -1
}

// CheckWidth refuses a row with more cells than there are columns, as a decimal comma may leave.
func (t *Table) CheckWidth(columns int) error {
	for _, row := range t.Rows {
		if len(row.Cells) > columns {
			return fmt.Errorf("line %d has %d values, not %d: write decimals with a point", row.Line, len(row.Cells), columns)
		}
	}
	return nil
}

// Numbers reads a column that has a finite number in every row.
func (t *Table) Numbers(column int) ([]float64, error) {
	reader := Rows{Lines: &lex.Lines{}, Delimiter: t.Delimiter}
	numbers := make([]float64, len(t.Rows))
	for k, row := range t.Rows {
		if reader.Number = row.Line; row.Cell(column) == "" {
			return nil, reader.Errorf("the value is missing")
		}
		var err error
		if numbers[k], err = reader.Value(row.Cells[column]); err != nil {
			return nil, err
		}
	}
	return numbers, nil
}

// CountsRows holds for a column that runs 0, 1, 2, … or 1, 2, 3, ….
func (t *Table) CountsRows(column int) bool {
	first := slices.Index([]string{"0", "1"}, t.Rows[0].Cell(column))
	for k, row := range t.Rows {
		if n, err := strconv.ParseFloat(row.Cell(column), 64); err != nil || n != float64(first+k) {
			return false
		}
	}
	return first >= 0
}

// Unused names the titles, and each column but the given ones. Show it to the user.
func (t *Table) Unused(used ...int) (notes []string) {
	for _, title := range t.Titles {
		notes = append(notes, title.TakenAs("a title"))
	}
	for k := range t.Width() {
		if name := t.Header.Cell(k); !slices.Contains(used, k) && name != "" {
			notes = append(notes, fmt.Sprintf("the column %s is not used", lex.Quote(name)))
		} else if !slices.Contains(used, k) {
			notes = append(notes, fmt.Sprintf("column %d is not used", k+1))
		}
	}
	return notes
}

// TakenAs is the note on a line that holds no data.
func (r Row) TakenAs(what string) string {
	return fmt.Sprintf("line %d, %s, is taken as %s", r.Line, lex.Quote(strings.Join(r.Cells, ",")), what)
}
