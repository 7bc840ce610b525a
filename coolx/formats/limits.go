package formats

import (
	"fmt"

	"github.com/coolx-project/cool/coolx/internal/lex"
	"github.com/coolx-project/cool/coolx/ising"
)

// MaxVariables limits the variables of one file.
const MaxVariables = ising.MaxSpins

// Sizes that a file may always have.
//
// Deprecated: these are no longer the limits, which are higher and stand in docs/problem-files.md.
const (
	MaxTerms     = 1 << 24
	MaxBytes     = 1 << 30
	MaxJSONBytes = 1 << 27
)

const maxProblems = 10_000

// These bound what is allocated on the way from a draft to its model. The two halves of a matrix are
// one term by then, so an entry takes about half as much.
const bytesPerTerm, bytesPerVariable, bytesPerLabel = 96, 40, 160

// limits bound one file. Nothing is allocated on the word of a header that exceeds them, and bytes
// are counted after decompression. They are a value so that tests can reach them with small inputs.
type limits struct{ variables, terms, bytes int }

var statedLimits = limits{variables: MaxVariables, terms: ising.MaxBonds, bytes: 1 << 32}

// checkSide refuses a dense matrix with too many entries. Its zeros count, as they take time too.
func (l limits) checkSide(side int) error {
	if side > l.variables || side*side > l.terms {
		return fmt.Errorf("a dense matrix of %d × %[1]d exceeds the limit of %d entries or %d variables", side, l.terms, l.variables)
	}
	return nil
}

// checkSquare checks the stated shape of a matrix.
func (l limits) checkSquare(rows, columns int) error {
	switch {
	case rows != columns:
		return fmt.Errorf("the matrix has %s and %s, and must be square", lex.Count(rows, "row"), lex.Count(columns, "column"))
	case rows > l.variables:
		return fmt.Errorf("%d variables exceed the limit of %d", rows, l.variables)
	}
	return nil
}
