package formats

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/coolx-project/cool/coolx/formats/internal/jsonwalk"
	"github.com/coolx-project/cool/coolx/internal/lex"
)

func isBQPJSON(s *survey) bool {
	return s.hasKey("variable_domain", "variable_ids", "linear_terms", "quadratic_terms")
}

// A bqpFile numbers the ids as its terms name them, for their list may come last.
type bqpFile struct {
	*jsonwalk.Reader
	d            *draft
	listed, used labelSet
	firstUse     []place // of each that is used
	lists        int     // of terms
}

func readBQPJSON(in *source) error {
	f := &bqpFile{Reader: jsonwalk.New(in.Source), d: in.newDraft(convention{}, 0)}
	domainName, scale, offset := "", math.NaN(), math.NaN()
	err := f.Whole(jsonwalk.Members{
		"variable_domain": f.Into(&domainName), "scale": f.NumberInto(&scale), "offset": f.NumberInto(&offset),
		"variable_ids": f.List(f.addID), "linear_terms": f.terms("linear_terms"), "quadratic_terms": f.terms("quadratic_terms"),
	})
	domain, known := map[string]Domain{"spin": Spin, "boolean": Binary}[strings.ToLower(domainName)]
	switch {
	case err != nil:
		return err
	case !known:
		return fmt.Errorf("variable_domain is %s, not spin or boolean", lex.Quote(domainName))
	case f.lists < 2:
		return errors.New("linear_terms or quadratic_terms is missing")
	case scale < 0:
		return fmt.Errorf("scale is %v, and bqpjson allows no negative one", scale)
	}
	position := make([]int32, len(f.used.labels))
	for k, l := range f.used.labels {
		if position[k], known = f.listed.index[l]; !known {
			return fmt.Errorf("%v has the id %.40s, which is not in variable_ids", f.firstUse[k], strings.Join(strings.Fields(l.text), " "))
		}
	}
	renumber(f.d.terms, position)
	f.d.convention, f.d.labels, f.d.variables = plainSum(domain), f.listed.labels, len(f.listed.labels)
	in.stated.scale, in.stated.offset = &scale, &offset
	return cmp.Or(place{"scale", -1}.check(scale), place{"offset", -1}.check(offset))
}

func (f *bqpFile) addID(k int) error {
	id := -1
	if err := f.Decode(&id); err != nil {
		return err
	}
	i, err := f.listed.addWithin(numberLabel(id), f.d.limits)
	if err == nil && (id < 0 || int(i) != k) {
		return fmt.Errorf("variable_ids[%d] is null, negative or repeated", k)
	}
	return err
}

func (f *bqpFile) terms(key string) func() error {
	var id, head, tail string
	var coeff float64
	text := func(into *string) func() error {
		return func() error {
			raw, err := f.Raw()
			*into = string(raw)
			return err
		}
	}
	members := jsonwalk.Members{"id": text(&id), "id_head": text(&head), "id_tail": text(&tail), "coeff": f.NumberInto(&coeff)}
	addTerm := func(k int) error {
		at := place{key, k}
		id, head, tail, coeff = "", "", "", math.NaN()
		switch err := f.Object(members); {
		case err != nil:
			return err
		case math.IsNaN(coeff):
			return fmt.Errorf("the coeff of %v is missing or not a finite number", at)
		case key == "linear_terms":
			i, err := f.index(id, at)
			return cmp.Or(err, f.d.addTerm(term{i, i, coeff}))
		}
		i, headErr := f.index(head, at)
		j, tailErr := f.index(tail, at)
		return cmp.Or(headErr, tailErr, f.d.addPair(term{i, j, coeff}, at))
	}
	return func() error {
		f.lists++
		return f.List(addTerm)()
	}
}

func (f *bqpFile) index(id string, at place) (int32, error) {
	if id == "" || id == "null" {
		return 0, fmt.Errorf("%v lacks an id", at)
	}
	i, err := f.used.addWithin(label{text: id}, f.d.limits)
	if len(f.firstUse) < len(f.used.labels) {
		f.firstUse = append(f.firstUse, at)
	}
	return i, err
}
