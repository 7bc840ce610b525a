package formats

import (
	"errors"
	"fmt"
	"slices"

	"github.com/coolx-project/cool/coolx/internal/doubt"
	"github.com/coolx-project/cool/coolx/internal/lex"
	"github.com/coolx-project/cool/coolx/internal/memory"
)

// A draft is a problem as a reader found it, before anything of its size is allocated.
type draft struct {
	convention        // the format's own, or the zero value for a bare layout
	weak       bool   // the convention is a mere default, which a vartype replaces
	guess      string // why the convention is a guess, unless a flag or the file settles it
	stated     statements
	doubt.Notes
	limits limits

	name             string
	format           Format
	variables, first int
	labels           []label
	terms            []term
	entries          bool // the terms are the entries of a matrix, less its zeros
	weightless       bool // the file gives no weights, so each is 1
	hasFields        bool // it has linear terms as no graph has

	summedPairs, summedLoops int // the terms that sumRepeats has added to others
}

var errNoVariables = errors.New("the problem has no variables")

func (d *draft) addTerm(t term) error {
	if len(d.terms) == cap(d.terms) {
		if err := d.makeRoom(); err != nil {
			return err
		}
	}
	d.terms = append(d.terms, t)
	return nil
}

// makeRoom sums repeats, or else doubles the room, where append would copy a large problem five times over.
func (d *draft) makeRoom() error {
	if d.sumRepeats(); len(d.terms) < cap(d.terms)*3/4 {
		return nil
	}
	if len(d.terms) >= d.limits.terms {
		return fmt.Errorf("the file exceeds the limit of %d terms", d.limits.terms)
	}
	if err := memory.Check(bytesPerTerm*len(d.terms), "the problem"); err != nil {
		return err
	}
	d.terms = append(make([]term, 0, min(2*cap(d.terms)+16, d.limits.terms)), d.terms...)
	return nil
}

// addEntry adds an entry of a matrix.
func (d *draft) addEntry(row, column int, value float64) error {
	if !isFinite(value) {
		return fmt.Errorf("entry %s of the matrix is %v", d.place(int32(row), int32(column)), value)
	}
	if value == 0 {
		return nil
	}
	return d.addTerm(term{int32(row), int32(column), value})
}

// given is the number of terms that were added.
func (d *draft) given() int { return len(d.terms) + d.summedPairs + d.summedLoops }

// problemFor interprets the draft as the options say.
func (d *draft) problemFor(options Options) (*Problem, error) {
	if d.variables == 0 {
		return nil, errNoVariables
	}
	if err := memory.Check(bytesPerTerm/3*len(d.terms), "the problem"); err != nil { // to sort them
		return nil, err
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
	if err := memory.Check(bytesPerTerm*len(d.terms)+bytesPerVariable*d.variables, "the problem"); err != nil {
		return nil, err
	}
	p := &Problem{name: d.name, format: d.format, first: d.first, labels: d.labels, notes: slices.Clone(d.Notes)}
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
		p.notes.Notef("%s, which no cut can cross", lex.Count(loops, "self-loop"))
	}
	repeats := len(p.pairs) + d.summedPairs - p.model.NumBonds()
	if repeats > 0 {
		p.notes.Notef("%s added up", lex.Count(repeats, "repeated pair"))
	}
	if d.format != "" && repeats > 0 && repeats == p.model.NumBonds() {
		if warning := doubledPairs(p.pairs, d.variables); warning != "" {
			p.notes.Warnf("%s", warning)
		}
	}
	return p, nil
}

func (d *draft) diagonalTerms() int {
	n := d.summedLoops
	for _, t := range d.terms {
		if t.i == t.j {
			n++
		}
	}
	return n
}
