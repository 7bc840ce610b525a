package formats

import "fmt"

// size reads from a header the number of things that follow.
func (l *lines) size(text, things string, least, limit int) (int, error) {
	n, err := parseWhole(text)
	switch {
	case err != nil:
		return 0, l.errorf("the number of %s: %w", things, err)
	case n < least:
		return 0, l.errorf("the header gives %d %s", n, things)
	case n > limit:
		return 0, l.errorf("%d %s exceed the limit of %d", n, things, limit)
	}
	return n, nil
}

// openingCount reads a header that is one number.
func (l *lines) openingCount(things string, limit int) (int, error) {
	if err := l.start(); err != nil {
		return 0, err
	}
	if len(l.fields) != 1 {
		return 0, l.expected("the number of " + things)
	}
	return l.size(l.fields[0], things, 1, limit)
}

// addTerm adds the current line, "i j value", to d. The function index finds each variable.
func (l *lines) addTerm(d *draft, index func(string) (int32, error)) error {
	if len(l.fields) != 3 {
		return l.expected(`"i j value"`)
	}
	weight, err := parseNumber(l.fields[2])
	if err != nil {
		return l.errorf("%w", err)
	}
	return l.add(d, index, l.fields[0], l.fields[1], weight)
}

func (l *lines) add(d *draft, index func(string) (int32, error), from, to string, weight float64) error {
	if l.terms++; l.terms > l.limits.terms {
		return l.errorf("the file exceeds the limit of %d terms", l.limits.terms)
	}
	t := term{weight: weight}
	var err error
	if t.i, err = index(from); err == nil {
		t.j, err = index(to)
	}
	if err != nil {
		return l.errorf("%w", err)
	}
	d.addTerm(t)
	return nil
}

// addTerms adds every remaining line to d, whose header has numbered the variables.
func (l *lines) addTerms(d *draft) error {
	for l.nextFields() {
		if err := l.addTerm(d, d.index); err != nil {
			return err
		}
	}
	return nil
}

func (d *draft) index(text string) (int32, error) {
	n, err := parseWhole(text)
	if err != nil {
		return 0, fmt.Errorf("the index %w", err)
	}
	if n < d.first || n >= d.first+d.variables {
		return 0, fmt.Errorf("index %d lies outside %d to %d", n, d.first, d.first+d.variables-1)
	}
	return int32(n - d.first), nil
}
