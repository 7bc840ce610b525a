package sniff

import (
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/coolx-project/cool/coolx/internal/lex"
	"github.com/coolx-project/cool/coolx/internal/spreadsheet"
)

// NoColumn is the place of a weight that the rows lack.
const NoColumn = -1

// SavedIndex is what pandas calls the row numbers of a file that it has read and saved again.
const SavedIndex = "Unnamed: 0"

// Columns says where a row keeps its two variables and its weight.
type Columns struct {
	From, To   int
	Weight     int      // or NoColumn
	Names      []string // nil without a header
	rowNumbers int      // the column that only counts the rows, if it is not the first
}

var plainColumns = Columns{From: 0, To: 1, Weight: 2}

var (
	endName = regexp.MustCompile(`(?i)^(source|target|from|to|src|dst|dest|destination|origin|head|tail|start|end|` +
		`row|col|column|[ijuv]|(from|to|source|target|start|end)[ _]?(node|id|node[ _]?id)|` +
		`(node|vertex|var|variable|spin|qubit|site|id|index|level)[ _]?[012abijuv])$`)
	weightName    = regexp.MustCompile(`(?i)^(weight|coupling|value|bias|w|j_?ij)$`)
	quboName      = regexp.MustCompile(`(?i)^(q_?ij|q\[i, ?j\]|q\(i, ?j\)|(q|qubo)([ _]?(value|coefficient|coeff))?)$`)
	rowNumberName = regexp.MustCompile(`(?i)^(|unnamed: 0(\.\d)?|index|id|edge|edge[ _]?id|no\.?)$`)
)

// IsRowNumberName holds for the header of a column that only counts the rows.
func IsRowNumberName(cell string) bool { return rowNumberName.MatchString(cell) }

// headerColumns reads a header that names the weight, or else both variables.
func headerColumns(names []string) (Columns, bool) {
	if len(names) == 3 && names[0] == "" && names[1] == "" { // pandas' stack leaves its two levels unnamed
		return Columns{From: 0, To: 1, Weight: 2, Names: names}, true
	}
	if len(names) == 3 && names[2] == "0" && areEndNames(names[:2]) { // and calls its values 0
		return Columns{From: 0, To: 1, Weight: 2, Names: names}, true
	}
	if len(names) < 2 || slices.ContainsFunc(names, lex.ResemblesNumber) || slices.ContainsFunc(names, spreadsheet.IsAttributes) {
		return Columns{}, false
	}
	first := rowNumberColumns(names)
	rest := names[first:]
	if weight := besideEnds(rest); weight != NoColumn {
		return weightAmongThree(names, first, weight), true
	}
	if weight := weightColumn(rest[:min(3, len(rest))]); weight != NoColumn && len(rest) >= 3 {
		return weightAmongThree(names, first, weight), true
	}
	if !areEndNames(rest[:2]) {
		return Columns{}, false
	}
	at := Columns{From: first, To: first + 1, Weight: first + 2, Names: names}
	if later := slices.IndexFunc(rest, isWeightName); later >= 0 {
		at.Weight = first + later
	} else if len(rest) == 2 {
		at.Weight = NoColumn
	}
	return at, true
}

// rowNumberColumns counts the leading columns that only number the rows. pandas adds one with each saving.
func rowNumberColumns(names []string) int {
	if len(names) < 3 || !IsRowNumberName(names[0]) {
		return 0
	}
	n := 1
	for len(names) > n+2 && strings.HasPrefix(names[n], SavedIndex) {
		n++
	}
	if n > 1 || len(names) > 3 && names[0] == "" || areEndNames(names[1:3]) {
		return n
	}
	return 0
}

// weightAmongThree takes the other two of three columns for the variables.
func weightAmongThree(names []string, first, weight int) Columns {
	ends := slices.Delete([]int{first, first + 1, first + 2}, weight, weight+1)
	return Columns{From: ends[0], To: ends[1], Weight: first + weight, Names: names}
}

// besideEnds returns which of three names is a word such as "cost" before or between those of the
// two ends, or noColumn.
func besideEnds(names []string) int {
	if len(names) != 3 || names[2] == "J" && !slices.Contains(names, "I") {
		return NoColumn
	}
	for k, name := range names[:2] {
		if len(name) > 1 && !endName.MatchString(name) && areEndNames([]string{names[1-k], names[2]}) {
			return k
		}
	}
	return NoColumn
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
	return NoColumn
}

// used is the number of cells up to the last that is read.
func (at Columns) used() int { return max(at.To, at.Weight) + 1 }

// NamesWeight holds if the header calls a column the weight.
func (at Columns) NamesWeight() bool {
	return at.Names != nil && at.Weight != NoColumn && (isWeightName(at.Names[at.Weight]) || at.Names[at.Weight] == "J")
}

// HoldsQUBO holds if it calls that column Q.
func (at Columns) HoldsQUBO() bool {
	return at.Names != nil && at.Weight != NoColumn && quboName.MatchString(at.Names[at.Weight])
}

// Remarks lists the columns that are not read, apart from row numbers.
func (at Columns) Remarks() (unused []int) {
	for k := range at.Names {
		if k > 0 && k != at.From && k != at.To && k != at.Weight && k != at.rowNumbers && !strings.HasPrefix(at.Names[k], SavedIndex) {
			unused = append(unused, k)
		}
	}
	return unused
}

// Check lets a row hold remarks, but no number that would go unread, such as a field.
func (at Columns) Check(t *spreadsheet.Rows, remarks []int) error {
	if len(t.Fields) <= at.To || len(t.Fields) > max(at.used(), len(at.Names)) {
		return at.WrongLength(t)
	}
	for _, k := range remarks {
		if k < len(t.Fields) && spreadsheet.IsNumberCell(t.Fields[k]) && !strings.EqualFold(at.Names[k], "id") {
			return t.Errorf("the column %s holds a number that would go unread: keep to i,j,J, and i,i,h for a field", lex.Quote(at.Names[k]))
		}
	}
	return nil
}

// WrongLength is the error of a row that does not fit the columns.
func (at Columns) WrongLength(t *spreadsheet.Rows) error {
	switch {
	case at.Weight == NoColumn:
		return t.Expected("the two ends of an edge, in the columns of the header")
	case at.Names == nil && len(t.Fields) < 2:
		return t.Expected("2 or 3 cells, as in i,j or i,j,J")
	}
	return t.Expected(fmt.Sprintf("%d cells, as in i,j,J", at.used()))
}
