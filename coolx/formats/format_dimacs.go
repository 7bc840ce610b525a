package formats

import (
	"slices"
	"strings"

	"github.com/coolx-project/cool/coolx/internal/lex"
	"github.com/coolx-project/cool/coolx/internal/spreadsheet"
)

func isDIMACS(s *survey) bool { return isDIMACSHeader(s.opening) }

var dimacsGraphs, dimacsOthers = []string{"edge", "edges", "col"}, []string{"cnf", "wcnf", "sp"}

// isDIMACSHeader also holds for that of a formula or a road map, which must not pass for a title.
func isDIMACSHeader(fields []string) bool {
	return len(fields) >= 4 && strings.EqualFold(fields[0], "p") &&
		slices.Contains(slices.Concat(dimacsGraphs, dimacsOthers), strings.ToLower(fields[1]))
}

// readDIMACS reads "p edge n m" and then m lines "e i j", counted from 1 and perhaps with a weight.
// A line "n i weight" weighs a vertex.
func readDIMACS(in *source) error {
	if err := in.start(); err != nil {
		return err
	}
	if !isDIMACSHeader(in.Fields) || len(in.Fields) > 4 || slices.Contains(dimacsOthers, strings.ToLower(in.Fields[1])) {
		return in.Expected(`"p edge n m"`)
	}
	d, header := in.newDraft(convention{}, 1), in.Number
	var err error
	if d.variables, err = in.size(in.Fields[2], "variables", 1, in.limits.variables); err != nil {
		return err
	}
	promised, err := in.size(in.Fields[3], "edges", 0, in.limits.terms)
	if err != nil {
		return err
	}
	vertexWeights := 0
	for in.NextFields() {
		if strings.EqualFold(in.Fields[0], "n") && len(in.Fields) == 3 && spreadsheet.AreNumbers(in.Fields[1:]) {
			vertexWeights++
			continue
		}
		if !strings.EqualFold(in.Fields[0], "e") || len(in.Fields) < 3 || len(in.Fields) > 4 {
			return in.Expected(`"e i j" or "e i j weight"`)
		}
		if in.Fields = in.Fields[1:]; len(in.Fields) == 2 {
			in.Fields = append(in.Fields, "1")
			d.weightless = true
		}
		if err := in.addTerm(d, d.index); err != nil {
			return err
		}
	}
	if unused := lex.Count(vertexWeights, "vertex weight"); vertexWeights > 0 && in.options.As == AsCut {
		d.Notef("%s, on which no cut depends", unused)
	} else if vertexWeights > 0 {
		d.Warnf(`%s not used: a linear term is a line "e i i weight"`, unused)
	}
	if d.given() > 1 && promised == 2*d.given() {
		d.Warnf("the header promises %d edges, and is taken to count each of the %d from both ends", promised, d.given())
	} else if d.given() != promised {
		return brokenPromise(header, promised, d.given(), "edge")
	}
	return nil
}
