package formats

import (
	"bytes"
	"cmp"
	"encoding/json"
	"fmt"
	"slices"
	"strings"

	"github.com/coolx-project/cool/coolx/formats/internal/jsonwalk"
	"github.com/coolx-project/cool/coolx/internal/lex"
)

func isChookJSON(s *survey) bool { return s.hasKey("problem") }

// readChookJSON reads {"problem": {"type": "ising", "terms": [{"w": 2, "ids": [0, 1]}, …]}}.
func readChookJSON(in *source) error {
	j, d := jsonwalk.New(in.Source), in.newDraft(convention{}, 0)
	var set labelSet
	var kind string
	addTerm := func(k int) error {
		var given struct {
			Weight json.Number   `json:"w"`
			IDs    []json.Number `json:"ids"`
		}
		at, err := place{"terms", k}, j.Decode(&given)
		weight, weightErr := lex.Number(string(given.Weight))
		switch {
		case err != nil:
			return err
		case weightErr != nil || len(given.IDs) == 0:
			return fmt.Errorf("%v needs ids, and a finite number w", at)
		case len(given.IDs) > 2:
			return fmt.Errorf("%v has %d variables, and %w", at, len(given.IDs), in.higherOrder())
		}
		first, firstErr := set.addNumber(string(given.IDs[0]), in.limits)
		last, lastErr := set.addNumber(string(given.IDs[len(given.IDs)-1]), in.limits)
		if err := cmp.Or(firstErr, lastErr); err != nil {
			return fmt.Errorf("%v: %w", at, err)
		}
		if len(given.IDs) == 1 {
			return d.addTerm(term{first, first, weight})
		}
		return d.addPair(term{first, last, weight}, at)
	}
	problem := func() error { return j.Object(jsonwalk.Members{"type": j.Into(&kind), "terms": j.List(addTerm)}) }
	if err := j.Whole(jsonwalk.Members{"problem": problem}); err != nil {
		return err
	}
	set.labelVariables(d)
	if d.convention = map[string]convention{"ising": spinSum, "hobo": binarySum}[strings.ToLower(kind)]; d.meaning == "" {
		return fmt.Errorf("the problem's type is %s, not ising or hobo", lex.Quote(kind))
	}
	in.stated.domain = d.domain
	return nil
}

// isChookText holds for tab-separated terms of which some have one index, where a graph would have counts
// or an edge without its weight. Without such a term, the file is a plain list.
func isChookText(s *survey) bool {
	if s.Delimiter != '\t' || s.options.As == AsCut || len(s.Rows) < 2 || len(s.Rows[0].Cells) < 2 || !isTermOfAnyOrder(s.Rows[0].Cells) {
		return false
	}
	linear, others := 0, 0
	// A last line without its end may have been cut off.
	for l := lex.NewLines(bytes.NewReader(s.head[:bytes.LastIndexAny(s.head, "\r\n")+1])); l.Next(); {
		switch tabs := strings.Count(l.Text, "\t"); {
		case l.Text[0] < '0' || l.Text[0] > '9':
		case tabs == 1 && len(lex.Words(l.Text)) == 2:
			linear++
		case tabs > 1:
			others++
		}
	}
	if first := s.Rows[0].Cells; len(first) == 2 && lex.AreWhole(first) && first[0] != "0" { // the counts "n m", perhaps
		if terms, _ := lex.Whole(first[1]); linear == 1 || terms == linear+others-1 {
			return false
		}
	}
	return linear > 0 && others > 0
}

// readChookText reads rows "i weight" and "i j weight".
func readChookText(in *source) error {
	d := in.newDraft(convention{}, 0)
	if err := in.start(); err != nil {
		return err
	}
	in.Again = true
	linear := 0
	var set labelSet
	index := func(text string) (int32, error) { return set.addNumber(text, in.limits) }
	for in.NextFields() {
		switch {
		case len(in.Fields) == 2 && strings.Count(in.Text, "\t") < 2: // or else a cell is empty
			in.Fields = slices.Insert(in.Fields, 0, in.Fields[0])
			linear++
		case len(in.Fields) == 3 && in.Fields[0] == in.Fields[1]:
			return in.Expected(`"i value" or "i j value" with two variables`)
		}
		if err := in.addTerm(d, index); err != nil {
			return err
		}
	}
	set.labelVariables(d)
	if d.hasFields = linear > 0; d.hasFields {
		d.Notef("%s of two cells taken as linear terms", lex.Count(linear, "row"))
	}
	return nil
}
