package formats

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/coolx-project/cool/coolx/formats/internal/literal"
	"github.com/coolx-project/cool/coolx/internal/lex"
)

// missingWeights counts the edges of a list that took 1 for want of a weight.
type missingWeights struct {
	edges  int
	first  error  // names the first of them
	unused string // an attribute of one that holds a number
}

// weightOr returns 1 for an edge without a weight, which it counts.
func (m *missingWeights) weightOr(found attributes, line int) (float64, error) {
	if found.weight != "" {
		return lex.Number(found.weight)
	}
	m.unused = cmp.Or(found.unused, m.unused)
	if m.edges++; m.first == nil {
		m.first = fmt.Errorf("line %d: an edge has no weight, though others have", line)
	}
	return 1, nil
}

// settle lets only a graph lack some of its weights.
func (m missingWeights) settle(d *draft, as Meaning) error {
	switch {
	case m.edges == 0:
	case m.edges == d.given():
		d.weightless = true
		d.Notef("every edge has weight 1")
	case as != AsCut:
		return m.first
	default:
		d.Warnf("weight 1 stands in for the missing one of %s", lex.Count(m.edges, "edge"))
	}
	if m.unused != "" {
		d.Warnf(`the attribute %s is not used, as only "weight" is`, lex.Quote(m.unused))
	}
	return nil
}

// attributes are what counts of an edge's dict: the text of its weight, and the name of another number.
type attributes struct{ weight, unused string }

func (a *attributes) add(key, value literal.Value) error {
	switch isWeight := strings.EqualFold(key.Text, "weight"); {
	case isWeight && (value.Kind != literal.Word && value.Kind != literal.String || value.Text == ""):
		return fmt.Errorf("the weight %w", lex.ErrNotNumber)
	case isWeight:
		a.weight = value.Text
	case value.Kind == literal.Word && lex.IsNumber(value.Text):
		a.unused = key.Text
	}
	return nil
}

func readAttributes(cell string) (found attributes, err error) {
	p := literal.Of(cell)
	if err = p.Dict(found.add); err == nil {
		err = p.End()
	}
	if err != nil {
		return found, fmt.Errorf("the attributes %s: %w", lex.Quote(cell), err)
	}
	return found, nil
}
