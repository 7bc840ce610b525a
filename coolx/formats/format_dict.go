package formats

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/coolx-project/cool/coolx/formats/internal/literal"
	"github.com/coolx-project/cool/coolx/internal/lex"
)

func isDict(s *survey) bool { return s.literal == Dict }

// A dictReader reads {(i, j): value} as Python prints it, and the tuples in which dimod gives a
// model: (Q, offset), (h, J, offset),
// BinaryQuadraticModel(h, J, offset, vartype) and BinaryPolynomial(terms, vartype).
// It also reads "h = {…}" and "J = {…}", one below the other.
type dictReader struct {
	*literal.Reader
	in  *source
	d   *draft
	set labelSet

	hasPair bool // some key is one

	// A first dict may turn out to be h, whose keys are labels even if they are tuples.
	mayBeLinear bool
	hasPairKey  []bool // for each of its terms
	longKey     error  // holds unless it does
}

func readDict(in *source) error {
	d := in.newDraft(convention{}, 0)
	r := &dictReader{Reader: in.literalFrom(in.survey.literalLine), in: in, d: d}
	if err := r.Finish(r.readAll()); err != nil {
		return err
	}
	r.set.labelVariables(d)
	if !r.hasPair && len(d.terms) > 1 {
		d.Warnf("no key is a pair such as (0, 1), so every term is linear")
	}
	return d.refuseRepeatedKeys()
}

func (d *draft) refuseRepeatedKeys() error {
	for pair := range pairsOf(d.terms, d.variables) {
		if pair.uppers > 1 || pair.lowers > 1 {
			return fmt.Errorf("the term %s has two keys, of which Python would keep the last: join them", d.place(pair.low, pair.high))
		}
	}
	return nil
}

// partners are the names under which two dicts make one model.
var partners = map[string]string{"h": "J", "J": "h", "linear": "quadratic", "quadratic": "linear"}

func (r *dictReader) readAll() error {
	name, inParentheses := r.Opening()
	r.mayBeLinear = inParentheses
	if err := r.readNamed(name); err != nil {
		return err
	}
	r.mayBeLinear = false
	if inParentheses {
		r.Take(',')
		if err := r.readRestOfTuple(); err != nil {
			return err
		}
	}
	if partner := partners[name]; partner != "" && r.Peek() == rune(partner[0]) {
		if err := r.readPartner(partner); err != nil {
			return err
		}
	}
	return cmp.Or(r.longKey, r.Closing(r.in.heed))
}

func (r *dictReader) readNamed(name string) error {
	if name == "h" || name == "linear" {
		return r.Dict(func(key, v literal.Value) error {
			return r.addEntry(literal.Value{Kind: literal.Tuple, Items: []literal.Value{key}}, v)
		})
	}
	return r.Dict(r.addEntry)
}

func (r *dictReader) readPartner(partner string) error {
	name, inParentheses := r.Opening()
	if name != partner {
		return fmt.Errorf("expected %s, found %s", partner, lex.Quote(name))
	}
	if err := r.readNamed(name); err != nil {
		return err
	}
	if inParentheses && !r.Take(')') {
		return r.Expected(`")"`)
	}
	return nil
}

func (r *dictReader) readRestOfTuple() error {
	if r.Peek() == '{' {
		if err := r.takeKeysAsLabels(); err != nil {
			return err
		}
		if err := r.Dict(r.addEntry); err != nil {
			return err
		}
		r.Take(',')
	}
	return r.Sequence(')', func() error {
		v, err := r.Value()
		switch {
		case err != nil:
			return err
		case v.Kind == literal.String:
			r.in.stateDomain(v.Text)
			return nil
		}
		return r.setOffset(v)
	})
}

// takeKeysAsLabels mends the reading of a first dict that turns out to be h, whose keys such as
// (0, 1) name one variable and not a pair.
func (r *dictReader) takeKeysAsLabels() error {
	r.longKey = nil
	parts := r.set.labels
	r.set = labelSet{}
	for k, t := range r.d.terms {
		variable := parts[t.i]
		if r.hasPairKey[k] {
			variable = tupleLabel(parts[t.i], parts[t.j])
		}
		i, err := r.set.addWithin(variable, r.in.limits)
		if err != nil {
			return err
		}
		r.d.terms[k].i, r.d.terms[k].j = i, i
	}
	return nil
}

func (r *dictReader) setOffset(v literal.Value) error {
	x, err := v.Number()
	if stated := r.in.stated.offset; err == nil && stated != nil && *stated != x {
		return fmt.Errorf("the offset is %v here and %v above", x, *stated)
	}
	r.in.stated.offset = &x
	return err
}

// addEntry takes the keys (i, j), (i,) and i, and () for the offset.
func (r *dictReader) addEntry(key, v literal.Value) error {
	key = literal.UnquoteTuple(key)
	ends := key.Items
	switch {
	case key.Kind != literal.Tuple:
		ends = []literal.Value{key}
	case len(ends) == 0:
		return r.setOffset(v)
	case len(ends) > 2:
		r.longKey = fmt.Errorf("a key has %d variables, and %w", len(ends), r.in.higherOrder())
		if !r.mayBeLinear {
			return r.longKey
		}
		ends = []literal.Value{key}
	}
	r.hasPair = r.hasPair || len(ends) == 2
	if r.mayBeLinear {
		r.hasPairKey = append(r.hasPairKey, len(ends) == 2)
	}
	weight, weightErr := v.Number()
	i, firstErr := r.index(ends[0])
	j, secondErr := r.index(ends[len(ends)-1])
	err := cmp.Or(weightErr, firstErr, secondErr, r.d.addTerm(term{i, j, weight}))
	if err == nil && r.d.given() > len(r.d.terms) { // repeats were summed
		r.set.labelVariables(r.d)
		return r.d.refuseRepeatedKeys()
	}
	return err
}

func (r *dictReader) index(v literal.Value) (int32, error) {
	l, err := valueLabel(v)
	if err != nil {
		return 0, err
	}
	if l.isName && strings.EqualFold(l.text, "offset") {
		return 0, errors.New(`"offset" would be a variable: give the constant in a comment, as in "# offset=5"`)
	}
	return r.set.addWithin(l, r.in.limits)
}
