package formats

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// A printedEdge is an edge as Python prints it. Its weight is a number, attributes or missing.
type printedEdge struct {
	from, to label
	weight   []value // at most one
}

var errNoEdge = errors.New("expected an edge, as in (i, j) or (i, j, weight)")

// readPrintedEdges reads edges in brackets, in a list or one to a line.
func readPrintedEdges(p *literal, as Meaning) (*draft, error) {
	d := &draft{format: Edges}
	var set labelSet
	var missing missingWeights
	addEdge := func() error {
		if len(d.terms) == p.lines.limits.terms {
			return fmt.Errorf("the file exceeds the limit of %d terms", p.lines.limits.terms)
		}
		line := p.lines.number
		edge, err := p.edge()
		if err != nil {
			return err
		}
		weight, weightErr := edge.weightOr(&missing, line)
		i, fromErr := set.addWithin(edge.from, p.lines.limits)
		j, toErr := set.addWithin(edge.to, p.lines.limits)
		d.addTerm(term{i, j, weight})
		return cmp.Or(weightErr, fromErr, toErr)
	}
	if err := p.finish(p.eachEdge(addEdge)); err != nil {
		return nil, err
	}
	set.labelVariables(d)
	return d, missing.settle(d, as)
}

func (p *literal) eachEdge(add func() error) error {
	if !p.opensEdge() {
		return p.outerList(add)
	}
	for p.opensEdge() {
		if err := add(); err != nil {
			return err
		}
	}
	return p.closing()
}

func (p *literal) opensEdge() bool { return p.peek() == '(' || p.peek() == '"' }

// edge reads (i, j), (i, j, v), a dict's item ((i, j), v), or (i, j) with v behind it.
func (p *literal) edge() (printedEdge, error) {
	v, err := p.value(1)
	if err != nil {
		return printedEdge{}, err
	}
	v = unquoteTuple(v)
	items := v.items
	if len(items) == 2 && items[0].kind == tupleValue && len(items[0].items) == 2 && items[1].kind == wordValue {
		items = slices.Concat(items[0].items, items[1:])
	}
	if v.kind != tupleValue || len(items) < 2 || len(items) > 3 {
		return printedEdge{}, errNoEdge
	}
	if len(items) == 2 && p.takeWeightMark() {
		if v, err = p.value(1); err != nil {
			return printedEdge{}, err
		}
		items = append(items, v)
	}
	for p.peek() == ',' { // a spreadsheet's empty rows leave several
		p.advance()
	}
	from, fromErr := items[0].label()
	to, toErr := items[1].label()
	return printedEdge{from, to, items[2:]}, cmp.Or(fromErr, toErr)
}

// takeWeightMark passes what stands between a pair and its weight, and says if one follows on the line.
func (p *literal) takeWeightMark() bool {
	p.gather(func(r rune) bool { return r != '\n' && r != '\r' && (isBlank(r) || r == ':' || r == ',') })
	return p.next != endOfText && !strings.ContainsRune("\n\r#([]\"", p.next)
}

// weightOr returns 1 for an edge without a weight, which it counts as missing.
func (e printedEdge) weightOr(missing *missingWeights, line int) (float64, error) {
	var found attributes
	for _, weight := range e.weight {
		if weight.kind != dictValue {
			return weight.number()
		}
		for entry := range slices.Chunk(weight.items, 2) {
			if err := found.add(entry[0], entry[1]); err != nil {
				return 0, err
			}
		}
	}
	if found.weight != "" {
		return parseNumber(found.weight)
	}
	missing.unused = cmp.Or(found.unused, missing.unused)
	if missing.edges++; missing.first == nil {
		missing.first = fmt.Errorf("line %d: an edge has no weight, though others have", line)
	}
	return 1, nil
}

// isPrintedEdge holds for a line that is one edge in parentheses, perhaps with a weight behind it.
func isPrintedEdge(line string) bool {
	if !strings.HasPrefix(line, "(") && !strings.HasPrefix(line, `"(`) {
		return false
	}
	p := literalOf(line)
	edge, err := p.edge()
	return err == nil && p.end() == nil && !slices.ContainsFunc(edge.weight, func(v value) bool { return v.kind == tupleValue })
}

// listsEdges tells a list of edges from the rows of a matrix: by parentheses, by names, or by having
// too many rows to be square.
func listsEdges(p *literal) bool {
	p.opening()
	p.take('[')
	isNoEntry := func(v value) bool { return v.kind != wordValue && !isNumber(v.text) }
	for rows, width := 1, 0; ; rows++ {
		isTuple := p.peek() == '('
		row, err := p.value(1)
		width = cmp.Or(width, len(row.items))
		switch {
		case err != nil || len(row.items) != width || width < 2 || width > 3:
			return false
		case isTuple || rows > width || slices.ContainsFunc(row.items, isNoEntry):
			return true
		}
		p.take(',')
	}
}
