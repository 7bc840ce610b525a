package coolx

import (
	"encoding/csv"
	"fmt"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"github.com/coolx-project/cool/coolx/internal/spreadsheet"
)

const mostScheduleTitles = 5

// A scheduleLine holds more than a comment or empty cells.
type scheduleLine struct {
	number int
	text   string
	// gap is the line above if that is "", as pandas writes a missing value in a lone column.
	gap int
}

// A scheduleTable says where the rows of a schedule file keep β.
type scheduleTable struct {
	delimiter       rune // or anyDelimiter
	column, columns int
}

// anyDelimiter stands for any run of blanks, commas and semicolons.
const anyDelimiter = 0

var (
	excelHint      = regexp.MustCompile(`(?i)^"?sep=([,;|\t ])"?\s*$`)
	maybeThousands = regexp.MustCompile(`^[1-9]\d{0,2}[.,]\d{3}$`)
)

// readBetas reads a column of numbers, or the column of a table that its header calls beta.
func readBetas(text string) ([]float64, error) {
	lines := scheduleLines(text)
	bare := scheduleTable{delimiter: anyDelimiter, columns: 1}
	if len(lines) > 0 {
		if hint := excelHint.FindStringSubmatch(lines[0].text); hint != nil {
			bare.delimiter = rune(hint[1][0])
			lines = lines[1:]
		}
	}
	table, rows := findBetaHeader(lines, bare)
	betas, err := table.read(rows)
	if err != nil && len(rows) == len(lines) && !isNumbers(lines[0].text) {
		// Such a line is not passed over, for it may head a column of temperatures.
		err = fmt.Errorf(`%w; a title needs a line "beta" below it`, err)
	}
	return betas, err
}

func scheduleLines(text string) (lines []scheduleLine) {
	text = strings.NewReplacer("\r\n", "\n", "\r", "\n").Replace(text)
	gap := 0
	for i, line := range strings.Split(text, "\n") {
		if k := strings.Index(line, "#"); k >= 0 && !spreadsheet.OpensWithError(line[k:]) {
			line = line[:k]
		}
		if isCodeFence := strings.HasPrefix(line, "```"); !isCodeFence && len(splitCells(line, anyDelimiter)) > 0 {
			lines = append(lines, scheduleLine{i + 1, line, gap})
			gap = 0
		} else if line == `""` {
			gap = i + 1
		}
	}
	return lines
}

// findBetaHeader passes titles and a header, if there is one. A title may hold the word beta too,
// so the header is the line that fits the row below it. If none fits, the last one explains why.
func findBetaHeader(lines []scheduleLine, bare scheduleTable) (table scheduleTable, rows []scheduleLine) {
	table, rows = bare, lines
	for i, line := range lines[:min(len(lines), mostScheduleTitles+1)] {
		if isNumbers(line.text) {
			break
		}
		candidates := tablesUnder(line.text, bare.delimiter)
		if len(candidates) == 0 {
			continue
		}
		table, rows = candidates[0], lines[i+1:]
		fits := false
		for _, candidate := range candidates {
			betas, err := candidate.read(rows)
			if err == nil {
				return candidate, rows
			}
			fits = fits || len(betas) > 0
		}
		if fits {
			break
		}
	}
	return table, rows
}

// tablesUnder lists the ways to read a line as a header, the strictest first.
func tablesUnder(header string, usual rune) (tables []scheduleTable) {
	for _, delimiter := range []rune{';', '\t', '|', ',', usual} {
		names := splitCells(header, delimiter)
		column := slices.IndexFunc(names, func(name string) bool { return strings.EqualFold(name, "beta") || name == "β" })
		if column >= 0 && (len(names) > 1 || delimiter == usual) {
			tables = append(tables, scheduleTable{delimiter, column, len(names)})
		}
	}
	return tables
}

// read returns the values up to the first row that has none.
func (t scheduleTable) read(rows []scheduleLine) (betas []float64, err error) {
	cells := make([]string, len(rows))
	for i, row := range rows {
		if row.gap > 0 && t.columns == 1 {
			return betas, fmt.Errorf("line %d: the value is missing", row.gap)
		}
		all := splitCells(row.text, t.delimiter)
		if len(all) != t.columns {
			return betas, fmt.Errorf("line %d has %d values, not %d: write one β on a line, with a decimal point, or name a column beta", row.number, len(all), t.columns)
		}
		cells[i] = all[t.column]
		beta, err := parseBeta(strings.Replace(cells[i], ",", ".", 1))
		if err != nil {
			return betas, fmt.Errorf("line %d: %q is not a number", row.number, cells[i])
		}
		betas = append(betas, beta)
	}
	// The mark in 1.500 or 1,500 is a decimal one only if it is the column's decimal mark.
	hasDecimalComma := t.delimiter == ';' && slices.ContainsFunc(cells, hasComma) ||
		slices.ContainsFunc(cells, func(cell string) bool { return hasComma(cell) && !maybeThousands.MatchString(cell) })
	for i, cell := range cells {
		if maybeThousands.MatchString(cell) && hasComma(cell) != hasDecimalComma {
			return betas, fmt.Errorf("line %d: the mark in %q may group thousands: use decimal points and no grouping", rows[i].number, cell)
		}
	}
	return betas, nil
}

func hasComma(cell string) bool { return strings.Contains(cell, ",") }

func isNumbers(line string) bool {
	return !slices.ContainsFunc(splitCells(line, anyDelimiter), func(cell string) bool {
		_, err := parseBeta(cell)
		return err != nil
	})
}

// splitCells returns the trimmed cells of a line.
func splitCells(line string, delimiter rune) []string {
	if delimiter == anyDelimiter {
		return strings.FieldsFunc(line, func(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`,;"`, r) })
	}
	reader := csv.NewReader(strings.NewReader(line))
	reader.Comma = delimiter
	reader.LazyQuotes = true
	reader.TrimLeadingSpace = delimiter != '\t'
	cells, _ := reader.Read() // with lazy quotes, every line reads
	for i := range cells {
		cells[i] = strings.TrimSpace(cells[i])
	}
	return cells
}
