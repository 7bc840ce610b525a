package notebook

import (
	"fmt"
	"html"
	"strconv"
	"strings"
	"text/tabwriter"

	"github.com/janpfeifer/gonb/gonbui/protocol"
)

// Table is a table of values under a header.
type Table struct {
	header []string
	rows   [][]tableCell
}

// NewTable starts a table with the given column names.
func NewTable(columns ...string) *Table {
	return &Table{header: columns}
}

// Add appends a row, with one value for each column. A float prints with up to six significant
// digits, and any other value as [fmt.Print] has it. So an estimate of package stats is rounded to its uncertainty.
func (t *Table) Add(values ...any) {
	if len(values) != len(t.header) {
		Check(fmt.Errorf("row %d of the table has %d values for %d columns", len(t.rows)+1, len(values), len(t.header)))
	}
	row := make([]tableCell, len(values))
	for i, value := range values {
		row[i] = newTableCell(value)
	}
	t.rows = append(t.rows, row)
}

// texts returns the header and the rows as they are shown.
func (t *Table) texts() [][]string {
	texts := [][]string{t.header}
	for _, row := range t.rows {
		texts = append(texts, eachOf(row, func(c tableCell) string { return c.text }))
	}
	return texts
}

func eachOf[T any](values []T, text func(T) string) []string {
	texts := make([]string, len(values))
	for i, value := range values {
		texts[i] = text(value)
	}
	return texts
}

// Show displays the table.
func (t *Table) Show() {
	output{text: t.String(), mime: protocol.MIMETextHTML, content: t.html()}.show()
}

// String returns the table as aligned plain text.
func (t *Table) String() string {
	var text strings.Builder
	columns := tabwriter.NewWriter(&text, 0, 0, 2, ' ', 0)
	for _, row := range t.texts() {
		cells := make([]string, len(row))
		for i, cell := range row {
			if strings.ContainsAny(cell, "\t\n\v\f\r") {
				cell = strconv.Quote(cell)
			}
			cells[i] = cell
		}
		fmt.Fprintln(columns, strings.Join(cells, "\t"))
	}
	_ = columns.Flush() // a strings.Builder cannot fail
	return strings.TrimSuffix(text.String(), "\n")
}

func (t *Table) html() string {
	var body strings.Builder
	for _, row := range t.texts()[1:] {
		body.WriteString(htmlRow("td", row))
	}
	return fmt.Sprintf("<table %s>\n<thead>%s</thead>\n<tbody>%s</tbody>\n</table>",
		literalHTML, htmlRow("th", t.header), body.String())
}

func htmlRow(tag string, cells []string) string {
	var row strings.Builder
	for _, cell := range cells {
		fmt.Fprintf(&row, "<%s>%s</%[1]s>", tag, html.EscapeString(cell))
	}
	return "<tr>" + row.String() + "</tr>"
}
