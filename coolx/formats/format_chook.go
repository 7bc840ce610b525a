package formats

import (
	"bytes"
	"cmp"
	"fmt"
	"math"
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
		at, given := place{"terms", k}, struct {
			W   float64
			IDs []*int
		}{W: math.NaN()}
		if err := j.Decode(&given); err != nil || math.IsNaN(given.W) {
			return cmp.Or(err, at.check(given.W))
		}
		if len(given.IDs) > 2 {
			return fmt.Errorf("%v has %d variables, and %w", at, len(given.IDs), in.higherOrder())
		}
		if len(given.IDs) == 0 || slices.ContainsFunc(given.IDs, func(id *int) bool { return id == nil || *id < 0 }) {
			return fmt.Errorf("%v needs one or two ids from 0 up", at)
		}
		first, firstErr := set.addWithin(numberLabel(*given.IDs[0]), in.limits)
		last, lastErr := set.addWithin(numberLabel(*given.IDs[len(given.IDs)-1]), in.limits)
		if len(given.IDs) == 1 {
			return cmp.Or(firstErr, d.addTerm(term{first, first, given.W}))
		}
		return cmp.Or(firstErr, lastErr, d.addPair(term{first, last, given.W}, at))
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
	for line := range bytes.Lines(s.head) {
		switch tabs := bytes.Count(line, []byte("\t")); {
		case line[0] < '0' || line[0] > '9':
		case tabs == 1 && line[len(line)-1] == '\n' && len(bytes.Fields(line)) == 2: // not a line that was cut off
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
	err := in.addNumberedRows(d, func(index func(string) (int32, error)) error {
		switch {
		case len(in.Fields) == 2 && strings.Count(in.Text, "\t") < 2: // or else a cell is empty
			in.Fields = slices.Insert(in.Fields, 0, in.Fields[0])
			linear++
		case len(in.Fields) == 3 && in.Fields[0] == in.Fields[1]:
			return in.Expected(`"i value" or "i j value" with two variables`)
		}
		return in.addTerm(d, index)
	})
	if d.hasFields = linear > 0; d.hasFields {
		d.Notef("%s of two cells taken as linear terms", lex.Count(linear, "row"))
	}
	return err
}
