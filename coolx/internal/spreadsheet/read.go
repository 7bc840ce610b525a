package spreadsheet

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/coolx-project/cool/coolx/internal/decode"
	"github.com/coolx-project/cool/coolx/internal/lex"
	"github.com/coolx-project/cool/coolx/internal/memory"
)

// MaxTitles is the number of lines that may stand above a header.
const MaxTitles = 5

const (
	maxTableBytes = 1 << 30
	longestQuote  = 1 << 10 // of a cell that spans lines

	// These bound what Read and its caller allocate.
	bytesPerLine, bytesPerCell = 100, 150
)

// A line is the text of a row, which a quoted cell may have stretched over several lines.
type line struct {
	number int
	text   string
}

// Read reads a table in any encoding and with any delimiter, or lists of numbers in brackets, of which
// each innermost one is a row. The function isRow, unless nil, knows rows by a name in them. Such a row
// is never taken for a comment, a title or a header.
func Read(r io.Reader, isRow func(cells []string) bool) (*Table, error) {
	lines, err := readLines(r)
	if err != nil {
		return nil, err
	}
	if isRow == nil {
		isRow = func([]string) bool { return false }
	}
	t := &Table{}
	if k := slices.IndexFunc(lines, line.isNoComment); k >= 0 && isList(lines[k:]) {
		t.Rows, err = listRows(lines[k:])
		return t, err
	}
	if len(lines) > 0 && excelHint.MatchString(lines[0].text) {
		t.Delimiter, lines = rune(excelHint.FindStringSubmatch(lines[0].text)[1][0]), lines[1:]
	} else {
		t.Delimiter = delimiterOf(lines)
	}
	if err := t.split(lines, isRow); err != nil {
		return nil, err
	}
	t.findHeader(isRow)
	return t, nil
}

var excelHint = regexp.MustCompile(`(?i)^"?sep=([,;|\t ])"?\s*$`)

func readLines(r io.Reader) (lines []line, err error) {
	if r, err = decode.Text(r, maxTableBytes); err != nil {
		return nil, err
	}
	l := lex.NewLines(r)
	var meter memory.Meter
	for l.Next() && l.Err == nil {
		next := line{l.Number, l.Text}
		for endsInQuotes(next.text) && len(next.text) < longestQuote && l.Next() {
			next.text += "\n" + l.Text
		}
		lines = append(lines, next)
		size := len(next.text)
		for range strings.FieldsFuncSeq(next.text, func(r rune) bool { return r <= ' ' || r == ',' || r == ';' || r == '|' }) {
			size += bytesPerCell
		}
		l.Err = cmp.Or(l.Err, meter.Add(size+bytesPerLine, "the table"))
	}
	return lines, l.Finish(nil)
}

func endsInQuotes(text string) bool {
	return strings.HasPrefix(text, `"`) && strings.Count(text, `"`)%2 == 1
}

func (l line) isNoComment() bool { return !isTableComment(l.text) }

// uncommented cuts a line at a "#" that stands in no quotes and opens no failed formula.
func uncommented(text string) string {
	inQuotes := false
	for k := range len(text) {
		if inQuotes = inQuotes != (text[k] == '"'); text[k] == '#' && !inQuotes && !OpensWithError(text[k:]) {
			return text[:k]
		}
	}
	return text
}

// delimiterOf goes by the last rows, as titles may hold any delimiter.
func delimiterOf(lines []line) rune {
	var sample []string
	for _, l := range slices.Backward(lines) {
		if text, _, _ := strings.Cut(l.text, " #"); l.isNoComment() && strings.Trim(text, ",;|\t\" ") != "" {
			sample = append(sample, text)
		}
		if len(sample) == SampleRows {
			break
		}
	}
	if len(sample) == 0 {
		return ','
	}
	last := strings.TrimRight(sample[0], " ")
	if end := rune(last[len(last)-1]); strings.ContainsRune(";|\t", end) && !strings.Contains(last, " ") {
		return end // that of an empty column
	}
	if delimiter := findDelimiter(sample, 2); delimiter != 0 && len(cellsOf(last, delimiter)) > 1 {
		return delimiter
	}
	return cmp.Or(mostFitting(sample[:1], func(cells []string) bool { return len(cells) > 1 }), ',')
}

func (t *Table) split(lines []line, isRow func([]string) bool) error {
	for _, l := range lines {
		cells, err := t.cells(l.text)
		if strings.Contains(l.text, "#") {
			switch bare, bareErr := t.cells(uncommented(l.text)); {
			case len(cells) > 0 && isRow(cells) && strings.Contains(cells[0], "#"):
			case l.isNoComment():
				cells, err = bare, bareErr
			default:
				continue
			}
		}
		if err != nil {
			return fmt.Errorf("line %d: %w", l.number, err)
		}
		if l.text == `""` { // as pandas writes a missing value in a lone column
			cells = []string{""}
		}
		if len(cells) > 0 {
			t.Rows = append(t.Rows, Row{l.number, cells})
		}
	}
	return nil
}

func (t *Table) cells(text string) ([]string, error) {
	if t.Delimiter == ' ' && strings.Contains(text, `"`) {
		cells, err := quotedCells(text, ' ')
		return slices.DeleteFunc(cells, func(cell string) bool { return cell == "" }), err
	}
	return splitRow(text, t.Delimiter)
}

// findHeader moves the rows above the first one of data to Titles and Header.
func (t *Table) findHeader(isRow func([]string) bool) {
	var model []string // the last row with a number
	for _, row := range slices.Backward(t.Rows) {
		if model = row.Cells; slices.ContainsFunc(model, IsNumberCell) {
			break
		}
	}
	fitsModel := func(row Row) bool {
		for k, cell := range model {
			if IsNumberCell(cell) && !IsNumberCell(row.Cell(k)) {
				return false
			}
		}
		return slices.ContainsFunc(row.Cells, IsNumberCell) && !t.isPandasHeader(row)
	}
	top := t.Rows[:min(len(t.Rows), MaxTitles+2)]
	first := slices.IndexFunc(top, func(row Row) bool { return isRow(row.Cells) && !t.isPandasHeader(row) || fitsModel(row) })
	if first < 0 {
		first = min(1, len(top))
	}
	for first > 0 && t.isDamagedRow(top[first-1], len(model)) {
		first--
	}
	if first > 0 {
		t.Titles, t.Header, t.Rows = top[:first-1], top[first-1], t.Rows[first:]
	}
}

// isPandasHeader holds for ",0" and ",0,1": the names of columns that have none, beside the index.
func (t *Table) isPandasHeader(row Row) bool {
	return len(t.Rows) > 1 && row.Line == t.Rows[0].Line && row.Cells[0] == "" && row.Cell(1) == "0"
}

var fraction = regexp.MustCompile(`^\S*[.,]\d+(\s|$)`)

// isValueLike holds for a mistyped or missing number, but not for a title such as "2024 results".
func isValueLike(cell string) bool {
	words := lex.Words(cell)
	return len(words) == 1 && lex.ResemblesNumber(cell) || len(words) > 1 && AreNumbers(words) ||
		fraction.MatchString(cell) || lex.MissingValue.MatchString(cell) || OpensWithError(cell)
}

// isDamagedRow holds for a row that must be refused, and not passed over as a header.
func (t *Table) isDamagedRow(row Row, width int) bool {
	isSentence := len(row.Cells) != width && (!isValueLike(row.Cells[0]) || t.Delimiter == ' ' && !isValueLike(strings.Join(row.Cells, " ")))
	return slices.Equal(row.Cells, []string{""}) || slices.ContainsFunc(row.Cells, isValueLike) && !isSentence && !t.isPandasHeader(row)
}

var (
	listStart = regexp.MustCompile(`^\s*(\w+\s*=\s*)?([\w.]*array\()?[\[(]`)
	listEnd   = regexp.MustCompile(`[\])][\s,;]*$`)
	listToken = regexp.MustCompile(`np\.\w+\(([^()]*)\)|^\s*\w+\s*=|[\w.]*array\(|[\[\]()]|[^\s,;\[\]()]+`)
)

func isList(lines []line) bool {
	for _, l := range slices.Backward(lines) {
		if l.isNoComment() {
			return listStart.MatchString(lines[0].text) && listEnd.MatchString(uncommented(l.text))
		}
	}
	return false
}

// listRows reads lists as JSON, Python and NumPy print them.
func listRows(lines []line) (rows []Row, err error) {
	depth, inRow := 0, false
	for _, l := range lines {
		for _, match := range listToken.FindAllStringSubmatch(uncommented(l.text), -1) {
			switch token := match[0]; {
			case strings.HasSuffix(token, "=") && depth == 0 && rows == nil:
			case token == "[" || strings.HasSuffix(token, "("):
				depth, inRow = depth+1, false
			case depth == 0:
				return nil, fmt.Errorf("line %d: %s stands outside the brackets", l.number, lex.Quote(token))
			case token == "]" || token == ")":
				depth, inRow = depth-1, false
			default:
				if !inRow {
					rows, inRow = append(rows, Row{Line: l.number}), true
				}
				last := &rows[len(rows)-1]
				last.Cells = append(last.Cells, strings.Trim(cmp.Or(match[1], token), `"'`))
			}
		}
	}
	if depth > 0 {
		return nil, errors.New("a bracket is not closed")
	}
	return rows, nil
}
