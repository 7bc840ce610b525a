package figure

import (
	"bytes"
	"encoding/csv"
	"iter"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/coolx-project/cool/coolx/figure/internal/typeset"
	"github.com/coolx-project/cool/coolx/internal/spreadsheet"
)

// A table is the numbers behind one layer or picture. Without rows it only states a label.
type table struct {
	kind, label string
	rows        iter.Seq[row]
}

type row struct{ category, x, y, low, high, value string }

func (c *chart) record(kind, label string, rows iter.Seq[row]) {
	if rows == nil {
		rows = slices.Values([]row{{}})
	}
	c.tables = append(c.tables, table{kind, label, rows})
}

func (c *chart) recordRows(kind, label string, rows ...row) {
	c.record(kind, label, slices.Values(rows))
}

func (c *chart) recordSeries(kind string, s Series, categories []string) {
	optional := func(values []float64, i int) string {
		if i >= len(values) {
			return ""
		}
		return number(values[i])
	}
	c.record(kind, s.Label, func(yield func(row) bool) {
		for i, x := range s.X {
			r := row{x: number(x), y: optional(s.Y, i), low: optional(s.Low, i), high: optional(s.High, i)}
			if categories != nil {
				r.category = textCell(categories[i])
			}
			if !yield(r) {
				return
			}
		}
	})
}

// number gives the shortest text that reads back as exactly v.
func number(v float64) string { return strings.TrimPrefix(strconv.FormatFloat(v, 'g', -1, 64), "+") }

func textCell(markup string) string { return spreadsheet.Text(typeset.Plain(markup)) }

func encodeCSV(charts []*chart, footnote string, origin map[string]string) ([]byte, error) {
	var out bytes.Buffer
	w := csv.NewWriter(&out)
	write := func(cells ...string) { _ = w.Write(cells) } // w.Error reports it
	write("panel", "series", "kind", "label", "category", "x", "y", "low", "high", "value")
	for _, c := range charts {
		series := 0
		for _, t := range c.tables {
			id, label := "", textCell(t.label)
			if !strings.HasSuffix(t.kind, "axis") {
				series++
				id = strconv.Itoa(series)
			}
			for r := range t.rows {
				write(string(c.cell.letter), id, t.kind, label, r.category, r.x, r.y, r.low, r.high, r.value)
			}
		}
	}
	if footnote != "" {
		write("", "", "footnote", textCell(footnote), "", "", "", "", "", "")
	}
	for _, name := range slices.Sorted(maps.Keys(origin)) {
		write("", "", "setting", spreadsheet.Text(name), spreadsheet.Text(origin[name]), "", "", "", "", "")
	}
	w.Flush()
	return out.Bytes(), w.Error()
}
