package formats

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"
	"unicode/utf8"
)

// anyJSON stands for Dimod and BQPJSON, until the keys tell them apart.
const anyJSON Format = "dimod or bqpjson"

func readJSON(r io.Reader, format Format, limits limits) (*draft, error) {
	text, err := io.ReadAll(&cappedReader{r: r, limit: limits.jsonBytes})
	if err != nil {
		return nil, err
	}
	if err := checkJSONSize(text, limits); err != nil {
		return nil, err
	}
	if err := checkUTF8(text); err != nil {
		return nil, err
	}
	var keys struct {
		Type   *string `json:"variable_type"`
		Domain *string `json:"variable_domain"`
	}
	if err := unmarshal(text, &keys); err != nil {
		return nil, err
	}
	switch {
	case format == Dimod || format == anyJSON && keys.Type != nil:
		return readDimod(text)
	case format == BQPJSON || keys.Domain != nil:
		return readBQPJSON(text)
	}
	return nil, errors.New("the JSON has neither dimod's variable_type nor bqpjson's variable_domain: " +
		`save a matrix or the edges alone, as nested lists, and any offset above them, as in "# offset=5"`)
}

// checkUTF8 comes first because encoding/json would garble a label in silence.
func checkUTF8(text []byte) error {
	number := 0
	for line := range bytes.Lines(text) {
		if number++; !utf8.Valid(line) {
			return fmt.Errorf("line %d: the text is in an unknown encoding: save it as UTF-8", number)
		}
	}
	return nil
}

// checkJSONSize counts values too, as two bytes of text can take dozens in memory.
func checkJSONSize(text []byte, limits limits) error {
	if len(text) > limits.jsonBytes || bytes.Count(text, []byte(",")) > limits.terms {
		return fmt.Errorf("the JSON exceeds the limit of %d bytes or %d values", limits.jsonBytes, limits.terms)
	}
	return nil
}

// unmarshal is json.Unmarshal with errors that name the line and speak of JSON, not of Go.
func unmarshal(text []byte, into any) error {
	line := func(offset int64) int { return 1 + bytes.Count(text[:max(0, offset-1)], []byte("\n")) }
	err := json.Unmarshal(text, into)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		return fmt.Errorf("line %d: invalid JSON: %w", line(syntax.Offset), err)
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		if mismatch.Field == "" {
			return fmt.Errorf("expected a JSON object, found a JSON %s", mismatch.Value)
		}
		return fmt.Errorf("line %d: %s cannot be a JSON %.40s", line(mismatch.Offset), mismatch.Field, mismatch.Value)
	}
	return err
}

// A jsonNumber is NaN for anything but a finite number, where a float64 would read null as 0.
type jsonNumber float64

var absent = jsonNumber(math.NaN())

func (n *jsonNumber) UnmarshalJSON(text []byte) error {
	*n = absent
	if x, err := parseNumber(strings.Trim(string(text), `"`)); err == nil {
		*n = jsonNumber(x)
	}
	return nil
}

// firstError keeps the first of many checks that fails.
type firstError struct{ err error }

func (f *firstError) failf(format string, args ...any) {
	if f.err == nil {
		f.err = fmt.Errorf(format, args...)
	}
}

// A place is a key of a JSON file, and the entry of its list unless that is −1.
type place struct {
	key   string
	entry int
}

func (p place) String() string {
	if p.entry < 0 {
		return p.key
	}
	return fmt.Sprintf("%s[%d]", p.key, p.entry)
}

func (f *firstError) number(n jsonNumber, at place) float64 {
	if !isFinite(float64(n)) {
		f.failf("%v is missing or not a finite number", at)
	}
	return float64(n)
}

// pair refuses a quadratic term on one variable, which would be misread as a linear one.
func (f *firstError) pair(t term, at place) term {
	if t.i == t.j {
		f.failf("%v joins a variable to itself", at)
	}
	return t
}
