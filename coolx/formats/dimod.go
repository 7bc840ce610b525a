package formats

import (
	"bufio"
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"strings"
)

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
	Offset    jsonNumber        `json:"offset"`
	Info      struct{}          `json:"info"`
	Linear    []jsonNumber      `json:"linear_biases"`
	Quadratic []jsonNumber      `json:"quadratic_biases"`
	Heads     []jsonNumber      `json:"quadratic_head"`
	Tails     []jsonNumber      `json:"quadratic_tail"`
}

func readDimod(text []byte) (*draft, error) {
	var header dimodHeader
	if err := unmarshal(text, &header); err != nil {
		return nil, err
	}
	domain := Domain(strings.ToLower(header.VariableType))
	switch {
	case !strings.HasPrefix(header.Version.Schema, "3."):
		return nil, fmt.Errorf("version.bqm_schema is %s, and only schema 3 is read", quote(header.Version.Schema))
	case header.UseBytes:
		return nil, errors.New("use_bytes is set: save the model with to_serializable(use_bytes=False)")
	case domain != Spin && domain != Binary:
		return nil, fmt.Errorf("variable_type is %s, not SPIN or BINARY", quote(header.VariableType))
	}
	var body dimodBody
	if err := unmarshal(text, &body); err != nil {
		return nil, err
	}
	if err := body.checkLengths(header); err != nil {
		return nil, err
	}
	return body.draft(domain)
}

func (b *dimodBody) checkLengths(header dimodHeader) error {
	variables, pairs := len(b.Labels), len(b.Quadratic)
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

func (b *dimodBody) draft(domain Domain) (*draft, error) {
	var check firstError
	var set labelSet
	d := &draft{convention: plainSum(domain), format: Dimod, variables: len(b.Labels)}
	d.stated.offset = new(check.number(b.Offset, place{"offset", -1}))
	for i, raw := range b.Labels {
		l := jsonLabel(raw)
		if int(set.add(l)) != i {
			return nil, fmt.Errorf("variable_labels[%d] repeats %s", i, quote(l.text))
		}
		d.terms = append(d.terms, term{int32(i), int32(i), check.number(b.Linear[i], place{"linear_biases", i})})
	}
	position := func(n jsonNumber, at place) int32 {
		x := check.number(n, at)
		if x < 0 || x >= float64(d.variables) || x != math.Trunc(x) {
			check.failf("%v is %v, but the positions in variable_labels are 0 to %d", at, x, d.variables-1)
		}
		return int32(x)
	}
	for k, bias := range b.Quadratic {
		at := place{"quadratic_biases", k}
		head, tail := position(b.Heads[k], place{"quadratic_head", k}), position(b.Tails[k], place{"quadratic_tail", k})
		d.terms = append(d.terms, check.pair(term{head, tail, check.number(bias, at)}, at))
	}
	d.labels = set.labels
	return d, check.err
}

// jsonLabel takes valid JSON, on which neither call can fail.
func jsonLabel(raw json.RawMessage) label {
	if raw[0] == '"' {
		l := label{isName: true}
		_ = json.Unmarshal(raw, &l.text)
		return l
	}
	var compact bytes.Buffer
	_ = json.Compact(&compact, raw)
	return label{text: compact.String()}
}

func writeDimod(w *bufio.Writer, p *Problem) error {
	variables, pairs := p.Variables(), len(p.pairs)
	header := dimodHeader{
		Type: "BinaryQuadraticModel", IndexType: "int32", BiasType: "float64",
		Variables: &variables, Interactions: &pairs, VariableType: strings.ToUpper(string(p.domain)),
	}
	header.Version.Schema = "3.0.0"
	list := func(n int) []jsonNumber { return make([]jsonNumber, n) } // never nil, which would be null
	body := dimodBody{Offset: jsonNumber(p.offset), Linear: list(variables), Quadratic: list(pairs), Heads: list(pairs), Tails: list(pairs)}
	for i, bias := range p.linear {
		body.Labels = append(body.Labels, p.label(i).json())
		body.Linear[i] = jsonNumber(bias)
	}
	for k, t := range p.pairs {
		body.Heads[k], body.Tails[k], body.Quadratic[k] = jsonNumber(t.i), jsonNumber(t.j), jsonNumber(t.weight)
	}
	var text bytes.Buffer
	encoder := json.NewEncoder(&text)
	encoder.SetEscapeHTML(false) // it would change the text of a tuple
	if err := encoder.Encode(struct {
		dimodHeader
		dimodBody
	}{header, body}); err != nil {
		return err
	}
	if err := checkJSONSize(text.Bytes(), statedLimits); err != nil {
		return cannotHold(Dimod, "so large a problem", err.Error())
	}
	_, err := text.WriteTo(w)
	return err
}
