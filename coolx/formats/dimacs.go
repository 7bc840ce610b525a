package formats

import (
	"slices"
	"strings"
)

var dimacsGraphs, dimacsOthers = []string{"edge", "edges", "col"}, []string{"cnf", "wcnf", "sp"}

// isDIMACSHeader also holds for that of a formula or a road map, which must not pass for a title.
func isDIMACSHeader(fields []string) bool {
	return len(fields) >= 4 && strings.EqualFold(fields[0], "p") &&
		slices.Contains(slices.Concat(dimacsGraphs, dimacsOthers), strings.ToLower(fields[1]))
}

// readDIMACS reads "p edge n m" and then m lines "e i j", counted from 1 and perhaps with a weight.
func readDIMACS(l *lines) (*draft, error) {
	if err := l.start(); err != nil {
		return nil, err
	}
	if !isDIMACSHeader(l.fields) || len(l.fields) > 4 || slices.Contains(dimacsOthers, strings.ToLower(l.fields[1])) {
		return nil, l.expected(`"p edge n m"`)
	}
	d, header := &draft{format: DIMACS, first: 1}, l.number
	var err error
	if d.variables, err = l.size(l.fields[2], "variables", 1, l.limits.variables); err != nil {
		return nil, err
	}
	promised, err := l.size(l.fields[3], "edges", 0, l.limits.terms)
	if err != nil {
		return nil, err
	}
	for l.nextFields() {
		if !strings.EqualFold(l.fields[0], "e") || len(l.fields) < 3 || len(l.fields) > 4 {
			return nil, l.expected(`"e i j" or "e i j weight"`)
		}
		if l.fields = l.fields[1:]; len(l.fields) == 2 {
			l.fields = append(l.fields, "1")
			d.weightless = true
		}
		if err := l.addTerm(d, d.index); err != nil {
			return nil, err
		}
	}
	if len(d.terms) != promised {
		return nil, brokenPromise(header, promised, len(d.terms), "edge")
	}
	return d, nil
}
