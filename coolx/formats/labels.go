package formats

import (
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"
)

// A label is a name, or else the JSON text of a number or a tuple.
type label struct {
	text   string
	isName bool
}

func numberLabel(n int) label { return label{text: strconv.Itoa(n)} }

// whole returns the label's value if it is a whole number from 0 up.
func (l label) whole() (int, bool) {
	n, err := strconv.Atoi(l.text)
	return n, !l.isName && err == nil && l.text[0] != '-'
}

func (l label) isWhole() bool {
	_, isWhole := l.whole()
	return isWhole
}

func (l label) json() json.RawMessage {
	if !l.isName {
		return json.RawMessage(l.text)
	}
	raw, _ := json.Marshal(l.text) // every string has a JSON form
	return raw
}

// A labelSet numbers labels in the order in which they first appear.
type labelSet struct {
	labels []label
	index  map[label]int32
	// unifySpellings takes é and e + ´ for the same, as it does all blanks and both widths of a letter,
	// and keeps the spelling that came first. It is for files that name a variable again in each
	// term, and not for those that list their variables.
	unifySpellings bool
}

func (s *labelSet) add(l label) int32 {
	key := l
	if s.unifySpellings && l.isName {
		key.text = strings.Map(plainBlank, norm.NFC.String(width.Fold.String(l.text)))
	}
	i, known := s.index[key]
	if !known {
		if s.index == nil {
			s.index = map[label]int32{}
		}
		i = int32(len(s.labels))
		s.index[key] = i
		s.labels = append(s.labels, l)
	}
	return i
}

func (s *labelSet) addWithin(l label, limits limits) (int32, error) {
	i := s.add(l)
	if len(s.labels) > limits.variables {
		return 0, fmt.Errorf("the file exceeds the limit of %d variables", limits.variables)
	}
	return i, nil
}

// sortNumbers puts labels that are all whole numbers in rising order, and makes terms follow.
func (s *labelSet) sortNumbers(terms []term) []label {
	sorted := slices.SortedFunc(slices.Values(s.labels), func(a, b label) int {
		return cmp.Or(cmp.Compare(len(a.text), len(b.text)), cmp.Compare(a.text, b.text))
	})
	position := make([]int32, len(sorted))
	for i, l := range sorted {
		position[s.index[l]] = int32(i)
	}
	renumber(terms, position)
	return sorted
}

// labelVariables gives a draft these labels: rising if all are whole numbers, and else as they came.
func (s *labelSet) labelVariables(d *draft) {
	d.labels, d.variables = s.labels, len(s.labels)
	if !slices.ContainsFunc(s.labels, func(l label) bool { return !l.isWhole() }) {
		d.labels = s.sortNumbers(d.terms)
	}
}

func renumber(terms []term, position []int32) {
	for k, t := range terms {
		terms[k].i, terms[k].j = position[t.i], position[t.j]
	}
}
