package formats

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"
	"golang.org/x/text/width"

	"github.com/coolx-project/cool/coolx/internal/lex"
	"github.com/coolx-project/cool/coolx/internal/memory"
)

// A labelSet numbers labels in the order in which they first appear.
type labelSet struct {
	labels []label
	index  map[label]int32
	// unifySpellings takes é and e + ´ for the same, as it does all blanks and both widths of a letter,
	// and keeps the spelling that came first. It is for files that name a variable again in each
	// term, and not for those that list their variables.
	unifySpellings bool
	meter          memory.Meter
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
		if l.text = strings.Clone(l.text); key == l { // a part of a line would keep its neighbours alive
			key = l
		}
		i = int32(len(s.labels))
		s.index[key] = i
		s.labels = append(s.labels, l)
	}
	return i
}

func (s *labelSet) addWithin(l label, limits limits) (int32, error) {
	known := len(s.labels)
	switch i := s.add(l); {
	case int(i) < known:
		return i, nil
	case known == limits.variables:
		return 0, fmt.Errorf("the file exceeds the limit of %d variables", limits.variables)
	default:
		return i, s.meter.Add(bytesPerLabel+len(l.text), "the problem")
	}
}

func (s *labelSet) addNumber(text string, limits limits) (int32, error) {
	n, err := lex.Whole(text)
	if err != nil {
		return 0, fmt.Errorf("the label %w", err)
	}
	return s.addWithin(numberLabel(n), limits)
}

// sortNumbers puts labels that are all whole numbers in rising order, and makes terms follow.
func (s *labelSet) sortNumbers(terms []term) []label {
	sorted := slices.SortedFunc(slices.Values(s.labels), func(a, b label) int { return compareWhole(a.text, b.text) })
	position := make([]int32, len(sorted))
	for i, l := range sorted {
		position[s.index[l]] = int32(i)
	}
	renumber(terms, position)
	return sorted
}

func compareWhole(a, b string) int { return cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a, b)) }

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

func plainBlank(r rune) rune {
	if lex.IsBlank(r) {
		return ' '
	}
	return r
}
