package formats

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"
)

// A dictReader reads {(i, j): value} as Python prints it, and the tuples in which dimod gives a
// model: (Q, offset), (h, J, offset) and BinaryQuadraticModel(h, J, offset, vartype).
// It also reads "h = {…}" and "J = {…}", one below the other.
type dictReader struct {
	*literal
	d   *draft
	set labelSet

	hasPair bool // some key is one

	// A first dict may turn out to be h, whose keys are labels even if they are tuples.
	mayBeLinear bool
	hasPairKey  []bool // for each of its terms
	longKey     error  // holds unless it does
}

func readDict(p *literal) (*draft, error) {
	r := &dictReader{literal: p, d: &draft{format: Dict}}
	if err := p.finish(r.readAll()); err != nil {
		return nil, err
	}
	d := r.d
	r.set.labelVariables(d)
	if !r.hasPair && len(d.terms) > 1 {
		d.warnf("no key is a pair such as (0, 1), so every term is linear")
	}
	for pair := range pairsOf(d.terms, d.variables) {
		if pair.uppers > 1 || pair.lowers > 1 {
			return nil, fmt.Errorf("the term %s has two keys, of which Python would keep the last: join them", d.place(pair.low, pair.high))
		}
	}
	return d, nil
}

// partners are the names under which two dicts make one model.
var partners = map[string]string{"h": "J", "J": "h", "linear": "quadratic", "quadratic": "linear"}

func (r *dictReader) readAll() error {
	name, inParentheses := r.opening()
	r.mayBeLinear = inParentheses
	if err := r.readNamed(name); err != nil {
		return err
	}
	r.mayBeLinear = false
	if inParentheses {
		r.take(',')
		if err := r.readRestOfTuple(); err != nil {
			return err
		}
	}
	if partner := partners[name]; partner != "" && r.peek() == rune(partner[0]) {
		if err := r.readPartner(partner); err != nil {
			return err
		}
	}
	return cmp.Or(r.longKey, r.closing())
}

func (r *dictReader) readNamed(name string) error {
	if name == "h" || name == "linear" {
		return r.dict(func(key, v value) error { return r.addEntry(value{kind: tupleValue, items: []value{key}}, v) })
	}
	return r.dict(r.addEntry)
}

func (r *dictReader) readPartner(partner string) error {
	name, inParentheses := r.opening()
	if name != partner {
		return fmt.Errorf("expected %s, found %s", partner, quote(name))
	}
	if err := r.readNamed(name); err != nil {
		return err
	}
	if inParentheses && !r.take(')') {
		return r.expected(`")"`)
	}
	return nil
}

func (r *dictReader) readRestOfTuple() error {
	if r.peek() == '{' {
		if err := r.takeKeysAsLabels(); err != nil {
			return err
		}
		if err := r.dict(r.addEntry); err != nil {
			return err
		}
		r.take(',')
	}
	return r.sequence(')', func() error {
		v, err := r.value(1)
		switch {
		case err != nil:
			return err
		case v.kind == stringValue:
			r.lines.stateDomain(v.text)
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
		i, err := r.set.addWithin(variable, r.lines.limits)
		if err != nil {
			return err
		}
		r.d.terms[k].i, r.d.terms[k].j = i, i
	}
	return nil
}

func (r *dictReader) setOffset(v value) error {
	x, err := v.number()
	if stated := r.lines.stated.offset; err == nil && stated != nil && *stated != x {
		return fmt.Errorf("the offset is %v here and %v above", x, *stated)
	}
	r.lines.stated.offset = &x
	return err
}

// addEntry takes the keys (i, j), (i,) and i, and () for the offset.
func (r *dictReader) addEntry(key, v value) error {
	key = unquoteTuple(key)
	ends := key.items
	switch {
	case key.kind != tupleValue:
		ends = []value{key}
	case len(ends) == 0:
		return r.setOffset(v)
	case len(ends) > 2:
		r.longKey = fmt.Errorf("a key has %d variables, and a term may have two", len(ends))
		if !r.mayBeLinear {
			return r.longKey
		}
		ends = []value{key}
	}
	r.hasPair = r.hasPair || len(ends) == 2
	if r.mayBeLinear {
		r.hasPairKey = append(r.hasPairKey, len(ends) == 2)
	}
	if len(r.d.terms) == r.lines.limits.terms {
		return fmt.Errorf("the file exceeds the limit of %d terms", r.lines.limits.terms)
	}
	weight, weightErr := v.number()
	i, firstErr := r.index(ends[0])
	j, secondErr := r.index(ends[len(ends)-1])
	r.d.addTerm(term{i, j, weight})
	return cmp.Or(weightErr, firstErr, secondErr)
}

var joinedIndices = regexp.MustCompile(`^(\d+), ?(\d+)$`)

// unquoteTuple undoes the "(0, 1)" or "0,1" with which people make a dict fit JSON.
func unquoteTuple(key value) value {
	if key.kind != stringValue {
		return key
	}
	if match := joinedIndices.FindStringSubmatch(key.text); match != nil {
		return value{kind: tupleValue, items: []value{{text: match[1]}, {text: match[2]}}}
	}
	if !strings.HasPrefix(key.text, "(") {
		return key
	}
	p := literalOf(key.text)
	if tuple, err := p.value(1); err == nil && p.end() == nil {
		return tuple
	}
	return key
}

func (r *dictReader) index(v value) (int32, error) {
	l, err := v.label()
	if err != nil {
		return 0, err
	}
	if l.isName && strings.EqualFold(l.text, "offset") {
		return 0, errors.New(`"offset" would be a variable: give the constant in a comment, as in "# offset=5"`)
	}
	return r.set.addWithin(l, r.lines.limits)
}

// label returns a variable as dimod's JSON would hold it.
func (v value) label() (label, error) {
	switch v.kind {
	case stringValue:
		return label{text: v.text, isName: true}, nil
	case tupleValue:
		parts := make([]label, len(v.items))
		for k, item := range v.items {
			var err error
			if parts[k], err = item.label(); err != nil {
				return label{}, err
			}
		}
		return tupleLabel(parts...), nil
	}
	n, err := strconv.Atoi(v.text)
	if err != nil {
		n, err = parseWhole(v.text)
	}
	if err != nil {
		return label{}, fmt.Errorf("the variable %s is no whole number, string or tuple", quote(v.text))
	}
	return numberLabel(n), nil
}

func tupleLabel(parts ...label) label {
	texts := make([]string, len(parts))
	for k, part := range parts {
		texts[k] = string(part.json())
	}
	return label{text: "[" + strings.Join(texts, ",") + "]"}
}
