package spreadsheet

import (
	"cmp"
	"regexp"
	"slices"
	"strings"

	"github.com/coolx-project/cool/coolx/internal/lex"
)

// SampleRows is the number of rows that tell the layout of a table.
const SampleRows = 50

// delimiters are in order of preference. Commas come late, as they also serve as decimal marks.
var delimiters = []rune{';', '\t', '|', ',', ' '}

// sampleLines returns the first lines, less empty rows and whatever may be a comment.
func sampleLines(l *lex.Lines) (sample []string) {
	var doubtful []string // a line "c d" may also be an edge
	for len(sample) < SampleRows && l.Next() {
		line := trailingComment.ReplaceAllString(l.Text, "$1")
		switch words := lex.Words(strings.Trim(line, `,;|" `)); {
		case isTableComment(line) || len(words) == 0:
		case !lex.OpensComment(words[0]):
			sample = append(sample, line)
		case len(doubtful) < SampleRows:
			doubtful = append(doubtful, line)
		}
	}
	if len(sample) < 2 && !slices.ContainsFunc(sample, lex.ResemblesNumber) {
		return append(sample, doubtful...)
	}
	return sample
}

var trailingComment = regexp.MustCompile(`^(\s*\d[^"#,;|]{0,99}\s)#.*`)

// findDelimiter returns the delimiter that splits most lines into a number and enough other cells, or 0.
func findDelimiter(sample []string, columns int) rune {
	return mostFitting(sample, func(cells []string) bool {
		return len(cells) >= columns && slices.ContainsFunc(cells, IsValueCell)
	})
}

// IsValueCell holds for a number, and for attributes that may hold one.
func IsValueCell(cell string) bool { return IsNumberCell(cell) || IsAttributes(cell) }

// RowDelimiter returns the delimiter of terms or of a matrix, or failing that of bare edges.
func RowDelimiter(l *lex.Lines) rune {
	sample := sampleLines(l)
	if len(sample) == 0 {
		return ' '
	}
	// Titles may hold any delimiter, so the last line has a say.
	splitsLast := func(delimiter rune) bool { return delimiter != 0 && len(cellsOf(sample[len(sample)-1], delimiter)) > 1 }
	ofTerms := findDelimiter(sample, 3)
	ofEdges := mostFitting(sample, func(cells []string) bool { return len(cells) > 1 })
	if !splitsLast(ofTerms) && splitsLast(ofEdges) {
		return ofEdges
	}
	return cmp.Or(ofTerms, ' ')
}

func mostFitting(sample []string, fits func(cells []string) bool) rune {
	votes := make([]int, len(delimiters))
	for k, delimiter := range delimiters {
		for _, line := range sample {
			if fits(cellsOf(line, delimiter)) {
				votes[k]++
			}
		}
	}
	if slices.Max(votes) == 0 {
		return 0
	}
	return delimiters[slices.Index(votes, slices.Max(votes))]
}

// cellsOf returns nil if a line does not split, or if blanks would cut up names such as those of
// "Gate 1,Gate 2".
func cellsOf(line string, delimiter rune) []string {
	cells, _ := splitRow(line, delimiter)
	if delimiter != ' ' || len(cells) == 0 || IsNumberCell(cells[0]) && !strings.ContainsAny(line, ",;|") {
		return cells
	}
	holdsDelimiter := func(cell string) bool {
		return strings.ContainsAny(cell, ",;|") && !IsValueCell(cell) && !strings.HasPrefix(cell, "(")
	}
	if slices.ContainsFunc(cells, holdsDelimiter) || len(cellsOf(line, '\t')) > 1 && !IsNumberCell(cells[0]) {
		return nil
	}
	return cells
}
