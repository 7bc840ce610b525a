package formats

import (
	"bufio"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/coolx-project/cool/coolx/formats/internal/jsonwalk"
	"github.com/coolx-project/cool/coolx/internal/lex"
	"github.com/coolx-project/cool/coolx/internal/memory"
)

func isDimod(s *survey) bool {
	return s.hasKey("variable_type", "variable_labels", "linear_biases", "quadratic_biases")
}

// dimodHeader is the part of a serialised BinaryQuadraticModel that says how to read the rest.
type dimodHeader struct {
	Type    string `json:"type"`
	Version struct {
		Schema string `json:"bqm_schema"`
	} `json:"version"`
	UseBytes     bool   `json:"use_bytes"`
	IndexType    string `json:"index_type"`
	BiasType     string `json:"bias_type"`
	Variables    *int   `json:"num_variables"`
	Interactions *int   `json:"num_interactions"`
	VariableType string `json:"variable_type"`
}

type dimodBody struct {
	Labels    []json.RawMessage `json:"variable_labels"`
	Offset    float64           `json:"offset"`
	Info      struct{}          `json:"info"`
	Linear    []float64         `json:"linear_biases"`
	Quadratic []float64         `json:"quadratic_biases"`
	Heads     []float64         `json:"quadratic_head"`
	Tails     []float64         `json:"quadratic_tail"`
}

func readDimod(in *source) error {
	var header dimodHeader
	var body dimodBody
	var set labelSet
	var meter memory.Meter
	j := jsonwalk.New(in.Source)
	numbers := func(key string, list *[]float64) func() error {
		return j.List(func(k int) error {
			n, err := j.Number()
			if *list = append(*list, n); k == in.limits.terms {
				return fmt.Errorf("%s exceeds the limit of %d values", key, k)
			}
			return cmp.Or(err, place{key, k}.check(n), meter.Add(bytesPerTerm/4, "the problem"))
		})
	}
	err := j.Whole(jsonwalk.Members{
		"version": j.Into(&header.Version), "use_bytes": j.Into(&header.UseBytes), "variable_type": j.Into(&header.VariableType),
		"num_variables": j.Into(&header.Variables), "num_interactions": j.Into(&header.Interactions), "offset": j.NumberInto(&body.Offset),
		"linear_biases": numbers("linear_biases", &body.Linear), "quadratic_biases": numbers("quadratic_biases", &body.Quadratic),
		"quadratic_head": numbers("quadratic_head", &body.Heads), "quadratic_tail": numbers("quadratic_tail", &body.Tails),
		"variable_labels": j.List(func(k int) error {
			raw, err := j.Raw()
			if err != nil {
				return err
			}
			i, err := set.addWithin(jsonLabel(raw), in.limits)
			if err == nil && int(i) != k {
				return fmt.Errorf("variable_labels[%d] repeats %s", k, lex.Quote(set.labels[i].text))
			}
			return err
		}),
	})
	if err = cmp.Or(err, header.check(), body.checkLengths(header, len(set.labels)), place{"offset", -1}.check(body.Offset)); err != nil {
		return err
	}
	d := in.newDraft(plainSum(header.domain()), 0)
	d.labels, d.variables, in.stated.offset = set.labels, len(set.labels), new(body.Offset)
	return body.addTerms(d)
}

func (h *dimodHeader) domain() Domain { return Domain(strings.ToLower(h.VariableType)) }

func (h *dimodHeader) check() error {
	switch {
	case !strings.HasPrefix(h.Version.Schema, "3."):
		return fmt.Errorf("version.bqm_schema is %s, and only schema 3 is read", lex.Quote(h.Version.Schema))
	case h.UseBytes:
		return errors.New("use_bytes is set: save the model with to_serializable(use_bytes=False)")
	case h.domain() != Spin && h.domain() != Binary:
		return fmt.Errorf("variable_type is %s, not SPIN or BINARY", lex.Quote(h.VariableType))
	}
	return nil
}

func (b *dimodBody) checkLengths(header dimodHeader, variables int) error {
	pairs := len(b.Quadratic)
	switch {
	case header.Variables != nil && *header.Variables != variables:
		return fmt.Errorf("num_variables promises %d, but variable_labels has %d", *header.Variables, variables)
	case header.Interactions != nil && *header.Interactions != pairs:
		return fmt.Errorf("num_interactions promises %d, but quadratic_biases has %d", *header.Interactions, pairs)
	case len(b.Linear) != variables:
		return fmt.Errorf("linear_biases has %d entries and variable_labels has %d", len(b.Linear), variables)
	case len(b.Heads) != pairs || len(b.Tails) != pairs:
		return fmt.Errorf("quadratic_biases has %d entries, quadratic_head %d and quadratic_tail %d", pairs, len(b.Heads), len(b.Tails))
	}
	return nil
}

func (b *dimodBody) addTerms(d *draft) error {
	for i, bias := range b.Linear {
		if err := d.addTerm(term{int32(i), int32(i), bias}); err != nil {
			return err
		}
	}
	checkPosition := func(x float64, at place) error {
		if x < 0 || x >= float64(d.variables) || x != math.Trunc(x) {
			return fmt.Errorf("%v is %v, but the positions in variable_labels are 0 to %d", at, x, d.variables-1)
		}
		return nil
	}
	for k, bias := range b.Quadratic {
		err := cmp.Or(checkPosition(b.Heads[k], place{"quadratic_head", k}), checkPosition(b.Tails[k], place{"quadratic_tail", k}),
			d.addPair(term{int32(b.Heads[k]), int32(b.Tails[k]), bias}, place{"quadratic_biases", k}))
		if err != nil {
			return err
		}
	}
	return nil
}

func writeDimod(w *bufio.Writer, p *Problem) error {
	variables, pairs := p.Variables(), len(p.pairs)
	header := dimodHeader{
		Type: "BinaryQuadraticModel", IndexType: "int32", BiasType: "float64",
		Variables: &variables, Interactions: &pairs, VariableType: strings.ToUpper(string(p.domain)),
	}
	header.Version.Schema = "3.0.0"
	list := func(n int) []float64 { return make([]float64, n) } // never nil, which would be null
	body := dimodBody{Offset: p.offset, Linear: p.linear, Quadratic: list(pairs), Heads: list(pairs), Tails: list(pairs)}
	for i := range p.linear {
		body.Labels = append(body.Labels, p.label(i).json())
	}
	for k, t := range p.pairs {
		body.Heads[k], body.Tails[k], body.Quadratic[k] = float64(t.i), float64(t.j), t.weight
	}
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false) // it would change the text of a tuple
	return encoder.Encode(struct {
		dimodHeader
		dimodBody
	}{header, body})
}
