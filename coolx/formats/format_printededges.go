package formats

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/coolx-project/cool/coolx/formats/internal/literal"
	"github.com/coolx-project/cool/coolx/internal/lex"
)

func isPrintedEdges(s *survey) bool { return s.literal == Edges }

// A printedEdge is an edge as Python prints it. Its weight is a number, attributes or missing.
type printedEdge struct {
	from, to  label
	weight    []literal.Value // at most one
	mayBeTerm bool            // it looks like the item ((i, j, k), v) of a dict
}

var errNoEdge = errors.New("expected an edge, as in (i, j) or (i, j, weight)")

// readPrintedEdges reads edges in brackets, in a list or one to a line.
func readPrintedEdges(in *source) error {
	p, d := in.literalFrom(in.survey.literalLine), in.newDraft(convention{}, 0)
	var set labelSet
	var missing missingWeights
	addEdge := func() error {
		line := in.Number
		edge, err := readEdge(p)
		if edge.mayBeTerm && in.options.As != AsCut {
			return fmt.Errorf("a key has more than two variables, and %w", in.higherOrder())
		} else if err != nil {
			return err
		}
		weight, weightErr := edge.weightOr(&missing, line)
		i, fromErr := set.addWithin(edge.from, in.limits)
		j, toErr := set.addWithin(edge.to, in.limits)
		return cmp.Or(weightErr, fromErr, toErr, d.addTerm(term{i, j, weight}))
	}
	err := eachEdge(p, addEdge)
	if err == nil {
		err = p.Closing(in.heed)
	}
	if err = p.Finish(err); err != nil {
		return err
	}
	set.labelVariables(d)
	return missing.settle(d, in.options.As)
}

func eachEdge(p *literal.Reader, add func() error) error {
	if !opensEdge(p) {
		return p.OuterList(add)
	}
	for opensEdge(p) {
		if err := add(); err != nil {
			return err
		}
	}
	return nil
}

func opensEdge(p *literal.Reader) bool { return p.Peek() == '(' || p.Peek() == '"' }

// readEdge reads (i, j), (i, j, v), a dict's item ((i, j), v), or (i, j) with v behind it.
func readEdge(p *literal.Reader) (printedEdge, error) {
	v, err := p.Value()
	if err != nil {
		return printedEdge{}, err
	}
	v = literal.UnquoteTuple(v)
	items := v.Items
	if len(items) == 2 && items[0].Kind == literal.Tuple && len(items[0].Items) == 2 && items[1].Kind == literal.Word {
		items = slices.Concat(items[0].Items, items[1:])
	}
	if v.Kind != literal.Tuple || len(items) < 2 || len(items) > 3 {
		return printedEdge{}, errNoEdge
	}
	if len(items) == 2 && takeWeightMark(p) {
		if v, err = p.Value(); err != nil {
			return printedEdge{}, err
		}
		items = append(items, v)
	}
	for p.Take(',') { // a spreadsheet's empty rows leave several
	}
	from, fromErr := valueLabel(items[0])
	to, toErr := valueLabel(items[1])
	mayBeTerm := len(items) == 2 && len(items[0].Items) > 2 && items[1].Kind == literal.Word
	return printedEdge{from, to, items[2:], mayBeTerm}, cmp.Or(fromErr, toErr)
}

// takeWeightMark passes what stands between a pair and its weight, and says if one follows on the line.
func takeWeightMark(p *literal.Reader) bool {
	p.Gather(func(r rune) bool { return r != '\n' && r != '\r' && (lex.IsBlank(r) || r == ':' || r == ',') })
	return p.Next() != literal.End && !strings.ContainsRune("\n\r#([]\"", p.Next())
}

// weightOr returns 1 for an edge without a weight, which it counts as missing.
func (e printedEdge) weightOr(missing *missingWeights, line int) (float64, error) {
	var found attributes
	for _, weight := range e.weight {
		if weight.Kind != literal.Dict {
			return weight.Number()
		}
		for entry := range slices.Chunk(weight.Items, 2) {
			if err := found.add(entry[0], entry[1]); err != nil {
				return 0, err
			}
		}
	}
	return missing.weightOr(found, line)
}

// isPrintedEdge holds for a line that is one edge in parentheses, perhaps with a weight behind it.
func isPrintedEdge(line string) bool {
	if !strings.HasPrefix(line, "(") && !strings.HasPrefix(line, `"(`) {
		return false
	}
	p := literal.Of(line)
	edge, err := readEdge(p)
	return err == nil && p.End() == nil && !slices.ContainsFunc(edge.weight, func(v literal.Value) bool { return v.Kind == literal.Tuple })
}

// listsEdges tells a list of edges from the rows of a matrix: by parentheses, by names, or by having
// too many rows to be square.
func listsEdges(p *literal.Reader) bool {
	p.Opening()
	p.Take('[')
	isNoEntry := func(v literal.Value) bool { return v.Kind != literal.Word && !lex.IsNumber(v.Text) }
	for rows, width := 1, 0; ; rows++ {
		isTuple := p.Peek() == '('
		row, err := p.Value()
		width = cmp.Or(width, len(row.Items))
		switch {
		case err != nil || len(row.Items) != width || width < 2 || width > 3:
			return false
		case isTuple || rows > width || slices.ContainsFunc(row.Items, isNoEntry):
			return true
		}
		p.Take(',')
	}
}
