package notebook

import (
	"encoding/csv"
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
)

// PaperColumn returns a column of the values that Mills, Ronagh and Tamblyn published. The tables
// are "wsc" for their Fig. 3b and "scaling" for Fig. 4d, in the checkout's data/paper.
func PaperColumn(table, column string) []float64 {
	_, values, err := paperColumn(table, column)
	return Must(values, err)
}

// PaperValue returns the entry of [PaperColumn] in the row that starts with key, such as a lattice's side.
func PaperValue(table, column string, key float64) float64 {
	return Must(paperValue(table, column, key))
}

func paperValue(table, column string, key float64) (float64, error) {
	keys, values, err := paperColumn(table, column)
	if err != nil {
		return 0, err
	}
	row := slices.Index(keys, key)
	if row < 0 {
		return 0, fmt.Errorf("the paper's table %s has no row for %g, only for %v", table, key, keys)
	}
	return values[row], nil
}

// paperColumn returns the first column of a table, and the one of the given name.
func paperColumn(table, column string) (keys, values []float64, err error) {
	path, err := shippedFile("paper", table, ".csv")
	if err != nil {
		return nil, nil, err
	}
	content, err := os.ReadFile(path)
	if err != nil {
		return nil, nil, err
	}
	rows, err := csv.NewReader(strings.NewReader(string(content))).ReadAll()
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", shortPath(path), err)
	}
	if len(rows) == 0 {
		return nil, nil, fmt.Errorf("%s is empty", shortPath(path))
	}
	index := slices.Index(rows[0], column)
	if index < 0 {
		return nil, nil, fmt.Errorf("the paper's table %s has no column %q, only %s", table, column, strings.Join(rows[0], ", "))
	}
	for i, row := range rows[1:] {
		key, keyErr := strconv.ParseFloat(row[0], 64)
		value, valueErr := strconv.ParseFloat(row[index], 64)
		if keyErr != nil || valueErr != nil {
			return nil, nil, fmt.Errorf("%s, line %d: %q and %q must be numbers", shortPath(path), i+2, row[0], row[index])
		}
		keys, values = append(keys, key), append(values, value)
	}
	return keys, values, nil
}
