package notebook

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/coolx-project/cool/coolx/stats"
)

// A tableCell is a value as it is shown.
type tableCell struct {
	text string
	// parts names the numbers in the text, of which the first has no name. A cell of text has none.
	parts []string
}

var (
	printedNumber = regexp.MustCompile(`[-+]?(\d+(\.\d+)?(e[-+]\d+)?|Inf)|NaN`)
	decimalNumber = regexp.MustCompile(`^-?\d+(\.\d+)?$`)
)

func newTableCell(value any) tableCell {
	text := fmt.Sprint(value)
	switch value.(type) {
	case float32, float64:
		return tableCell{fmt.Sprintf("%.6g", value), []string{""}}
	case stats.Estimate:
		return tableCell{text, []string{"", "error"}}
	case stats.Bounded:
		return tableCell{text, []string{"", "low", "high"}}
	case stats.Rate:
		return tableCell{text, []string{"", "low", "high", "successes", "trials"}}
	}
	if decimalNumber.MatchString(text) {
		return tableCell{text, []string{""}}
	}
	return tableCell{text: text}
}

func (c tableCell) isNumber() bool { return c.parts != nil }

// numbers returns the numbers as they are shown, by their names.
func (c tableCell) numbers() map[string]string {
	numbers := map[string]string{}
	for i, number := range printedNumber.FindAllString(c.text, len(c.parts)) {
		numbers[c.parts[i]] = strings.TrimPrefix(number, "+")
	}
	return numbers
}
