package spreadsheet

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/coolx-project/cool/coolx/internal/lex"
)

// marks remembers how the values of a table use commas and points: the last line of each use.
type marks struct {
	decimalComma, groupingComma int
	unclearPoint, groupingPoint int
}

// IsPlainNumber holds for a number with a decimal point or comma, and no grouping.
func IsPlainNumber(cell string) bool { return lex.IsNumber(strings.Replace(cell, ",", ".", 1)) }

// IsNumberCell also holds for a number whose thousands are grouped.
func IsNumberCell(cell string) bool {
	number, _ := ungroup(cell)
	return IsPlainNumber(number)
}

// AreNumbers holds if IsNumberCell does for each cell.
func AreNumbers(cells []string) bool {
	return !slices.ContainsFunc(cells, func(cell string) bool { return !IsNumberCell(cell) })
}

// groupings match the numbers in which a mark, their key, can only group thousands.
var groupings = map[string]*regexp.Regexp{
	",": grouping(`,`, `\.`),
	".": grouping(`\.`, `,`),
	"'": grouping(`'`, `[.,]`),
	" ": grouping(` `, `[.,]`),
}

func grouping(thousands, decimals string) *regexp.Regexp {
	return regexp.MustCompile(`^[-+]?[1-9]\d{0,2}(` + thousands + `\d{3})+(` + decimals + `\d+)?$`)
}

var plainMarks = strings.NewReplacer("’", "'", "\u00a0", " ", "\u2009", " ", "\u202f", " ")

// ungroup takes the thousands' mark out of 1,500.75, 1.500.000 or 1 500, but not out of 1,500.
func ungroup(cell string) (number, mark string) {
	if IsPlainNumber(cell) {
		return cell, ""
	}
	plain := plainMarks.Replace(lex.Typography.Replace(cell))
	for mark, pattern := range groupings {
		if pattern.MatchString(plain) {
			return strings.ReplaceAll(plain, mark, ""), mark
		}
	}
	return cell, ""
}

// mayGroupThousands matches 1,234 and 1.234, whose mark may or may not be a decimal one.
func mayGroupThousands(cell string) bool {
	mark := len(cell) - len(",456") // most cells skip the slow match
	return mark > 0 && len(cell) <= len("−123,456") && (cell[mark] == '.' || cell[mark] == ',') && unclearPattern.MatchString(cell)
}

var unclearPattern = regexp.MustCompile(`^\D?[1-9]\d{0,2}[.,]\d{3}$`)

// Value reads a cell with a decimal point or comma, and refuses to guess at thousands.
func (t *Rows) Value(cell string) (float64, error) {
	number, thousands := cell, ""
	x, err := lex.Number(strings.Replace(cell, ",", ".", 1))
	if errors.Is(err, lex.ErrNotNumber) {
		number, thousands = ungroup(cell)
		x, err = lex.Number(strings.Replace(number, ",", ".", 1))
	}
	if errors.Is(err, lex.ErrNotNumber) {
		return 0, t.Errorf("%s %w", lex.Quote(cell), lex.ErrNotNumber)
	} else if err != nil {
		return 0, t.Errorf("%w", err)
	}
	hasComma := strings.Contains(number, ",")
	switch {
	case hasComma && t.Delimiter != ';' && t.marks.decimalComma == 0 && mayGroupThousands(cell):
		return 0, t.Errorf("the comma in %s may mark decimals or thousands: use a decimal point and no grouping", lex.Quote(cell))
	case hasComma:
		t.marks.decimalComma = t.Number
	case thousands == ",":
		t.marks.groupingComma = t.Number
	case thousands == ".":
		t.marks.groupingPoint = t.Number
	case mayGroupThousands(cell):
		t.marks.unclearPoint = t.Number
	}
	return x, t.marks.check()
}

// check refuses a table in which one line casts doubt on how another was read.
func (m marks) check() error {
	const advice = "use one decimal mark and no grouping"
	switch {
	case m.unclearPoint > 0 && m.decimalComma > 0:
		return fmt.Errorf("line %d: the point may mark thousands, as line %d has a decimal comma: %s", m.unclearPoint, m.decimalComma, advice)
	case m.unclearPoint > 0 && m.groupingPoint > 0:
		return fmt.Errorf("line %d: the point may mark thousands, as it does on line %d: %s", m.unclearPoint, m.groupingPoint, advice)
	case m.decimalComma > 0 && m.groupingComma > 0:
		return fmt.Errorf("line %d: the comma may mark thousands, as it does on line %d: %s", m.decimalComma, m.groupingComma, advice)
	}
	return nil
}
