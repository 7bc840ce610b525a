package formats

import (
	"bufio"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"
)

// readCSV reads an edge list "i,j,J" in the paper's sign convention.
func readCSV(t *table) (*draft, error) {
	domain := watchVartype(t.lines)
	at, err := readCSVHeader(t)
	if err != nil {
		return nil, err
	}
	d := &draft{convention: hamiltonian, format: CSV}
	set := labelSet{unifyAccents: true}
	index := func(cell string) (int32, error) {
		l, err := cellLabel(cell)
		if err != nil {
			return 0, err
		}
		if n, ok := l.whole(); ok && n >= t.limits.variables {
			return 0, fmt.Errorf("index %d exceeds the limit of %d variables", n, t.limits.variables)
		}
		return set.addWithin(l, t.limits)
	}
	for t.nextRow() {
		if err := at.check(t); err != nil {
			return nil, err
		}
		weight, err := t.value(t.fields[at.weight])
		if err != nil {
			return nil, err
		}
		if err := t.add(d, index, t.fields[at.from], t.fields[at.to], weight); err != nil {
			return nil, err
		}
	}
	if domain() == Binary {
		return nil, errors.New("the file says that its variables are binary, but csv holds spins: use coo")
	}
	numberVariables(d, set.labels)
	return d, nil
}

func cellLabel(cell string) (label, error) {
	if n, err := strconv.Atoi(cell); err == nil && n >= 0 {
		return numberLabel(n), nil
	}
	switch {
	case cell == "":
		return label{}, errors.New("a variable is missing")
	case isPlainNumber(cell) && strings.ContainsAny(cell, "0123456789"): // Nan and Inf are names
		n, err := parseWhole(cell)
		if err != nil {
			return label{}, fmt.Errorf("the index %w", err)
		}
		return numberLabel(n), nil
	case !utf8.ValidString(cell):
		return label{}, fmt.Errorf("the name %s is in an unknown encoding: save the file as UTF-8", quote(cell))
	case strings.ContainsFunc(cell, unicode.IsControl):
		return label{}, fmt.Errorf("the name %s holds a control character", quote(cell))
	}
	return label{text: cell, isName: true}, nil
}

// numberVariables counts from 0 if a 0 appears and else from 1. One name makes every label a name.
func numberVariables(d *draft, labels []label) {
	position := make([]int32, len(labels))
	for i, l := range labels {
		n, ok := l.whole()
		if !ok {
			d.labels, d.variables = labels, len(labels)
			d.notes = append(d.notes, fmt.Sprintf("variables are names, such as %s, in order of appearance", quote(l.text)))
			return
		}
		position[i] = int32(n)
	}
	if len(labels) == 0 {
		return
	}
	d.first = int(min(slices.Min(position), 1))
	for i := range position {
		position[i] -= int32(d.first)
	}
	renumber(d.terms, position)
	d.variables = int(slices.Max(position)) + 1
	d.notes = append(d.notes, fmt.Sprintf("variables count from %d", d.first))
	if unused := d.variables - len(labels); unused > 0 {
		d.notes = append(d.notes, count(unused, "variable")+" in no row")
	}
}

func writeCSV(w *bufio.Writer, p *Problem) error {
	cells, err := csvLabels(p)
	if err != nil {
		return err
	}
	fmt.Fprintln(w, "i,j,J")
	for t := range p.terms() {
		fmt.Fprintf(w, "%s,%s,%s\n", cells[t.i], cells[t.j], strconv.FormatFloat(plainZero(-t.weight), 'g', -1, 64))
	}
	return nil
}

// csvLabels returns each label as a cell that reads back the same and that no spreadsheet runs.
func csvLabels(p *Problem) ([]string, error) {
	cells := p.Labels()
	if p.numberedFrom(0) || p.numberedFrom(1) {
		return cells, nil
	}
	set := labelSet{unifyAccents: true}
	named := false
	for i, text := range cells {
		l, err := cellLabel(text)
		n, _ := l.whole()
		if err != nil || l.text != text || trim(text) != text || len(text) > maxLineBytes/8 || n >= MaxVariables ||
			strings.ContainsAny(text[:1], "=+-@") || int(set.add(l)) != i {
			return nil, cannotHold(CSV, "the label "+quote(text), "dimod can")
		}
		if l.isName {
			cells[i], named = `"`+strings.ReplaceAll(text, `"`, `""`)+`"`, true
		}
	}
	if !named {
		return nil, cannotHold(CSV, "numbered variables with gaps or out of order", "dimod can")
	}
	return cells, nil
}
