package formats

import (
	"bufio"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/coolx-project/cool/coolx/internal/spreadsheet"
)

func cellLabel(cell string) (label, error) {
	if n, err := strconv.Atoi(cell); err == nil && n >= 0 {
		return numberLabel(n), nil
	}
	switch {
	case cell == "":
		return label{}, errors.New("a variable is missing")
	case isPlainNumber(cell) && strings.ContainsFunc(cell, unicode.IsDigit): // Nan and Inf are names
		n, err := parseWhole(cell)
		if err != nil {
			return label{}, fmt.Errorf("the index %w", err)
		}
		return numberLabel(n), nil
	case spreadsheet.OpensWithError(cell):
		return label{}, fmt.Errorf("%s is a spreadsheet's error, not a variable", quote(cell))
	case !utf8.ValidString(cell):
		return label{}, fmt.Errorf("the name %s is in an unknown encoding: save the file as UTF-8", quote(cell))
	case strings.ContainsFunc(cell, unicode.IsControl):
		return label{}, fmt.Errorf("the name %s holds a control character", quote(cell))
	}
	return label{text: cell, isName: true}, nil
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
	set := labelSet{unifySpellings: true}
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
