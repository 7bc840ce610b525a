package formats

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/coolx-project/cool/coolx/internal/lex"
)

// A Meaning says what the numbers of a list or a matrix stand for. In a list, each term counts once.
type Meaning string

// The meanings. Except in a QUBO, a pair counts once, so a matrix must be symmetric or triangular.
const (
	AsQUBO      Meaning = "qubo"       // min Σ Q x x over 0 and 1; of a matrix, x'Qx with every entry as stored
	AsCut       Meaning = "cut"        // the largest cut of a graph
	AsIsing     Meaning = "ising"      // min −Σ J s s − Σ h s, with the fields on the diagonal
	AsIsingPlus Meaning = "ising-plus" // min +Σ J s s + Σ h s, as in dimod
)

var conventions = []convention{binarySum, largestCut, hamiltonian, spinSum}

// ParseMeaning returns the meaning of a name in any letter case. "" stays "", which leaves the
// meaning to the file.
func ParseMeaning(name string) (Meaning, error) {
	meaning := Meaning(strings.ToLower(name))
	if meaning != "" && meaning.convention().meaning == "" {
		return "", fmt.Errorf("unknown meaning %s: the meanings are qubo, cut, ising and ising-plus", lex.Quote(name))
	}
	return meaning, nil
}

func (m Meaning) convention() convention {
	if k := slices.IndexFunc(conventions, func(c convention) bool { return c.meaning == m }); k >= 0 {
		return conventions[k]
	}
	return convention{}
}

// interpret settles the objective from the format, the file's own statements and the options.
func (d *draft) interpret(options Options) error {
	if err := d.takeStatedDomain(); err != nil {
		return err
	}
	if err := d.takeMeaning(options.As); err != nil {
		return err
	}
	if err := d.joinHalves(options.Mirrored); err != nil {
		return err
	}
	if d.guess != "" {
		d.Guessf("%s", d.guess)
	}
	if d.cut && d.stated.sense == Minimize {
		d.Warnf("the file says to minimise, but a cut is always maximised")
	} else {
		d.sense = cmp.Or(d.stated.sense, d.sense)
	}
	if options.Maximize {
		d.sense = Maximize
	}
	return nil
}

// takeStatedDomain gives a vartype dimod's meaning, unless the format has a firm one of its own.
func (d *draft) takeStatedDomain() error {
	switch stated := d.stated.domain; {
	case stated == "":
	case d.meaning == "" || d.weak:
		d.convention = plainSum(stated)
		d.guess = ""
	case d.domain != stated:
		return fmt.Errorf("the vartype is %s, but the header or the format has %s variables: mend the vartype", stated, d.domain)
	}
	return nil
}

func (d *draft) takeMeaning(as Meaning) error {
	if as == "" && (d.meaning == "" || d.weightless && !d.cut) {
		return fmt.Errorf("%w: the file does not say what its numbers mean: give %s", ErrAmbiguous, d.fittingMeanings())
	}
	if as == "" {
		return nil
	}
	if err := d.checkFit(as); err != nil {
		return err
	}
	if d.meaning != as { // else the format says more, such as that a pair counts twice
		if d.meaning != "" && !d.weak {
			d.Notef("the meaning %s replaces the file's own, %s", as, d.meaning)
		}
		d.convention = as.convention()
	}
	d.guess = ""
	return nil
}

// checkFit refuses a meaning that contradicts the file.
func (d *draft) checkFit(as Meaning) error {
	switch {
	case d.format == Dimod && as != d.meaning, d.format == BQPJSON && as != d.meaning:
		return fmt.Errorf("the file states its objective, which is not %s: give --as %s or no meaning", as, d.meaning)
	case d.stated.domain != "" && d.stated.domain != as.convention().domain:
		return fmt.Errorf("the file says that it has %s variables, unlike %s: give %s", d.stated.domain, as, d.fittingMeanings())
	case d.weightless && as != AsCut:
		return fmt.Errorf("the edges have no weights, as %s needs: give %s", as, d.fittingMeanings())
	}
	return nil
}

// fittingMeanings lists the flags with which the file reads.
func (d *draft) fittingMeanings() string {
	lopsided := d.entries && !d.isSymmetricOrTriangular()
	var flags []string
	for _, c := range conventions {
		if d.weightless && !c.cut || d.hasFields && c.cut || lopsided && c.meaning != AsQUBO || c.domain != cmp.Or(d.stated.domain, c.domain) {
			continue
		}
		formula, _, _ := strings.Cut(c.formula, " (")
		flags = append(flags, fmt.Sprintf("--as %s (%s %s)", c.meaning, c.sense, formula))
	}
	return cmp.Or(strings.Join(flags, " or "), "a file whose vartype fits its terms")
}
