package formats

import (
	"bytes"
	"slices"
	"strings"
)

const (
	headBytes  = 4 * maxLineBytes // how much of a file detection looks at
	sampleRows = 50               // and how many rows of that
)

// A survey is what the first lines of a text show of its layout.
type survey struct {
	head []byte

	// The text as words between blanks.
	opening, second []string // the first two lines below any titles
	openingErr      error    // why there are none
	stated          statements
	hasBanner       bool   // of MatrixMarket
	byZimpl         bool   // a comment gives an ObjectiveOffset
	literal         Format // Matrix, Dict or Edges, if the text is a Python literal
	literalLine     int    // where that starts

	// The text as a table.
	delimiter rune
	rows      []row
	width     int  // of the last row, which is no title or header
	numbered  bool // below any titles, rows open with numbers and not with names
}

type row struct {
	line  int
	cells []string
}

func newSurvey(head []byte) *survey {
	if end := bytes.LastIndexAny(head, "\r\n"); len(head) == headBytes && end > 0 {
		head = head[:end] // the last line may be cut off
	}
	s := &survey{head: head}
	s.findLiteral()
	s.readOpening()
	if s.literal == "" {
		s.readRows()
	}
	return s
}

func headLines(head []byte) *lines { return newLines(bytes.NewReader(head), statedLimits) }

func (s *survey) readOpening() {
	l := headLines(s.head)
	l.stated = &s.stated
	l.onComment = func(comment string) {
		s.hasBanner = s.hasBanner || isBanner(comment)
		s.byZimpl = s.byZimpl || strings.Contains(strings.ToLower(comment), "objectiveoffset")
	}
	if s.openingErr = l.finish(l.start()); s.openingErr != nil {
		return
	}
	s.opening = slices.Clone(l.fields)
	if l.nextFields() {
		s.second = slices.Clone(l.fields)
	}
}

// readRows first takes the rows to be numbered, as only then does a line "c …" hold no variable.
func (s *survey) readRows() {
	s.delimiter = findRowDelimiter(s.head)
	s.numbered = true
	s.sample()
	body := slices.IndexFunc(s.rows, row.isNumbered)
	if body < 0 || body > maxTitles+1 || slices.ContainsFunc(s.rows[body:], func(r row) bool { return !r.isNumbered() }) {
		s.numbered = false
		s.sample()
	}
}

func (s *survey) sample() {
	s.rows, s.width = nil, 0
	for t := s.table(headLines(s.head)); len(s.rows) < sampleRows && t.nextRow(); {
		s.rows = append(s.rows, row{t.number, t.fields})
		s.width = len(t.fields)
	}
}

func (s *survey) table(l *lines) *table {
	return &table{lines: l, delimiter: s.delimiter, numbered: s.numbered}
}

func (r row) isNumbered() bool { return areNumbers(r.cells[:min(2, len(r.cells))]) }

func areNumbers(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return !isNumberCell(cell) })
}

func (s *survey) isSpreadsheet() bool { return strings.ContainsRune(",;|", s.delimiter) }

func (s *survey) isPrintedList() bool { return s.literal == Matrix || s.literal == Edges }

func (s *survey) opensWithTerm() bool { return len(s.opening) > 2 }

// top returns the rows that may be titles or a header.
func (s *survey) top() []row { return s.rows[:min(len(s.rows), maxTitles+1)] }

func (s *survey) lastRow() []string {
	if len(s.rows) == 0 {
		return nil
	}
	return s.rows[len(s.rows)-1].cells
}

// hasListHeader holds if a row names the columns of a list, and no counts follow it.
func (s *survey) hasListHeader() bool {
	for k, r := range s.top() {
		at, ok := s.headerColumns(r)
		if ok && k+1 < len(s.rows) && len(s.rows[k+1].cells) < at.used() && !s.isSpreadsheet() {
			return false
		}
		if ok && (len(r.cells) <= max(3, at.used()) || s.delimiter != ' ' || len(r.cells) == s.width) {
			return true
		}
	}
	return false
}

// headerColumns trusts the names of two ends only if the rows fit them. They may also be a title,
// or an edge between nodes named u and v.
func (s *survey) headerColumns(r row) (columns, bool) {
	names := r.cells
	if !s.isSpreadsheet() && standsAboveRowNumbers(s.rowsFrom(r.line)) {
		names = slices.Concat([]string{""}, names)
	}
	at, ok := headerColumns(names)
	if !ok {
		return columns{}, false
	}
	at = at.fitTo(s.rowsFrom(r.line))
	return at, at.weight != noColumn || len(at.names) >= s.width && (len(r.cells) > 2 || !s.recurs(r.cells))
}

// recurs holds if a name among the first two cells of a row is a variable of another row too.
func (s *survey) recurs(cells []string) bool {
	for _, name := range cells[:min(2, len(cells))] {
		rows := 0
		for _, r := range s.rows {
			isEdge := len(r.cells) == 2 || len(r.cells) > 2 && isValueCell(r.cells[2])
			if isEdge && slices.Contains(r.cells[:2], name) {
				rows++
			}
		}
		if rows > 1 && !isNumberCell(name) {
			return true
		}
	}
	return false
}

// hasRowNumbers holds if a header leaves its first cell to the row numbers of pandas.
func (s *survey) hasRowNumbers() bool {
	return slices.ContainsFunc(s.top(), func(r row) bool { return len(r.cells) == s.width && isRowNumberName(r.cells[0]) })
}

func (s *survey) hasAttributes() bool { return s.width == 3 && isAttributes(s.lastRow()[2]) }

// hasBareEdges holds for pairs of numbers alone, unless they are the headers of empty problems.
func (s *survey) hasBareEdges() bool {
	body := slices.DeleteFunc(slices.Clone(s.rows), func(r row) bool { return !r.isNumbered() })
	return s.numbered && !slices.ContainsFunc(body[1:], func(r row) bool { return len(r.cells) != 2 }) &&
		slices.ContainsFunc(body, func(r row) bool { return len(r.cells) == 2 && r.cells[1] != "0" })
}

// hasNamedEdges holds for rows of names and numbers, and for pairs of names that are no prose.
func (s *survey) hasNamedEdges() bool {
	last := s.lastRow()
	switch {
	case s.width < 2 || len(s.rows) > 1 && len(s.rows[len(s.rows)-2].cells) < 2:
		return false
	case s.width == 2:
		return slices.ContainsFunc(s.rows, func(r row) bool { return len(r.cells) == 2 && s.recurs(r.cells) }) || len(s.rows) > maxTitles
	}
	return s.hasAttributes() || areNumbers(last[2:]) && !isNumberCell(last[0])
}
