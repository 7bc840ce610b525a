package formats

import (
	"cmp"
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/coolx-project/cool/coolx/internal/lex"
	"github.com/coolx-project/cool/coolx/internal/spreadsheet"
)

// Terms of three or more variables and the clauses of a formula are not read, and must not pass for a matrix.

const reduction = "reduce them to pairs with dimod's make_quadratic, as this command of coolx's clone does: " +
	"python scripts/to_quadratic.py FILE model.json"

var errHigherOrder = errors.New("terms of third or higher order are not read")

func (in *source) higherOrder() error {
	if as := in.options.As; as != "" && as != AsCut {
		return fmt.Errorf("%w: %s %s", errHigherOrder, reduction, as)
	}
	return fmt.Errorf("%w: %s", errHigherOrder, reduction)
}

// isTermOfAnyOrder holds for distinct indices and a weight.
func isTermOfAnyOrder(cells []string) bool {
	if len(cells) < 2 {
		return false
	}
	indices := cells[:len(cells)-1]
	return lex.AreWhole(indices) && lex.IsNumber(cells[len(indices)]) && len(slices.Compact(slices.Sorted(slices.Values(indices)))) == len(indices)
}

// hasHigherOrder holds if each of the first rows is a term, and one of them has three variables or more.
func (s *survey) hasHigherOrder() bool {
	const highest = 20 // a wider table is a matrix
	return s.Width <= highest && slices.ContainsFunc(s.Rows, func(r spreadsheet.Row) bool { return len(r.Cells) > 3 }) &&
		!slices.ContainsFunc(s.Rows, func(r spreadsheet.Row) bool { return !isTermOfAnyOrder(r.Cells) })
}

// explainHigherOrder adds to an error that the rows may be a polynomial's.
func (in *source) explainHigherOrder(err error) error {
	isList := in.format == Edges || in.format == CSV || in.format == Chook
	switch {
	case errors.Is(err, errHigherOrder) || errors.Is(err, errClauses):
	case in.survey.hasHigherOrder(), isList && len(in.Fields) > 3 && isTermOfAnyOrder(in.Fields):
		return fmt.Errorf("%w; a row seems to be a term of three or more variables, and %w", err, in.higherOrder())
	case in.format == Edges && in.options.As != AsCut && strings.Count(in.Text, "\t") == 1 && isTermOfAnyOrder(in.Fields) &&
		len(in.survey.Rows) > 0 && len(in.survey.Rows[0].Cells) == 3: // further down than isChookText looks
		return fmt.Errorf("%w; --format chook takes a row of two cells for a linear term", err)
	}
	return err
}

// doubtMatrix refuses a matrix that is just what Chook writes for a few terms of higher order.
func (in *source) doubtMatrix(d *draft) error {
	if in.options.Format != "" || !in.survey.hasHigherOrder() || in.survey.IsSpreadsheet() {
		return nil
	}
	rising := !slices.ContainsFunc(in.survey.Rows, func(r spreadsheet.Row) bool {
		return !slices.IsSortedFunc(r.Cells[:len(r.Cells)-1], compareWhole)
	})
	switch hasTabs := in.Delimiter == '\t'; {
	case rising && hasTabs:
		return fmt.Errorf("%w: the rows are a matrix with --format matrix, or else %w", ErrAmbiguous, in.higherOrder())
	case rising || hasTabs:
		d.Guessf("the rows are taken for a matrix, which --format matrix confirms, and not for terms of higher order")
	}
	return nil
}

var errClauses = errors.New("these are the clauses of a SAT or MaxSAT formula (cnf or wcnf), which are not read")

// clausePattern matches a clause of the newer wcnf, which has no header: a weight or h, literals and 0.
var clausePattern = regexp.MustCompile(`^(h|[1-9]\d*)( -?[1-9]\d*)+ 0$`)

// refuseClauses knows a formula by its name, its header or its first lines.
func (s *survey) refuseClauses() error {
	rows, side, isTelling := 0, 0, false
	for in := s.headSource(); rows < spreadsheet.SampleRows && s.Rows != nil && in.NextFields(); rows++ {
		line := strings.Join(in.Fields, " ")
		if isDIMACSHeader(in.Fields) && strings.HasSuffix(strings.ToLower(in.Fields[1]), "cnf") {
			side, isTelling = -1, true
			break
		}
		if !clausePattern.MatchString(line) {
			isTelling = false
			break
		}
		isTelling = isTelling || len(in.Fields) > 3 || strings.ContainsAny(line, "h-") // or else edges of weight 0
		if side = cmp.Or(side, len(in.Fields)); side != len(in.Fields) || line[0] == 'h' {
			side = -1
		}
	}
	switch extension := extensionOf(s.options.Name); {
	case extension == ".cnf" || extension == ".wcnf" || isTelling && rows != side:
		return fmt.Errorf("%w: %s", errClauses, reduction)
	case isTelling:
		return fmt.Errorf("%w: the rows are a matrix with --format matrix, or else %w: %s", ErrAmbiguous, errClauses, reduction)
	}
	return nil
}
