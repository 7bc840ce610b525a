// Package spreadsheet reads tables as spreadsheets, pandas and people save them, and keeps the text
// that is written into one from being run. [Read] takes a small table whole, and [Rows] walks a large one.
package spreadsheet

import (
	"regexp"
	"strings"
)

// formula matches what a spreadsheet would run, also one that splits at semicolons or lines.
var formula = regexp.MustCompile(`(^|[;\n])([\s"]*[=+\-@])`)

// Text puts an apostrophe before whatever would open a formula.
func Text(text string) string { return formula.ReplaceAllString(text, "$1'$2") }

var errorValue = regexp.MustCompile(`^#(N/A|(DIV/0|REF|VALUE|NUM|NULL|SPILL|CALC)!|NAME\?)`)

// OpensWithError holds for a failed formula such as #DIV/0!, which must not pass for a comment.
func OpensWithError(text string) bool {
	return strings.HasPrefix(text, "#") && errorValue.MatchString(text)
}
