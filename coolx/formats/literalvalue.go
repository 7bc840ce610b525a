package formats

import (
	"cmp"
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// These bound a single value, such as a label.
const maxDepth, maxItems = 8, 1 << 10

type valueKind int

const (
	wordValue valueKind = iota // a number, True, None and the like
	stringValue
	tupleValue // or list
	dictValue
)

type value struct {
	kind  valueKind
	text  string
	items []value // of a tuple, or a dict's keys and values in turn
}

// sequence calls item up to the closing bracket. NumPy prints no commas.
func (p *literal) sequence(closing rune, item func() error) error {
	for !p.take(closing) {
		if err := item(); err != nil {
			return err
		}
		p.take(',')
	}
	return nil
}

// dict hands each entry of a dict to the function.
func (p *literal) dict(entry func(key, value value) error) error { return p.dictAt(0, entry) }

func (p *literal) dictAt(depth int, entry func(key, value value) error) error {
	if !p.take('{') {
		return p.expected(`"{"`)
	}
	return p.sequence('}', func() error {
		key, err := p.value(depth + 1)
		if err != nil {
			return err
		}
		if !p.take(':') {
			return p.expected(`":"`)
		}
		value, err := p.value(depth + 1)
		if err != nil {
			return err
		}
		if r := p.peek(); r != ',' && r != '}' {
			return p.expected(`"," or "}"`)
		}
		return entry(key, value)
	})
}

func (p *literal) value(depth int) (value, error) {
	if depth <= 1 {
		p.items = 0
	}
	switch r := p.peek(); {
	case depth > maxDepth:
		return value{}, fmt.Errorf("brackets nest more than %d deep", maxDepth)
	case r == '\'' || r == '"':
		return p.quoted(r)
	case r == '{':
		return p.innerDict(depth)
	case p.take('('):
		return p.tuple(')', depth)
	case p.take('['):
		return p.tuple(']', depth)
	}
	word := p.word()
	if word == "" {
		return value{}, p.expected("a value")
	}
	if p.next != '(' {
		return value{text: word}, nil
	}
	arguments, err := p.value(depth + 1)
	if isNumPy := strings.HasPrefix(word, "np.") || strings.HasPrefix(word, "numpy."); isNumPy && len(arguments.items) == 1 {
		return arguments.items[0], err // NumPy prints 1.5 as np.float64(1.5)
	}
	return value{text: word + "(…)"}, err
}

func (p *literal) tuple(closing rune, depth int) (value, error) {
	tuple := value{kind: tupleValue, items: make([]value, 0, 2)}
	err := p.sequence(closing, func() error {
		item, err := p.value(depth + 1)
		tuple.items = append(tuple.items, item)
		return cmp.Or(err, p.countItem())
	})
	return tuple, err
}

func (p *literal) innerDict(depth int) (value, error) {
	dict := value{kind: dictValue}
	err := p.dictAt(depth, func(key, item value) error {
		dict.items = append(dict.items, key, item)
		return p.countItem()
	})
	return dict, err
}

func (p *literal) countItem() error {
	if p.items++; p.items > maxItems {
		return fmt.Errorf("a value has more than %d items", maxItems)
	}
	return nil
}

func (p *literal) quoted(mark rune) (value, error) {
	p.advance()
	escaped := false
	raw := p.gather(func(r rune) bool {
		belongs := r != invalidByte && r != '\n' && (r != mark || escaped)
		escaped = r == '\\' && !escaped
		return belongs
	})
	if p.next == invalidByte {
		return value{}, errors.New("a name is in an unknown encoding: save the file as UTF-8")
	}
	if p.next != mark {
		return value{}, errors.New("a quotation mark is not closed")
	}
	p.advance()
	var text strings.Builder
	for rest := raw; rest != ""; {
		r, _, tail, err := strconv.UnquoteChar(rest, byte(mark))
		if err != nil {
			return value{}, fmt.Errorf("the string %s has an unknown escape", quote(raw))
		}
		text.WriteRune(r)
		rest = tail
	}
	return value{kind: stringValue, text: text.String()}, nil
}

// number reads a value as a coefficient.
func (v value) number() (float64, error) {
	if x, ok := truthValue(v.text); ok && v.kind == wordValue {
		return x, nil
	}
	switch {
	case v.kind == tupleValue || v.kind == dictValue:
		return 0, errors.New("expected a number, found a list or a dict")
	case v.text == "...":
		return 0, errors.New(`NumPy has left out entries at "...": write the matrix with numpy.save`)
	}
	return parseNumber(v.text)
}
