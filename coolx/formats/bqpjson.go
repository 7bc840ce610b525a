package formats

import (
	"errors"
	"fmt"
	"strings"
)

// bqpFile is what a bqpjson file says about its problem. A pointer is nil for a missing key.
type bqpFile struct {
	Domain string     `json:"variable_domain"`
	IDs    []*int     `json:"variable_ids"`
	Scale  jsonNumber `json:"scale"`
	Offset jsonNumber `json:"offset"`
	Linear []struct {
		ID    *int        `json:"id"`
		Coeff *jsonNumber `json:"coeff"`
	} `json:"linear_terms"`
	Quadratic []struct {
		Head  *int        `json:"id_head"`
		Tail  *int        `json:"id_tail"`
		Coeff *jsonNumber `json:"coeff"`
	} `json:"quadratic_terms"`
}

func readBQPJSON(text []byte) (*draft, error) {
	file := bqpFile{Scale: absent, Offset: absent}
	if err := unmarshal(text, &file); err != nil {
		return nil, err
	}
	domain, known := map[string]Domain{"spin": Spin, "boolean": Binary}[strings.ToLower(file.Domain)]
	switch {
	case !known:
		return nil, fmt.Errorf("variable_domain is %s, not spin or boolean", quote(file.Domain))
	case file.Linear == nil || file.Quadratic == nil:
		return nil, errors.New("linear_terms or quadratic_terms is missing")
	case file.Scale < 0:
		return nil, fmt.Errorf("scale is %v, and bqpjson allows no negative one", file.Scale)
	}
	var set labelSet
	for i, id := range file.IDs {
		if id == nil || *id < 0 || int(set.add(numberLabel(*id))) != i {
			return nil, fmt.Errorf("variable_ids[%d] is null, negative or repeated", i)
		}
	}
	var check firstError
	index := func(id *int, at place) int32 {
		if id == nil {
			check.failf("%v lacks an id", at)
			return 0
		}
		i, listed := set.index[numberLabel(*id)]
		if !listed {
			check.failf("%v has the id %d, which is not in variable_ids", at, *id)
		}
		return i
	}
	coefficient := func(n *jsonNumber, at place) float64 {
		if n == nil || !isFinite(float64(*n)) {
			check.failf("the coeff of %v is missing or not a finite number", at)
			return 0
		}
		return float64(*n)
	}
	d := &draft{convention: plainSum(domain), format: BQPJSON, labels: set.labels, variables: len(set.labels)}
	d.stated.scale = new(check.number(file.Scale, place{"scale", -1}))
	d.stated.offset = new(check.number(file.Offset, place{"offset", -1}))
	for k, t := range file.Linear {
		at := place{"linear_terms", k}
		i := index(t.ID, at)
		d.terms = append(d.terms, term{i, i, coefficient(t.Coeff, at)})
	}
	for k, t := range file.Quadratic {
		at := place{"quadratic_terms", k}
		d.terms = append(d.terms, check.pair(term{index(t.Head, at), index(t.Tail, at), coefficient(t.Coeff, at)}, at))
	}
	return d, check.err
}
