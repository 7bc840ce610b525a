package notebook

import (
	"encoding/csv"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/coolx-project/cool/coolx/internal/atomicfile"
	"github.com/coolx-project/cool/coolx/internal/revision"
	"github.com/coolx-project/cool/coolx/internal/spreadsheet"
	"github.com/coolx-project/cool/coolx/internal/tex"
)

// Export displays the table, and writes it as name.tex, name.csv and name.md to the folder "tables"
// in that of [FigurePath], where no figure's CSV file has the same name.
func (t *Table) Export(name string) {
	exportPath(name) // which refuses a name outside the folder
	base := FigurePath("tables", name)
	if extension := filepath.Ext(base); slices.Contains([]string{".tex", ".csv", ".md"}, extension) {
		base = strings.TrimSuffix(base, extension)
	}
	t.Show()
	Check(atomicfile.WriteBytes(base+".tex", fmt.Appendf(nil, "%% Needs booktabs. From coolx, commit %s.\n%s", revision.Current(), t.LaTeX())))
	Check(atomicfile.WriteBytes(base+".csv", []byte(t.CSV())))
	Check(atomicfile.WriteBytes(base+".md", []byte(t.Markdown())))
	fmt.Printf("wrote %s as LaTeX, CSV and Markdown\n", shortPath(base))
}

// LaTeX returns a tabular that needs the package booktabs. Text stays text. Greek letters and common
// symbols become commands, and a character that LaTeX lacks becomes its code, such as [U+4E2D].
func (t *Table) LaTeX() string {
	line := func(cells []string) string { return strings.Join(cells, " & ") + " \\\\\n" }
	text := fmt.Sprintf("\\begin{tabular}{%s}\n\\toprule\n", strings.Join(t.alignments("l", "r"), ""))
	text += line(eachOf(t.header, tex.Escape)) + "\\midrule\n"
	for _, row := range t.rows {
		text += line(eachOf(row, tableCell.latex))
	}
	return text + "\\bottomrule\n\\end{tabular}\n"
}

func (c tableCell) latex() string {
	if !c.isNumber() {
		return tex.Escape(c.text)
	}
	text := printedNumber.ReplaceAllStringFunc(c.text, func(number string) string {
		if digits, power, scientific := strings.Cut(number, "e"); scientific {
			exponent, _ := strconv.Atoi(power)
			return fmt.Sprintf(`%s\times10^{%d}`, digits, exponent)
		}
		return strings.NewReplacer("+", "", "Inf", `\infty`, "NaN", `\mathrm{NaN}`).Replace(number)
	})
	return "$" + strings.NewReplacer(" [no interval]", "", "±", `\pm`, " [", `\;[`, " (", `\;(`).Replace(text) + "$"
}

// Markdown returns the table in the form that GitHub and Jupyter show. Text stays text.
func (t *Table) Markdown() string {
	line := func(cells []string) string { return "| " + strings.Join(cells, " | ") + " |\n" }
	text := line(eachOf(t.header, markdownText)) + line(t.alignments("---", "--:"))
	for _, row := range t.rows {
		text += line(eachOf(row, func(c tableCell) string {
			if c.isNumber() {
				return c.text
			}
			return markdownText(c.text)
		}))
	}
	return text
}

var (
	// markdownMarkup also has what would make a link of an address.
	markdownMarkup = regexp.MustCompile("(?i)(www)(\\.)|([\\\\`*_\\[\\]<>|&$~^:@#])")
	lineBreak      = regexp.MustCompile(`\r\n|[\n\r]`)
)

func markdownText(text string) string {
	return lineBreak.ReplaceAllString(markdownMarkup.ReplaceAllString(text, `$1\$2$3`), "<br>")
}

// alignments sets a column right if it has a number.
func (t *Table) alignments(left, right string) []string {
	alignments := slices.Repeat([]string{left}, len(t.header))
	for _, row := range t.rows {
		for column, cell := range row {
			if cell.isNumber() {
				alignments[column] = right
			}
		}
	}
	return alignments
}

// CSV returns the table with one number in each cell. A column "p" of intervals is followed by "p low"
// and "p high", and one of means by "p error". Text that a spreadsheet would run starts with an apostrophe.
func (t *Table) CSV() string {
	records := make([][]string, 1+len(t.rows))
	for column, name := range t.header {
		for _, part := range t.partsOf(column) {
			records[0] = append(records[0], spreadsheet.Text(name+strings.TrimRight(" "+part, " ")))
			for i, row := range t.rows {
				text := row[column].numbers()[part]
				if !row[column].isNumber() && part == "" {
					text = spreadsheet.Text(row[column].text)
				}
				records[1+i] = append(records[1+i], text)
			}
		}
	}
	var text strings.Builder
	_ = csv.NewWriter(&text).WriteAll(records) // a strings.Builder cannot fail
	return text.String()
}

func (t *Table) partsOf(column int) []string {
	parts := []string{""}
	for _, row := range t.rows {
		for _, part := range row[column].parts {
			if !slices.Contains(parts, part) {
				parts = append(parts, part)
			}
		}
	}
	return parts
}
