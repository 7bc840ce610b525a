package formats

import (
	"cmp"
	"errors"
	"fmt"
	"reflect"
	"unicode/utf8"

	"gonum.org/v1/gonum/mat"

	"github.com/coolx-project/cool/coolx/internal/lex"
	"github.com/coolx-project/cool/coolx/ising"
)

// A Term multiplies variables I and J, counted from 0, by a weight. It is linear if I = J.
// Each term counts once, and repeated terms add up.
type Term struct {
	I, J   int
	Weight float64
}

// Terms is a problem as one writes it down. Pass it to QUBO, Ising or Cut.
type Terms struct {
	// List holds the terms. Add appends to it.
	List []Term
	// Offset is the constant of the objective.
	Offset float64
	// Maximize maximises the objective. A cut is always maximised.
	Maximize bool
	// Labels names the variables, if it is not nil.
	Labels []string
	// Variables is their number. If it is 0, the labels or else the highest index decide.
	Variables int
}

// Add adds weight × v_i × v_j, or weight × v_i if i = j.
func (t *Terms) Add(i, j int, weight float64) { t.List = append(t.List, Term{i, j, weight}) }

// QUBO returns the problem min Offset + Σ Weight·x_I·x_J over x = 0 or 1.
func QUBO(t Terms) (*Problem, error) { return t.build(binarySum) }

// Ising returns the problem min Offset − Σ J·s_I·s_J − Σ h·s_I over s = ±1, in the sign
// convention of package ising.
func Ising(t Terms) (*Problem, error) { return t.build(hamiltonian) }

// Cut returns the Max-Cut problem of the graph whose edges are the terms.
func Cut(t Terms) (*Problem, error) { return t.build(largestCut) }

func (t Terms) build(c convention) (*Problem, error) {
	if t.Maximize {
		c.sense = Maximize
	}
	if !isFinite(t.Offset) {
		return nil, fmt.Errorf("the offset is %v", t.Offset)
	}
	d := &draft{convention: c, stated: statements{offset: &t.Offset}, terms: make([]term, len(t.List))}
	stated := cmp.Or(t.Variables, len(t.Labels))
	switch {
	case stated < 0 || stated > MaxVariables:
		return nil, fmt.Errorf("a problem has 1 to %d variables, not %d", MaxVariables, stated)
	case t.Labels != nil && len(t.Labels) != stated:
		return nil, fmt.Errorf("%s for %s", lex.Count(len(t.Labels), "label"), lex.Count(stated, "variable"))
	}
	d.variables = stated
	for k, given := range t.List {
		if bound := cmp.Or(stated, MaxVariables); min(given.I, given.J) < 0 || max(given.I, given.J) >= bound {
			return nil, fmt.Errorf("term %d, (%d, %d), lies outside variables 0 to %d", k, given.I, given.J, bound-1)
		}
		if !isFinite(given.Weight) {
			return nil, fmt.Errorf("the weight of term %d, (%d, %d), is %v", k, given.I, given.J, given.Weight)
		}
		d.terms[k] = term{int32(given.I), int32(given.J), given.Weight}
		d.variables = max(d.variables, given.I+1, given.J+1)
	}
	var set labelSet
	for i, name := range t.Labels {
		if !utf8.ValidString(name) || int(set.add(label{text: name, isName: true})) != i {
			return nil, fmt.Errorf("label %d, %s, is repeated or not UTF-8", i, lex.Quote(name))
		}
	}
	d.labels = set.labels
	return d.problem()
}

// FromMatrix returns the problem that a square matrix stands for, with variables counted from 0.
// The zeros of a sparse matrix cost no time if it is a [mat.NonZeroDoer].
func FromMatrix(m mat.Matrix, as Meaning) (*Problem, error) {
	as, err := ParseMeaning(string(as))
	switch {
	case err != nil:
		return nil, err
	case as == "":
		return nil, errors.New("a matrix needs a meaning: AsQUBO, AsCut, AsIsing or AsIsingPlus")
	case m == nil || reflect.ValueOf(m).Kind() == reflect.Pointer && reflect.ValueOf(m).IsNil():
		return nil, errors.New("the matrix is nil")
	}
	rows, columns := m.Dims()
	if err := statedLimits.checkSquare(rows, columns); err != nil {
		return nil, err
	}
	d := &draft{limits: statedLimits, entries: true, variables: rows}
	if sparse, ok := m.(mat.NonZeroDoer); ok {
		sparse.DoNonZero(func(row, column int, x float64) {
			if err == nil {
				err = d.addEntry(row, column, x)
			}
		})
	} else {
		err = statedLimits.checkSide(rows)
		for k := 0; k < rows*columns && err == nil; k++ {
			err = d.addEntry(k/columns, k%columns, m.At(k/columns, k%columns))
		}
	}
	if err != nil {
		return nil, err
	}
	return d.problemFor(Options{As: as})
}

// FromModel returns the problem of minimising a model's energy, with spins counted from 0.
func FromModel(m *ising.Model) *Problem {
	terms := make([]term, 0, m.Spins()+m.NumBonds())
	for i := range m.Spins() {
		terms = append(terms, term{int32(i), int32(i), m.Field(i)})
	}
	for b := range m.Bonds() {
		terms = append(terms, term{int32(b.I), int32(b.J), b.Weight})
	}
	p := &Problem{objective: newObjective(hamiltonian, m.Spins(), terms), model: m}
	p.offset = plainZero(m.Offset())
	return p
}

// WithoutOffset returns the problem less its constant, which only the Dimod format can hold.
// The best states stay the same.
func (p *Problem) WithoutOffset() *Problem {
	shifted := *p
	shifted.offset = 0
	shifted.model, _ = shifted.toModel() // smaller sums than p's cannot overflow
	return &shifted
}
