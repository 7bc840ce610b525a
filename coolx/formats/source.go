package formats

import (
	"fmt"
	"io"
	"strings"
	"unicode"

	"github.com/coolx-project/cool/coolx/formats/internal/literal"
	"github.com/coolx-project/cool/coolx/internal/doubt"
	"github.com/coolx-project/cool/coolx/internal/lex"
	"github.com/coolx-project/cool/coolx/internal/spreadsheet"
)

// A source is a file on its way to becoming drafts, which a layout reads by words or by rows.
type source struct {
	*spreadsheet.Rows
	survey  *survey
	options Options
	limits  limits
	format  Format
	drafts  []*draft
	stated  statements
	doubted bool // a comment has drawn a warning
	doubt.Notes
}

func (s *survey) source(r io.Reader) *source {
	in := &source{survey: s, options: s.options, limits: s.limits}
	in.Rows = &spreadsheet.Rows{Lines: lex.NewLines(r), Delimiter: s.Delimiter, Numbered: s.Numbered}
	in.OnComment = func(comment string) { in.heed(comment) }
	return in
}

// newDraft begins a problem of the file, whose variables count from first.
func (in *source) newDraft(c convention, first int) *draft {
	d := &draft{convention: c, limits: in.limits, format: in.format, first: first}
	in.drafts = append(in.drafts, d)
	return d
}

// literalFrom passes the comments and titles above the line on which a Python literal starts.
func (in *source) literalFrom(line int) *literal.Reader {
	p := literal.New(in.Lines)
	for p.Peek() != literal.End && in.Number < line {
		in.Text = p.RestOfLine()
		in.skipped("a title")
		if strings.ContainsFunc(in.Text, unicode.IsDigit) && !strings.ContainsFunc(in.Text, unicode.IsLetter) {
			in.Warnf("line %d has only numbers, and they are not used", in.Number)
		}
	}
	return p
}

// start moves to the first line of data or of a header, and notes the titles above it.
func (in *source) start() error {
	noData := errNoProblem
	for titles := 0; in.NextFields(); titles++ {
		switch {
		case !isTitle(in.Fields):
			return nil
		case titles == spreadsheet.MaxTitles:
			return fmt.Errorf("%w, and more than %d such lines cannot be a title", noData, spreadsheet.MaxTitles)
		case titles == 0:
			noData = in.Expected("a header or a term")
		}
		if sgsKey(in.Fields) != "type" {
			in.skipped("a title")
		}
	}
	return noData
}

// isTitle tells prose from a header, and from a term with one mistyped index.
func isTitle(fields []string) bool {
	mistyped := len(fields) == 3 && lex.IsNumber(fields[1]) && lex.IsNumber(fields[2])
	return !lex.IsNumber(fields[0]) && !mistyped && !isQbsolvHeader(fields) && !isDIMACSHeader(fields) && sgsKey(fields) != "size"
}

// skipped notes a line that holds no data, unless it states something about the objective.
func (in *source) skipped(as string) {
	if !in.heed(in.Text) {
		in.Notef("line %d, %s, is taken as %s", in.Number, lex.Quote(lex.Trim(in.Text)), as)
	}
}

// size reads from a header the number of things that follow.
func (in *source) size(text, things string, least, limit int) (int, error) {
	n, err := lex.Whole(text)
	switch {
	case err != nil:
		return 0, in.Errorf("the number of %s: %w", things, err)
	case n < least:
		return 0, in.Errorf("the header gives %d %s", n, things)
	case n > limit:
		return 0, in.Errorf("%d %s exceed the limit of %d", n, things, limit)
	}
	return n, nil
}

// openingCount reads a header that is one number.
func (in *source) openingCount(things string, limit int) (int, error) {
	if err := in.start(); err != nil {
		return 0, err
	}
	if len(in.Fields) != 1 {
		return 0, in.Expected("the number of " + things)
	}
	return in.size(in.Fields[0], things, 1, limit)
}

// addTerm adds the current line, "i j value", to d. The function index finds each variable.
func (in *source) addTerm(d *draft, index func(string) (int32, error)) error {
	if len(in.Fields) != 3 {
		return in.Expected(`"i j value"`)
	}
	weight, err := lex.Number(in.Fields[2])
	if err != nil {
		return in.Errorf("%w", err)
	}
	return in.add(d, index, in.Fields[0], in.Fields[1], weight)
}

func (in *source) add(d *draft, index func(string) (int32, error), from, to string, weight float64) (err error) {
	t := term{weight: weight}
	if t.i, err = index(from); err == nil {
		t.j, err = index(to)
	}
	if err == nil {
		err = d.addTerm(t)
	}
	if err != nil {
		return in.Errorf("%w", err)
	}
	return nil
}

// addTerms adds every remaining line to d, whose header has numbered the variables.
func (in *source) addTerms(d *draft) error {
	for in.NextFields() {
		if err := in.addTerm(d, d.index); err != nil {
			return err
		}
	}
	return nil
}

func (d *draft) index(text string) (int32, error) {
	n, err := lex.Whole(text)
	if err != nil {
		return 0, fmt.Errorf("the index %w", err)
	}
	if n < d.first || n >= d.first+d.variables {
		return 0, fmt.Errorf("index %d lies outside %d to %d", n, d.first, d.first+d.variables-1)
	}
	return int32(n - d.first), nil
}

func brokenPromise(line, promised, found int, noun string) error {
	return fmt.Errorf("line %d: the header promises %s, but the file has %d", line, lex.Count(promised, noun), found)
}
