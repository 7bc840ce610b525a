package formats

import (
	"slices"
	"strconv"
)

// arrange finds out from the first rows where the labels stand, and gives the header its corner.
func (g *grid) arrange(s *survey) {
	g.labelsLast = s.isHeaderOfLastColumn(g.top.line)
	if g.labelsLast || s.hasHeaderWithoutCorner(g.top.line) {
		g.top.cells = slices.Insert(g.top.cells, 0, "")
		return
	}
	rows := s.rowsFrom(g.top.line)
	for last := len(g.top.cells) - 1; last > 1 && len(rows) > 1 && holdsRemarks(rows, last); last-- {
		g.notef("the column %s is not used", quote(g.top.cells[last]))
		g.top.cells = g.top.cells[:last]
		g.remarks++
	}
}

// holdsRemarks holds for a column of text under a name that no row has.
func holdsRemarks(rows []row, column int) bool {
	name := rows[0].cells[column]
	return !isEntry(name) && !slices.ContainsFunc(rows[1:], func(r row) bool {
		return r.cells[0] == name || column < len(r.cells) && (isEntry(r.cells[column]) || !isRemark(r.cells[column]))
	})
}

// rearrange brings the current row into the form that arrange gave the header.
func (g *grid) rearrange(t *table) {
	width := len(g.top.cells)
	switch {
	case g.labelsLast:
		last := len(t.fields) - 1
		t.fields = slices.Concat(t.fields[last:], t.fields[:last])
	case len(t.fields) > width && len(t.fields) <= width+g.remarks && !slices.ContainsFunc(t.fields[width:], isEntry):
		t.fields = t.fields[:width]
	}
}

// hasHeaderWithoutCorner holds for column labels as print and R write them, with no cell above the row labels.
func (s *survey) hasHeaderWithoutCorner(line int) bool {
	rows := s.rowsFrom(line)
	if len(rows) < 2 || len(rows[0].cells) != s.width-1 {
		return false
	}
	labels := rows[0].cells
	if len(labels) == 2 && areNumbers(labels) && labels[0] != "0" { // the counts above a list
		return false
	}
	for k, r := range rows[1:] {
		if k >= len(labels) || r.cells[0] != labels[k] && r.cells[0] != strconv.Itoa(k) {
			return false
		}
	}
	return true
}

// isHeaderOfLastColumn holds for column labels that the rows repeat at their ends, as in a table
// that runs from right to left.
func (s *survey) isHeaderOfLastColumn(line int) bool {
	rows := s.rowsFrom(line)
	return len(rows) > 2 && len(rows[0].cells) == s.width-1 && !slices.ContainsFunc(rows[1:], func(r row) bool {
		return len(r.cells) != s.width || isEntry(r.cells[s.width-1]) || !slices.Contains(rows[0].cells, r.cells[s.width-1])
	})
}
