package formats

import (
	"encoding/csv"
	"errors"
	"slices"
	"strings"
)

// A table reads lines as the rows of a spreadsheet.
type table struct {
	*lines
	delimiter rune // ' ' stands for any run of blanks
	marks     marks
}

// nextRow moves to the next row that is neither empty nor a comment, and puts its cells in fields.
func (t *table) nextRow() bool {
	for t.next() {
		if isTableComment(t.text) {
			t.comment(t.text)
			continue
		}
		var err error
		if t.fields, err = splitRow(t.text, t.delimiter); err != nil {
			t.err = t.errorf("%w", err)
		} else if len(t.fields) > 0 {
			return true
		}
	}
	return false
}

func isTableComment(line string) bool { return strings.HasPrefix(trim(line), "#") }

// splitRow returns the trimmed cells of a line, without the empty ones at its end.
func splitRow(line string, delimiter rune) ([]string, error) {
	if delimiter == ' ' {
		return strings.FieldsFunc(line, isBlank), nil
	}
	cells := strings.Split(line, string(delimiter))
	if strings.Contains(line, `"`) {
		reader := csv.NewReader(strings.NewReader(strings.TrimRightFunc(line, isBlank)))
		reader.Comma, reader.TrimLeadingSpace = delimiter, delimiter != '\t'
		var err error
		if cells, err = reader.Read(); err != nil {
			return nil, errors.New("a quotation mark is misplaced or not closed")
		}
	}
	for i := range cells {
		cells[i] = trim(cells[i])
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells, nil
}

// findDelimiter returns the delimiter that splits most of the first lines into a number and enough
// other cells, or 0. Commas come late, as they also serve as decimal marks.
func findDelimiter(l *lines, columns int) rune {
	const sample = 50
	delimiters := []rune{';', '\t', '|', ',', ' '}
	votes := make([]int, len(delimiters))
	for seen := 0; seen < sample && l.next(); {
		if isTableComment(l.text) {
			continue
		}
		seen++
		for k, delimiter := range delimiters {
			if cells, _ := splitRow(l.text, delimiter); len(cells) >= columns && slices.ContainsFunc(cells, isNumberCell) {
				votes[k]++
			}
		}
	}
	if slices.Max(votes) == 0 {
		return 0
	}
	return delimiters[slices.Index(votes, slices.Max(votes))]
}
