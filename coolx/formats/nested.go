package formats

import "fmt"

// readNestedLists reads a matrix as JSON, Python and NumPy print it: [[1, 2], [0, 3]].
func readNestedLists(p *literal) (*draft, error) {
	d := &draft{format: Matrix, entries: true}
	return d, p.finish(p.addRows(d))
}

func (p *literal) addRows(d *draft) error {
	rows := 0
	err := p.outerList(func() error {
		rows++
		return p.addRow(d, rows-1)
	})
	if err != nil {
		return err
	}
	if err = p.lines.limits.checkSquare(rows, d.variables); err != nil && (d.variables == 2 || d.variables == 3) {
		return fmt.Errorf("%w: if each row is an edge, give --format edges", err)
	}
	return err
}

// addRow lets the first row set the number of variables.
func (p *literal) addRow(d *draft, row int) error {
	if !p.take('[') {
		return p.expected("a row in brackets")
	}
	if row > 0 && row >= d.variables {
		return fmt.Errorf("a matrix of %s has no more rows, as it must be square", count(d.variables, "column"))
	}
	columns := 0
	err := p.sequence(']', func() error {
		v, err := p.value(1)
		if err != nil {
			return err
		}
		x, err := v.number()
		if err != nil {
			return fmt.Errorf("entry (%d, %d): %w", row, columns, err)
		}
		d.addEntry(row, columns, x)
		columns++
		return p.lines.limits.checkSide(columns)
	})
	if row == 0 {
		d.variables = columns
	}
	if err == nil && columns != d.variables {
		return fmt.Errorf("row %d has %s, but row 0 has %d", row, count(columns, "value"), d.variables)
	}
	return err
}
