package formats

import (
	"errors"
	"fmt"
	"slices"
)

// A draft is a problem as a reader found it, before anything of its size is allocated.
type draft struct {
	convention        // the format's own, or the zero value for a bare layout
	weak       bool   // the convention is a mere default, which a vartype replaces
	guess      string // why the convention is a guess, unless a flag or the file settles it
	stated     statements
	notes

	name             string
	format           Format
	variables, first int
	labels           []label
	terms            []term
	entries          bool // the terms are the entries of a matrix, less its zeros
	weightless       bool // the file gives no weights, so each is 1
}

var errNoVariables = errors.New("the problem has no variables")

// addTerm doubles the room, where append would copy a large problem five times over.
func (d *draft) addTerm(t term) {
	if len(d.terms) == cap(d.terms) {
		d.terms = append(make([]term, 0, 2*len(d.terms)+16), d.terms...)
	}
	d.terms = append(d.terms, t)
}

// addEntry adds an entry of a matrix.
func (d *draft) addEntry(row, column int, value float64) {
	if value != 0 {
		d.addTerm(term{int32(row), int32(column), value})
	}
}

// checkFinite is for entries that came as binary numbers, past the checks on text.
func (d *draft) checkFinite() error {
	for _, t := range d.terms {
		if !isFinite(t.weight) {
			return fmt.Errorf("entry %s of the matrix is %v", d.place(t.i, t.j), t.weight)
		}
	}
	return nil
}

// problemFor interprets the draft as the options say.
func (d *draft) problemFor(options Options) (*Problem, error) {
	if d.variables == 0 {
		return nil, errNoVariables
	}
	if err := d.interpret(options); err != nil {
		return nil, err
	}
	return d.problem()
}

func (d *draft) problem() (*Problem, error) {
	if d.variables == 0 {
		return nil, errNoVariables
	}
	p := &Problem{name: d.name, format: d.format, first: d.first, labels: d.labels, notes: slices.Clone(d.notes)}
	loops := d.diagonalTerms()
	p.objective = newObjective(d.convention, d.variables, d.terms)
	if d.stated.offset != nil {
		p.offset = plainZero(*d.stated.offset)
	}
	if d.stated.scale != nil {
		p.scale = *d.stated.scale
	}
	var err error
	if p.model, err = p.toModel(); err != nil {
		return nil, err
	}
	if d.cut && loops > 0 {
		p.notes.notef("%s, which no cut can cross", count(loops, "self-loop"))
	}
	repeats := len(p.pairs) - p.model.NumBonds()
	if repeats > 0 {
		p.notes.notef("%s added up", count(repeats, "repeated pair"))
	}
	if d.format != "" && repeats > 0 && repeats == p.model.NumBonds() {
		if warning := doubledPairs(p.pairs, d.variables); warning != "" {
			p.notes.warnf("%s", warning)
		}
	}
	return p, nil
}

func (d *draft) diagonalTerms() int {
	n := 0
	for _, t := range d.terms {
		if t.i == t.j {
			n++
		}
	}
	return n
}
