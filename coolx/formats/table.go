package formats

import (
	"encoding/csv"
	"errors"
	"strings"

	"github.com/coolx-project/cool/coolx/internal/spreadsheet"
)

// A table reads lines as the rows of a spreadsheet.
type table struct {
	*lines
	delimiter rune // ' ' stands for any run of blanks
	numbered  bool // no variable has a name, so none is taken for the mark of a comment
	marks     marks
}

// nextRow moves to the next row that is neither empty nor a comment, and puts its cells in fields.
func (t *table) nextRow() bool {
	for t.next() {
		text, comment := t.cutComment()
		if comment != "" {
			t.comment(comment)
		}
		var err error
		if t.fields, err = splitRow(text, t.delimiter); err != nil {
			t.err = t.errorf("%w", err)
		} else if len(t.fields) > 0 {
			return true
		}
	}
	return false
}

// cutComment knows more kinds of comment between blanks than in a spreadsheet.
func (t *table) cutComment() (text, comment string) {
	line := trim(t.text)
	if isTableComment(line) {
		return "", line
	}
	if t.delimiter != ' ' && t.delimiter != '\t' {
		return t.text, ""
	}
	if strings.IndexByte("cC%/", line[0]) >= 0 {
		words := strings.FieldsFunc(line, isBlank)
		isTerm := strings.EqualFold(words[0], "c") && len(words) > 1 && len(words) <= 3 && areNumbers(words[1:])
		if t.numbered && opensComment(words[0]) && !isTerm || words[0] == "%" || words[0] == "//" {
			return "", line
		}
	}
	if k := strings.IndexByte(t.text, '#'); k > 0 && isBlank(rune(t.text[k-1])) && !strings.HasSuffix(line, "}") {
		before := strings.FieldsFunc(t.text[:k], isBlank)
		if t.numbered || t.delimiter == ' ' && len(before) > 1 {
			return t.text[:k], t.text[k:]
		}
	}
	return t.text, ""
}

// isTableComment also holds for a comment that a spreadsheet has put in quotes.
func isTableComment(line string) bool {
	line = trim(line)
	return strings.HasPrefix(line, "#") && !spreadsheet.OpensWithError(line) || strings.HasPrefix(line, `"#`) && strings.Count(line, `"`) == 2 &&
		strings.HasSuffix(strings.TrimRight(line, ",;|\t"), `"`)
}

// splitRow returns the trimmed cells of a line, without the empty ones at its end.
func splitRow(line string, delimiter rune) ([]string, error) {
	if cells := splitNetworkx(line, delimiter); cells != nil {
		return cells, nil
	}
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
