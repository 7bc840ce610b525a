package literal

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/coolx-project/cool/coolx/internal/lex"
)

// These bound a single value, such as a label.
const maxDepth, maxItems = 8, 1 << 10

// A Kind tells the values apart.
type Kind int

// The kinds.
const (
	Word Kind = iota // a number, True, None and the like
	String
	Tuple // or list, or frozenset
	Dict
)

// A Value is small enough to be held whole.
type Value struct {
	Kind  Kind
	Text  string
	Items []Value // of a tuple, or a dict's keys and values in turn
}

// Sequence calls item up to the closing bracket. NumPy prints no commas.
func (p *Reader) Sequence(closing rune, item func() error) error {
	for !p.Take(closing) {
		if err := item(); err != nil {
			return err
		}
		p.Take(',')
	}
	return nil
}

// Dict hands each entry of a dict to the function.
func (p *Reader) Dict(entry func(key, value Value) error) error { return p.dictAt(0, entry) }

func (p *Reader) dictAt(depth int, entry func(key, value Value) error) error {
	if !p.Take('{') {
		return p.Expected(`"{"`)
	}
	return p.Sequence('}', func() error {
		key, err := p.valueAt(depth + 1)
		if err != nil {
			return err
		}
		if !p.Take(':') {
			return p.Expected(`":"`)
		}
		value, err := p.valueAt(depth + 1)
		if err != nil {
			return err
		}
		if r := p.Peek(); r != ',' && r != '}' {
			return p.Expected(`"," or "}"`)
		}
		return entry(key, value)
	})
}

// Value reads the next value.
func (p *Reader) Value() (Value, error) { return p.valueAt(1) }

func (p *Reader) valueAt(depth int) (Value, error) {
	if depth <= 1 {
		p.items = 0
	}
	switch r := p.Peek(); {
	case depth > maxDepth:
		return Value{}, fmt.Errorf("brackets nest more than %d deep", maxDepth)
	case r == '\'' || r == '"':
		return p.quoted(r)
	case r == '{':
		return p.innerDict(depth)
	case p.Take('('):
		return p.tuple(')', depth)
	case p.Take('['):
		return p.tuple(']', depth)
	}
	word := p.Word()
	if word == "" {
		return Value{}, p.Expected("a value")
	}
	if p.next != '(' {
		return Value{Text: word}, nil
	}
	if word == "frozenset" {
		return p.frozenSet(depth)
	}
	arguments, err := p.valueAt(depth + 1)
	if isNumPy := strings.HasPrefix(word, "np.") || strings.HasPrefix(word, "numpy."); isNumPy && len(arguments.Items) == 1 {
		return arguments.Items[0], err // NumPy prints 1.5 as np.float64(1.5)
	}
	return Value{Text: word + "(…)"}, err
}

func (p *Reader) tuple(closing rune, depth int) (Value, error) {
	tuple := Value{Kind: Tuple, Items: make([]Value, 0, 2)}
	err := p.Sequence(closing, func() error {
		item, err := p.valueAt(depth + 1)
		tuple.Items = append(tuple.Items, item)
		return cmp.Or(err, p.countItem())
	})
	return tuple, err
}

func (p *Reader) frozenSet(depth int) (set Value, err error) {
	set.Kind = Tuple
	if p.Take('(') && p.Take('{') {
		set, err = p.tuple('}', depth)
	}
	if err == nil && !p.Take(')') {
		err = p.Expected(`")"`)
	}
	return set, err
}

func (p *Reader) innerDict(depth int) (Value, error) {
	dict := Value{Kind: Dict}
	err := p.dictAt(depth, func(key, item Value) error {
		dict.Items = append(dict.Items, key, item)
		return p.countItem()
	})
	return dict, err
}

func (p *Reader) countItem() error {
	if p.items++; p.items > maxItems {
		return fmt.Errorf("a value has more than %d items", maxItems)
	}
	return nil
}

func (p *Reader) quoted(mark rune) (Value, error) {
	p.advance()
	escaped := false
	raw := p.Gather(func(r rune) bool {
		belongs := r != invalidByte && r != '\n' && (r != mark || escaped)
		escaped = r == '\\' && !escaped
		return belongs
	})
	if p.next == invalidByte {
		return Value{}, errors.New("a name is in an unknown encoding: save the file as UTF-8")
	}
	if p.next != mark {
		return Value{}, errors.New("a quotation mark is not closed")
	}
	p.advance()
	var text strings.Builder
	for rest := raw; rest != ""; {
		r, _, tail, err := strconv.UnquoteChar(rest, byte(mark))
		if err != nil {
			return Value{}, fmt.Errorf("the string %s has an unknown escape", lex.Quote(raw))
		}
		text.WriteRune(r)
		rest = tail
	}
	return Value{Kind: String, Text: text.String()}, nil
}

// Number reads a value as a coefficient.
func (v Value) Number() (float64, error) {
	if x, ok := lex.Truth(v.Text); ok && v.Kind == Word {
		return x, nil
	}
	switch {
	case v.Kind == Tuple || v.Kind == Dict:
		return 0, errors.New("expected a number, found a list or a dict")
	case v.Text == "...":
		return 0, errors.New(`NumPy has left out entries at "...": write the matrix with numpy.save`)
	}
	return lex.Number(v.Text)
}

var joinedIndices = regexp.MustCompile(`^(\d+), ?(\d+)$`)

// UnquoteTuple undoes the "(0, 1)" or "0,1" with which people make a dict fit JSON.
func UnquoteTuple(key Value) Value {
	if key.Kind != String {
		return key
	}
	if match := joinedIndices.FindStringSubmatch(key.Text); match != nil {
		return Value{Kind: Tuple, Items: []Value{{Text: match[1]}, {Text: match[2]}}}
	}
	if !strings.HasPrefix(key.Text, "(") {
		return key
	}
	p := Of(key.Text)
	if tuple, err := p.Value(); err == nil && p.End() == nil {
		return tuple
	}
	return key
}
