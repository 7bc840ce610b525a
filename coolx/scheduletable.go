package coolx

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"

	"github.com/coolx-project/cool/coolx/internal/lex"
	"github.com/coolx-project/cool/coolx/internal/spreadsheet"
)

// mostHeldSweeps bounds the values that pairs of β and sweeps stand for.
const mostHeldSweeps = 1 << 24

var (
	betaNames   = []string{"beta", "β", "betas", "beta_schedule", "inverse_temperature"}
	sweepsNames = []string{"sweeps", "num_sweeps", "n_sweeps", "mcs", "one_mc_step", "hold", "repeats"}
	counterName = regexp.MustCompile(`(?i)^((n|num)_?)?(step|sweep|time|index|iteration|row)s?$`)
	// otherQuantity matches a header above values that must not pass for β.
	otherQuantity = regexp.MustCompile(`(?i)(^|[^\pL])(temp|k_?b?t\b)|^(t|s|field|gamma)($|[^\pL'])|温度`)
)

// betasOf reads β from a column or a row of a table. The notes tell what was assumed or passed over.
func betasOf(t *spreadsheet.Table) (betas []float64, notes []string, err error) {
	if len(t.Rows) == 1 && len(t.Header.Cells) < t.Width() {
		if err := turnRow(t); err != nil {
			return nil, nil, err
		}
	}
	if len(t.Rows) == 0 {
		return nil, nil, nil
	}
	beta, sweeps := t.Column(betaNames...), t.Column(sweepsNames...)
	if beta >= 0 {
		err = t.CheckWidth(len(t.Header.Cells))
	} else if beta, sweeps, err = unnamedColumns(t); t.Header.Cells != nil {
		notes = append(notes, t.Header.TakenAs(fmt.Sprintf("a header, and column %d as β", beta+1)))
	}
	if err == nil && counterName.MatchString(t.Header.Cell(beta)) {
		err = fmt.Errorf(`line %d: the column %s is no β: call the one that is "beta"`, t.Header.Line, lex.Quote(t.Header.Cell(beta)))
	}
	if err == nil {
		betas, err = t.Numbers(beta)
	}
	if err != nil {
		return nil, nil, err
	}
	if sweeps < 0 || t.Rows[0].Cell(sweeps) == "0" { // sweeps so far, which are no lengths
		return betas, append(notes, t.Unused(beta)...), nil
	}
	betas, err = holdBetas(t, betas, sweeps)
	notes = append(notes, fmt.Sprintf("each β stands as often as column %d says, which makes %d values", sweeps+1, len(betas)))
	return betas, append(notes, t.Unused(beta, sweeps)...), err
}

// turnRow makes a column of the table's one row, whose first cell may be its name.
func turnRow(t *spreadsheet.Table) error {
	row := t.Rows[0]
	if mayHaveDecimalCommas(t) {
		return errDecimalComma(row)
	}
	t.Rows = nil
	if !lex.ResemblesNumber(row.Cells[0]) {
		t.Header, row.Cells = spreadsheet.Row{Line: row.Line, Cells: row.Cells[:1]}, row.Cells[1:]
	}
	for cell := range slices.Chunk(row.Cells, 1) {
		t.Rows = append(t.Rows, spreadsheet.Row{Line: row.Line, Cells: cell})
	}
	return nil
}

// unnamedColumns goes by the shape: β alone, β and its sweeps, or row numbers and β.
func unnamedColumns(t *spreadsheet.Table) (beta, sweeps int, err error) {
	for _, above := range append(slices.Clone(t.Titles), t.Header) {
		if k := slices.IndexFunc(above.Cells, otherQuantity.MatchString); k >= 0 {
			return 0, -1, fmt.Errorf(`line %d: %s may head other values than β = 1/T: give β, under a line "beta"`, above.Line, lex.Quote(above.Cells[k]))
		}
	}
	var columns []int // those with a number: the others are remarks
	for k := range t.Width() {
		if slices.ContainsFunc(t.Rows, func(row spreadsheet.Row) bool { return spreadsheet.IsNumberCell(row.Cell(k)) }) {
			columns = append(columns, k)
		}
	}
	switch {
	case len(columns) == 0:
		return 0, -1, nil // Numbers names the first cell
	case len(columns) == 1:
		return columns[0], -1, nil
	case mayHaveDecimalCommas(t):
		return 0, -1, errDecimalComma(t.Rows[0])
	case len(columns) > 2:
	case !t.CountsRows(columns[0]) && holdsSweeps(t, columns[1]):
		return columns[0], columns[1], nil
	case t.CountsRows(columns[0]) && !holdsSweeps(t, columns[1]):
		return columns[1], -1, nil
	}
	wide := t.Rows[slices.IndexFunc(t.Rows, func(row spreadsheet.Row) bool { return len(row.Cells) > 1 })]
	return 0, -1, fmt.Errorf(`line %d has %d values: write one β on a line, or pairs of β and a whole number of sweeps, `+
		`or call a column "beta"`, wide.Line, len(wide.Cells))
}

// mayHaveDecimalCommas holds for rows such as 0,5 that no header of two columns explains.
func mayHaveDecimalCommas(t *spreadsheet.Table) bool {
	return t.Delimiter == ',' && t.Width() == 2 && len(t.Header.Cells) < 2 &&
		!slices.ContainsFunc(t.Rows, func(row spreadsheet.Row) bool { return !lex.AreWhole(row.Cells) })
}

func errDecimalComma(row spreadsheet.Row) error {
	return fmt.Errorf(`line %d has 2 values, or one with a decimal comma: write decimal points, or the header "beta,sweeps"`, row.Line)
}

func holdsSweeps(t *spreadsheet.Table, column int) bool {
	return !slices.ContainsFunc(t.Rows, func(row spreadsheet.Row) bool {
		n, _ := lex.Whole(row.Cell(column))
		return n < 1
	})
}

// holdBetas repeats each β as often as its row says.
func holdBetas(t *spreadsheet.Table, betas []float64, column int) (held []float64, err error) {
	sweeps, err := t.Numbers(column)
	for k, n := range sweeps {
		switch {
		case n < 1 || n != math.Trunc(n):
			return nil, fmt.Errorf("line %d: the number of sweeps is %v, and must be a whole number from 1 up", t.Rows[k].Line, n)
		case float64(len(held))+n > mostHeldSweeps:
			return nil, errors.New("the sweeps add up to more than the limit of 16,777,216: divide them all by one number")
		}
		held = append(held, slices.Repeat(betas[k:k+1], int(n))...)
	}
	return held, err
}
