package formats

import (
	"cmp"
	"fmt"

	"github.com/coolx-project/cool/coolx/formats/internal/literal"
	"github.com/coolx-project/cool/coolx/internal/lex"
)

func isNestedLists(s *survey) bool { return s.literal == Matrix }

// readNestedLists reads a matrix as JSON, Python and NumPy print it: [[1, 2], [0, 3]].
func readNestedLists(in *source) error {
	p, d := in.literalFrom(in.survey.literalLine), in.newDraft(convention{}, 0)
	d.entries = true
	rows := 0
	err := p.OuterList(func() error {
		rows++
		return d.addRow(p, rows-1)
	})
	if err == nil {
		err = p.Closing(in.heed)
	}
	if err != nil {
		return p.Finish(err)
	}
	if err = d.limits.checkSquare(rows, d.variables); err != nil && (d.variables == 2 || d.variables == 3) {
		err = fmt.Errorf("%w: if each row is an edge, give --format edges", err)
	}
	return p.Finish(err)
}

// addRow lets the first row set the number of variables.
func (d *draft) addRow(p *literal.Reader, row int) error {
	if !p.Take('[') {
		return p.Expected("a row in brackets")
	}
	if row > 0 && row >= d.variables {
		return fmt.Errorf("a matrix of %s has no more rows, as it must be square", lex.Count(d.variables, "column"))
	}
	columns := 0
	err := p.Sequence(']', func() error {
		v, err := p.Value()
		if err != nil {
			return err
		}
		x, err := v.Number()
		if err != nil {
			return fmt.Errorf("entry (%d, %d): %w", row, columns, err)
		}
		columns++
		return cmp.Or(d.limits.checkSide(columns), d.addEntry(row, columns-1, x))
	})
	if row == 0 {
		d.variables = columns
	}
	if err == nil && columns != d.variables {
		return fmt.Errorf("row %d has %s, but row 0 has %d", row, lex.Count(columns, "value"), d.variables)
	}
	return err
}
