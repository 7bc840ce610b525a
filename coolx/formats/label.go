package formats

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/coolx-project/cool/coolx/formats/internal/literal"
	"github.com/coolx-project/cool/coolx/internal/lex"
	"github.com/coolx-project/cool/coolx/internal/spreadsheet"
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

func cellLabel(cell string) (label, error) {
	if n, err := strconv.Atoi(cell); err == nil && n >= 0 {
		return numberLabel(n), nil
	}
	switch {
	case cell == "":
		return label{}, errors.New("a variable is missing")
	case spreadsheet.IsPlainNumber(cell) && strings.ContainsFunc(cell, unicode.IsDigit): // Nan and Inf are names
		n, err := lex.Whole(cell)
		if err != nil {
			return label{}, fmt.Errorf("the index %w", err)
		}
		return numberLabel(n), nil
	case spreadsheet.OpensWithError(cell):
		return label{}, fmt.Errorf("%s is a spreadsheet's error, not a variable", lex.Quote(cell))
	case !utf8.ValidString(cell):
		return label{}, fmt.Errorf("the name %s is in an unknown encoding: save the file as UTF-8", lex.Quote(cell))
	case strings.ContainsFunc(cell, unicode.IsControl):
		return label{}, fmt.Errorf("the name %s holds a control character", lex.Quote(cell))
	}
	return label{text: cell, isName: true}, nil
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

// valueLabel returns a variable as dimod's JSON would hold it.
func valueLabel(v literal.Value) (label, error) {
	switch v.Kind {
	case literal.String:
		return label{text: v.Text, isName: true}, nil
	case literal.Tuple:
		parts := make([]label, len(v.Items))
		for k, item := range v.Items {
			var err error
			if parts[k], err = valueLabel(item); err != nil {
				return label{}, err
			}
		}
		return tupleLabel(parts...), nil
	}
	n, err := strconv.Atoi(v.Text)
	if err != nil {
		n, err = lex.Whole(v.Text)
	}
	if err != nil {
		return label{}, fmt.Errorf("the variable %s is no whole number, string or tuple", lex.Quote(v.Text))
	}
	return numberLabel(n), nil
}

func tupleLabel(parts ...label) label {
	texts := make([]string, len(parts))
	for k, part := range parts {
		texts[k] = string(part.json())
	}
	return label{text: "[" + strings.Join(texts, ",") + "]"}
}
