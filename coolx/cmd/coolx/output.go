package main

import (
	"encoding/csv"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"os"

	"github.com/coolx-project/cool/coolx/internal/atomicfile"
)

// show prints a report: its fields with --json, and otherwise its text.
func show(r fmt.Stringer, asJSON bool) error {
	if asJSON {
		return json.NewEncoder(os.Stdout).Encode(r)
	}
	_, err := fmt.Println(r)
	return err
}

// A number is null in JSON unless it is finite.
type number float64

func (n number) MarshalJSON() ([]byte, error) {
	if math.IsNaN(float64(n)) || math.IsInf(float64(n), 0) {
		return []byte("null"), nil
	}
	if n == 0 { // and not −0
		return []byte("0"), nil
	}
	return json.Marshal(float64(n))
}

// saveCSV writes the rows that fill adds.
func saveCSV(path string, fill func(add func(cells ...any))) error {
	return atomicfile.Write(path, func(w io.Writer) error {
		table := csv.NewWriter(w)
		fill(func(cells ...any) {
			row := make([]string, len(cells))
			for i, cell := range cells {
				row[i] = fmt.Sprint(cell)
			}
			_ = table.Write(row) // Error reports it
		})
		table.Flush()
		return table.Error()
	})
}
