package formats

import (
	"fmt"
	"slices"
)

const unstated = -1

// counts are the line "n" or "n m" above a list.
type counts struct {
	line      int
	variables int
	terms     int      // or unstated
	cells     []string // if the line may just as well be the first edge
}

// readCounts reads the counts if the list opens with them, and otherwise returns nil.
func (e *edgeList) readCounts(s *survey, options Options) (*counts, error) {
	if !e.nextRow() {
		return nil, nil
	}
	cells, format := e.fields, e.d.format
	hasThirdWord := len(cells) == 3 && !s.isSpreadsheet() && !isValueCell(cells[2]) && !resemblesNumber(cells[2]) && s.width == 3
	switch {
	case format == Latfile && len(cells) != 1:
		return nil, e.expected("the number of spins")
	case format == MaxCut && (len(cells) < 2 || len(cells) > 3):
		return nil, e.expected(`"n m", the numbers of variables and terms`)
	case format == Latfile || format == MaxCut:
	case len(cells) == 2 && s.width == 2 && areWhole(cells) && e.at.names == nil && options.Format == "":
		c := &counts{line: e.number, cells: slices.Clone(cells)}
		c.variables, _ = parseWhole(cells[0])
		c.terms, _ = parseWhole(cells[1])
		return c, nil
	case len(cells) > 2 && !hasThirdWord, len(cells) == 2 && s.width == 2, !areWhole(cells[:min(2, len(cells))]),
		len(cells) == 2 && (cells[0] == "0" || s.isSpreadsheet() && e.at.names != nil):
		e.again = true
		return nil, nil
	}
	c := &counts{line: e.number, terms: unstated}
	var err error
	if c.variables, err = e.size(cells[0], "variables", 1, e.limits.variables); err != nil || len(cells) == 1 {
		return c, err
	}
	if len(cells) == 3 {
		e.notef("the header's third word, %s, is not used", quote(cells[2]))
	}
	c.terms, err = e.size(cells[1], "terms", 0, e.limits.terms)
	return c, err
}

// resolveFirstRow decides, once the whole list is known, whether its first row held counts or a term.
func (e *edgeList) resolveFirstRow(c *counts, options Options) (*counts, error) {
	if c == nil && options.Format == "" && e.at.names == nil && len(e.d.terms) > 3 {
		return nil, e.checkFirstTerm()
	}
	if c == nil || c.cells == nil {
		return c, nil
	}
	covers := c.variables > 0 && c.variables <= e.limits.variables && e.highestIndex(0) <= c.variables
	switch {
	case covers && c.terms == len(e.d.terms):
		if c.terms <= c.variables {
			e.d.guessf("line %d is taken for the counts, which --format maxcut confirms; with --format edges it is an edge", c.line)
		}
		return c, nil
	case covers && c.terms > c.variables+1 && len(e.d.terms) > 1:
		return nil, fmt.Errorf("%w: %w; with --format edges that line is an edge", ErrAmbiguous,
			brokenPromise(c.line, c.terms, len(e.d.terms), "term"))
	}
	e.missing.edges++
	if err := e.add(e.d, e.index, c.cells[0], c.cells[1], 1); err != nil {
		return nil, err
	}
	return nil, nil
}

// checkFirstTerm looks for counts that hide in three numbers: "n m 1", or "n n m" as in MatrixMarket.
func (e *edgeList) checkFirstTerm() error {
	first, others := e.d.terms[0], len(e.d.terms)-1
	n, isWhole := e.set.labels[first.i].whole()
	m, _ := e.set.labels[first.j].whole()
	switch {
	case !isWhole || e.delimiter != ' ' || e.highestIndex(1) > n:
	case m == others && m > n:
		return fmt.Errorf("%w: the first row holds the counts with --format maxcut, and a term with --format edges", ErrAmbiguous)
	case m == n && first.weight == float64(others):
		e.d.warnf("the first row is taken as a term, though it looks like the counts of a MatrixMarket file that lacks its first line")
	}
	return nil
}

// highestIndex looks at the terms from the given one on. A name is higher than any number.
func (e *edgeList) highestIndex(from int) int {
	numbers := make([]int, len(e.set.labels))
	for k, l := range e.set.labels {
		var isWhole bool
		if numbers[k], isWhole = l.whole(); !isWhole {
			numbers[k] = MaxVariables + 1
		}
	}
	highest := 0
	for _, t := range e.d.terms[from:] {
		highest = max(highest, numbers[t.i], numbers[t.j])
	}
	return highest
}
