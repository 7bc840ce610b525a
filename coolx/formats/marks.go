package formats

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
)

// marks remembers how the values of a table use commas and points: the last line of each use.
type marks struct {
	decimalComma, groupingComma int
	unclearPoint, groupingPoint int
}

// isPlainNumber holds for a number with a decimal point or comma, and no grouping.
func isPlainNumber(cell string) bool { return isNumber(strings.Replace(cell, ",", ".", 1)) }

func isNumberCell(cell string) bool {
	number, _ := ungroup(cell)
	return isPlainNumber(number)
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
	if isPlainNumber(cell) {
		return cell, ""
	}
	plain := plainMarks.Replace(typography.Replace(cell))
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

// value reads a cell with a decimal point or comma, and refuses to guess at thousands.
func (t *table) value(cell string) (float64, error) {
	number, thousands := cell, ""
	x, err := parseNumber(strings.Replace(cell, ",", ".", 1))
	if errors.Is(err, errNotNumber) {
		number, thousands = ungroup(cell)
		x, err = parseNumber(strings.Replace(number, ",", ".", 1))
	}
	if errors.Is(err, errNotNumber) {
		return 0, t.errorf("%s %w", quote(cell), errNotNumber)
	} else if err != nil {
		return 0, t.errorf("%w", err)
	}
	hasComma := strings.Contains(number, ",")
	switch {
	case hasComma && t.delimiter != ';' && t.marks.decimalComma == 0 && mayGroupThousands(cell):
		return 0, t.errorf("the comma in %s may mark decimals or thousands: use a decimal point and no grouping", quote(cell))
	case hasComma:
		t.marks.decimalComma = t.number
	case thousands == ",":
		t.marks.groupingComma = t.number
	case thousands == ".":
		t.marks.groupingPoint = t.number
	case mayGroupThousands(cell):
		t.marks.unclearPoint = t.number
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
