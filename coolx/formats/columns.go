package formats

import (
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

const noColumn = -1

// savedIndex is what pandas calls the row numbers of a file that it has read and saved again.
const savedIndex = "Unnamed: 0"

// columns says where a row keeps its two variables and its weight.
type columns struct {
	from, to   int
	weight     int      // or noColumn
	names      []string // nil without a header
	rowNumbers int      // the column that only counts the rows, if it is not the first
}

var plainColumns = columns{from: 0, to: 1, weight: 2}

var (
	endName = regexp.MustCompile(`(?i)^(source|target|from|to|src|dst|dest|destination|origin|head|tail|start|end|` +
		`row|col|column|[ijuv]|(from|to|source|target|start|end)[ _]?(node|id|node[ _]?id)|` +
		`(node|vertex|var|variable|spin|qubit|site|id|index|level)[ _]?[012abijuv])$`)
	weightName    = regexp.MustCompile(`(?i)^(weight|coupling|value|bias|w|j_?ij)$`)
	quboName      = regexp.MustCompile(`(?i)^(q_?ij|q\[i, ?j\]|q\(i, ?j\)|(q|qubo)([ _]?(value|coefficient|coeff))?)$`)
	rowNumberName = regexp.MustCompile(`(?i)^(|unnamed: 0(\.\d)?|index|id|edge|edge[ _]?id|no\.?)$`)
)

func isRowNumberName(cell string) bool { return rowNumberName.MatchString(cell) }

// headerColumns reads a header that names the weight, or else both variables.
func headerColumns(names []string) (columns, bool) {
	if len(names) == 3 && names[0] == "" && names[1] == "" { // pandas' stack leaves its two levels unnamed
		return columns{from: 0, to: 1, weight: 2, names: names}, true
	}
	if len(names) == 3 && names[2] == "0" && areEndNames(names[:2]) { // and calls its values 0
		return columns{from: 0, to: 1, weight: 2, names: names}, true
	}
	if len(names) < 2 || slices.ContainsFunc(names, resemblesNumber) || slices.ContainsFunc(names, isAttributes) {
		return columns{}, false
	}
	first := rowNumberColumns(names)
	rest := names[first:]
	if weight := besideEnds(rest); weight != noColumn {
		return weightAmongThree(names, first, weight), true
	}
	if weight := weightColumn(rest[:min(3, len(rest))]); weight != noColumn && len(rest) >= 3 {
		return weightAmongThree(names, first, weight), true
	}
	if !areEndNames(rest[:2]) {
		return columns{}, false
	}
	at := columns{from: first, to: first + 1, weight: first + 2, names: names}
	if later := slices.IndexFunc(rest, isWeightName); later >= 0 {
		at.weight = first + later
	} else if len(rest) == 2 {
		at.weight = noColumn
	}
	return at, true
}

// rowNumberColumns counts the leading columns that only number the rows. pandas adds one with each saving.
func rowNumberColumns(names []string) int {
	if len(names) < 3 || !isRowNumberName(names[0]) {
		return 0
	}
	n := 1
	for len(names) > n+2 && strings.HasPrefix(names[n], savedIndex) {
		n++
	}
	if n > 1 || len(names) > 3 && names[0] == "" || areEndNames(names[1:3]) {
		return n
	}
	return 0
}

// weightAmongThree takes the other two of three columns for the variables.
func weightAmongThree(names []string, first, weight int) columns {
	ends := slices.Delete([]int{first, first + 1, first + 2}, weight, weight+1)
	return columns{from: ends[0], to: ends[1], weight: first + weight, names: names}
}

// besideEnds returns which of three names is a word such as "cost" before or between those of the
// two ends, or noColumn.
func besideEnds(names []string) int {
	if len(names) != 3 || names[2] == "J" && !slices.Contains(names, "I") {
		return noColumn
	}
	for k, name := range names[:2] {
		if len(name) > 1 && !endName.MatchString(name) && areEndNames([]string{names[1-k], names[2]}) {
			return k
		}
	}
	return noColumn
}

func areEndNames(names []string) bool {
	return endName.MatchString(names[0]) && endName.MatchString(names[1])
}

func isWeightName(name string) bool {
	return weightName.MatchString(name) || quboName.MatchString(name)
}

// weightColumn returns which of three names is the weight's, or noColumn.
func weightColumn(names []string) int {
	if slices.Contains(names, "p") && slices.Contains(names, "q") { // two indices
		names = slices.Clone(names)
		names[slices.Index(names, "q")] = ""
	}
	for _, pattern := range []*regexp.Regexp{weightName, quboName} {
		for i, name := range slices.Backward(names) {
			if pattern.MatchString(name) {
				return i
			}
		}
	}
	switch {
	case slices.Contains(names, "i") && slices.Contains(names, "j") && slices.Contains(names, "J"):
		return slices.Index(names, "J")
	case len(names) == 3 && strings.EqualFold(names[2], "J"):
		return 2
	}
	return noColumn
}

// used is the number of cells up to the last that is read.
func (at columns) used() int { return max(at.to, at.weight) + 1 }

func (at columns) namesWeight() bool {
	return at.names != nil && at.weight != noColumn && (isWeightName(at.names[at.weight]) || at.names[at.weight] == "J")
}

func (at columns) holdsQUBO() bool {
	return at.names != nil && at.weight != noColumn && quboName.MatchString(at.names[at.weight])
}

// remarks lists the columns that are not read, apart from row numbers.
func (at columns) remarks() (unused []int) {
	for k := range at.names {
		if k > 0 && k != at.from && k != at.to && k != at.weight && k != at.rowNumbers && !strings.HasPrefix(at.names[k], savedIndex) {
			unused = append(unused, k)
		}
	}
	return unused
}

// check lets a row hold remarks, but no number that would go unread, such as a field.
func (at columns) check(t *table, remarks []int) error {
	if len(t.fields) <= at.to || len(t.fields) > max(at.used(), len(at.names)) {
		return at.wrongLength(t)
	}
	for _, k := range remarks {
		if k < len(t.fields) && isNumberCell(t.fields[k]) && !strings.EqualFold(at.names[k], "id") {
			return t.errorf("the column %s holds a number that would go unread: keep to i,j,J, and i,i,h for a field", quote(at.names[k]))
		}
	}
	return nil
}

func (at columns) wrongLength(t *table) error {
	switch {
	case at.weight == noColumn:
		return t.expected("the two ends of an edge, in the columns of the header")
	case at.names == nil && len(t.fields) < 2:
		return t.expected("2 or 3 cells, as in i,j or i,j,J")
	}
	return t.expected(fmt.Sprintf("%d cells, as in i,j,J", at.used()))
}

// resemblesNumber also holds for a mistyped number, whose row must not pass for a header.
func resemblesNumber(cell string) bool {
	first, _ := utf8.DecodeRuneInString(cell)
	return unicode.IsDigit(first) || strings.ContainsRune("+-−.", first) || isNumber(cell)
}
