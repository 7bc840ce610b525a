// Package spreadsheet keeps a user's text from running as a formula when a CSV file is opened.
package spreadsheet

import "regexp"

// formula matches what a spreadsheet would run, also one that splits at semicolons or lines.
var formula = regexp.MustCompile(`(^|[;\n])([\s"]*[=+\-@])`)

// Text puts an apostrophe before whatever would open a formula.
func Text(text string) string { return formula.ReplaceAllString(text, "$1'$2") }
