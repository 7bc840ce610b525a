package spreadsheet

import (
	"encoding/csv"
	"errors"
	"regexp"
	"strings"

	"github.com/coolx-project/cool/coolx/internal/lex"
)

// Rows reads lines as the rows of a spreadsheet.
type Rows struct {
	*lex.Lines
	Delimiter rune // ' ' stands for any run of blanks
	Numbered  bool // no row opens with a name, so none is taken for the mark of a comment
	marks     marks
}

// NextRow moves to the next row that is neither empty nor a comment, and puts its cells in Fields.
func (t *Rows) NextRow() bool {
	for t.Next() {
		text, comment := t.cutComment()
		if comment != "" {
			t.OnComment(comment)
		}
		var err error
		if t.Fields, err = splitRow(text, t.Delimiter); err != nil {
			t.Err = t.Errorf("%w", err)
		} else if len(t.Fields) > 0 {
			return true
		}
	}
	return false
}

// cutComment knows more kinds of comment between blanks than in a spreadsheet.
func (t *Rows) cutComment() (text, comment string) {
	line := lex.Trim(t.Text)
	if isTableComment(line) {
		return "", line
	}
	if t.Delimiter != ' ' && t.Delimiter != '\t' {
		return t.Text, ""
	}
	if strings.IndexByte("cC%/", line[0]) >= 0 {
		words := lex.Words(line)
		isTerm := strings.EqualFold(words[0], "c") && len(words) > 1 && len(words) <= 3 && AreNumbers(words[1:])
		if t.Numbered && lex.OpensComment(words[0]) && !isTerm || words[0] == "%" || words[0] == "//" {
			return "", line
		}
	}
	if k := strings.IndexByte(t.Text, '#'); k > 0 && lex.IsBlank(rune(t.Text[k-1])) && !strings.HasSuffix(line, "}") {
		before := lex.Words(t.Text[:k])
		if t.Numbered || t.Delimiter == ' ' && len(before) > 1 {
			return t.Text[:k], t.Text[k:]
		}
	}
	return t.Text, ""
}

// isTableComment also holds for a comment that a spreadsheet has put in quotes.
func isTableComment(line string) bool {
	line = lex.Trim(line)
	return strings.HasPrefix(line, "#") && !OpensWithError(line) || strings.HasPrefix(line, `"#`) && strings.Count(line, `"`) == 2 &&
		strings.HasSuffix(strings.TrimRight(line, ",;|\t"), `"`)
}

// splitRow returns the trimmed cells of a line, without the empty ones at its end.
func splitRow(line string, delimiter rune) ([]string, error) {
	if cells := splitNetworkx(line, delimiter); cells != nil {
		return cells, nil
	}
	if delimiter == ' ' {
		return lex.Words(line), nil
	}
	cells, err := quotedCells(line, delimiter)
	for i := range cells {
		cells[i] = lex.Trim(cells[i])
	}
	for len(cells) > 0 && cells[len(cells)-1] == "" {
		cells = cells[:len(cells)-1]
	}
	return cells, err
}

func quotedCells(line string, delimiter rune) ([]string, error) {
	if !strings.Contains(line, `"`) {
		return strings.Split(line, string(delimiter)), nil
	}
	reader := csv.NewReader(strings.NewReader(strings.TrimRightFunc(line, lex.IsBlank)))
	reader.Comma, reader.TrimLeadingSpace = delimiter, delimiter != '\t'
	cells, err := reader.Read()
	if err != nil {
		return nil, errors.New("a quotation mark is misplaced or not closed")
	}
	return cells, nil
}

// IsAttributes holds for the dict in which networkx keeps the weight of an edge.
func IsAttributes(cell string) bool {
	return strings.HasPrefix(cell, "{") && strings.HasSuffix(cell, "}")
}

// tupleNodes matches the two nodes of an edge on a lattice, as in "(0, 1) (1, 1)".
var tupleNodes = regexp.MustCompile(`^(\((?:[^()]|\([^()]*\))*\))([\s,;|]+)(\((?:[^()]|\([^()]*\))*\))(.*)$`)

// splitNetworkx splits a line with tuples or attributes, in which networkx leaves delimiters
// unquoted. It returns nil for any other line.
func splitNetworkx(line string, delimiter rune) (cells []string) {
	line = lex.Trim(line)
	attributes := ""
	if open := strings.IndexByte(line, '{'); open > 0 && strings.HasSuffix(line, "}") && !strings.Contains(line[:open], `"`) {
		if gap := line[len(strings.TrimRight(line[:open], " \t,;|")):open]; !strings.ContainsRune(gap, delimiter) && (delimiter != ' ' || gap != "\t") {
			return []string{line}
		}
		line, attributes = line[:open], line[open:]
	}
	if strings.HasPrefix(line, "(") {
		if match := tupleNodes.FindStringSubmatch(line); match != nil {
			if !strings.ContainsRune(match[2], delimiter) {
				return []string{line + attributes}
			}
			cells, line = []string{match[1], match[3]}, match[4]
		}
	}
	if cells == nil && attributes == "" {
		return nil
	}
	for cell := range strings.FieldsFuncSeq(line, func(r rune) bool { return r == delimiter || delimiter == ' ' && lex.IsBlank(r) }) {
		if cell = lex.Trim(cell); cell != "" {
			cells = append(cells, cell)
		}
	}
	if attributes != "" {
		cells = append(cells, attributes)
	}
	return cells
}
