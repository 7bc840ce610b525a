package formats

import (
	"cmp"
	"errors"
	"fmt"
	"html"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/coolx-project/cool/coolx/formats/internal/literal"
	"github.com/coolx-project/cool/coolx/internal/lex"
	"github.com/coolx-project/cool/coolx/internal/memory"
)

var gmlStart = regexp.MustCompile(`(^|[\r\n])\s*graph\s*\[\s*[a-zA-Z#\]]`)

func isGML(s *survey) bool {
	return s.literal == "" && gmlStart.Match(s.head[:min(len(s.head), 1<<12)])
}

// fieldName matches the attribute of a node that may be a linear term.
var fieldName = regexp.MustCompile(`(?i)^(h|field|bias|weight|value)$`)

// A gmlReader reads graph [ node [ id 0 label "a" ] edge [ source 0 target 1 weight 2 ] ]. Edges name
// their nodes by id, and the user knows them by label.
type gmlReader struct {
	*literal.Reader
	in      *source
	d       *draft
	ids     labelSet
	names   map[int32]string // the label of each node that was declared, or ""
	meter   memory.Meter
	missing missingWeights
	field   string // an attribute that fieldName matches
}

func readGML(in *source) error {
	g := &gmlReader{Reader: in.literalFrom(0), in: in, d: in.newDraft(convention{}, 0), names: map[int32]string{}}
	graphs := 0
	err := g.entries(literal.End, func(key string) error {
		if key != "graph" {
			return g.skip(0)
		}
		if graphs++; graphs > 1 {
			return errors.New("a second graph: give each a file")
		}
		return g.list(g.addPart)
	})
	if err = g.Finish(err); err != nil {
		return err
	}
	if g.field != "" && in.options.As != AsCut {
		g.d.Warnf("the attribute %s of the nodes is not used: a linear term is an edge from a node to itself", lex.Quote(g.field))
	}
	return cmp.Or(g.label(), g.missing.settle(g.d, in.options.As))
}

// entries calls read for each key up to the closing character. It must read the key's value.
func (g *gmlReader) entries(closing rune, read func(key string) error) error {
	for !g.Take(closing) {
		key := g.Word()
		if key == "" {
			return g.Expected(`a key or "]"`)
		}
		if err := read(strings.ToLower(key)); err != nil {
			return err
		}
	}
	return nil
}

func (g *gmlReader) list(read func(key string) error) error {
	if !g.Take('[') {
		return g.Expected(`"["`)
	}
	return g.entries(']', read)
}

// scalar reads a number or a string, in which GML writes any other character than ASCII as HTML does.
func (g *gmlReader) scalar() (string, error) {
	if !g.Take('"') {
		if word := g.Word(); word != "" {
			return word, nil
		}
		return "", g.Expected("a value")
	}
	text := g.Gather(func(r rune) bool { return r != '"' })
	if !g.Take('"') {
		return "", errors.New("a quotation mark is not closed")
	}
	return html.UnescapeString(text), nil
}

func (g *gmlReader) skip(depth int) error {
	const deepest = 100
	if g.Peek() == '[' && depth < deepest {
		return g.list(func(string) error { return g.skip(depth + 1) })
	}
	_, err := g.scalar()
	return err
}

// attributes returns the values of the keys in a list, and calls other for each further one that is a number.
func (g *gmlReader) attributes(other func(key string), keys ...string) ([]string, error) {
	values := make([]string, len(keys))
	return values, g.list(func(key string) error {
		k := slices.Index(keys, key)
		if k < 0 && g.Peek() == '[' {
			return g.skip(0)
		}
		value, err := g.scalar()
		switch {
		case k >= 0 && values[k] != "":
			return fmt.Errorf("the key %s stands twice", key)
		case k >= 0:
			values[k] = value
		case lex.IsNumber(value):
			other(key)
		}
		return err
	})
}

func (g *gmlReader) addPart(key string) error {
	switch key {
	case "node":
		return g.addNode()
	case "edge":
		return g.addEdge()
	}
	return g.skip(0)
}

func (g *gmlReader) index(id string) (int32, error) {
	l, err := cellLabel(id)
	if err != nil {
		l = label{text: id, isName: true} // a negative number, for one
	}
	if id == "" {
		return 0, errors.New("a node needs an id, and an edge a source and a target")
	}
	return g.ids.addWithin(l, g.in.limits)
}

func (g *gmlReader) addNode() error {
	values, err := g.attributes(func(key string) { g.field = cmp.Or(g.field, fieldName.FindString(key)) }, "id", "label")
	if err != nil {
		return err
	}
	i, err := g.index(values[0])
	if _, declared := g.names[i]; declared && err == nil {
		return fmt.Errorf("a second node has the id %s", lex.Quote(values[0]))
	}
	g.names[i] = values[1]
	return cmp.Or(err, g.meter.Add(bytesPerLabel+len(values[1]), "the problem"))
}

func (g *gmlReader) addEdge() error {
	unused := ""
	values, err := g.attributes(func(key string) {
		if key != "id" && key != "key" && key != "label" {
			unused = key
		}
	}, "source", "target", "weight")
	if err != nil {
		return err
	}
	weight, weightErr := g.missing.weightOr(attributes{values[2], unused}, g.in.Number)
	i, sourceErr := g.index(values[0])
	j, targetErr := g.index(values[1])
	return cmp.Or(weightErr, sourceErr, targetErr, g.d.addTerm(term{i, j, weight}))
}

// label names the variables by their labels if these tell them apart, and otherwise by their ids.
func (g *gmlReader) label() error {
	var set labelSet
	for i, id := range g.ids.labels {
		name, declared := g.names[int32(i)]
		if !declared {
			return fmt.Errorf("an edge has the node %s, which is not declared", lex.Quote(id.text))
		}
		if n, err := strconv.Atoi(name); err == nil && strconv.Itoa(n) == name {
			set.add(numberLabel(n))
		} else if name != "" && !strings.ContainsRune(name, utf8.RuneError) {
			set.add(label{text: name, isName: true})
		}
	}
	if len(set.labels) < len(g.ids.labels) {
		g.d.Notef("variables are the ids, as not every node has a label of its own")
		set = g.ids
	}
	set.labelVariables(g.d)
	return nil
}
