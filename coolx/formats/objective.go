package formats

import (
	"fmt"
	"math"

	"github.com/coolx-project/cool/coolx/ising"
)

// A term multiplies variables i and j by a weight. It is linear if i = j.
type term struct {
	i, j   int32
	weight float64
}

// A convention says what the numbers of a format mean.
type convention struct {
	meaning Meaning
	domain  Domain
	sense   Sense
	formula string
	cut     bool // a pair counts if its spins differ, in place of their product
	negated bool // the objective has the opposite sign to the numbers
	twice   bool // a pair stands for both Q_ij and Q_ji
}

var (
	hamiltonian = convention{meaning: AsIsing, domain: Spin, sense: Minimize, formula: "−Σ J s s − Σ h s", negated: true}
	spinSum     = convention{meaning: AsIsingPlus, domain: Spin, sense: Minimize, formula: "Σ J s s + Σ h s"}
	binarySum   = convention{meaning: AsQUBO, domain: Binary, sense: Minimize, formula: "Σ Q x x (each term once)"}
	largestCut  = convention{meaning: AsCut, domain: Spin, sense: Maximize, formula: "cut", cut: true}
)

// plainSum is the convention of dimod and bqpjson.
func plainSum(domain Domain) convention {
	if domain == Binary {
		return binarySum
	}
	return spinSum
}

func symmetricMatrix(sense Sense) convention {
	return convention{meaning: AsQUBO, domain: Binary, sense: sense, formula: "x'Qx (off-diagonal terms twice)", twice: true}
}

// An objective is scale × (offset + Σ linear v + Σ weight v v).
type objective struct {
	convention
	scale, offset float64
	linear        []float64
	pairs         []term // in the order given, repeats included
}

// newObjective takes over terms. Negating and doubling them is exact.
func newObjective(c convention, variables int, terms []term) objective {
	o := objective{convention: c, scale: 1, linear: make([]float64, variables), pairs: terms[:0]}
	for _, t := range terms {
		if c.negated {
			t.weight = -t.weight
		}
		switch {
		case t.i != t.j && c.twice:
			o.pairs = append(o.pairs, term{t.i, t.j, 2 * t.weight})
		case t.i != t.j:
			o.pairs = append(o.pairs, t)
		case !c.cut:
			o.linear[t.i] += t.weight
		}
	}
	return o
}

func (o *objective) sign() float64 {
	if o.sense == Maximize {
		return -1
	}
	return 1
}

func (o *objective) value(spin int8) int {
	if o.domain == Binary && spin < 0 {
		return 0
	}
	return int(spin)
}

func (o *objective) evaluate(s ising.State) float64 {
	sum := 0.0
	for i, weight := range o.linear {
		sum += weight * float64(o.value(s[i]))
	}
	for _, t := range o.pairs {
		if !o.cut {
			sum += t.weight * float64(o.value(s[t.i])*o.value(s[t.j]))
		} else if s[t.i] != s[t.j] {
			sum += t.weight
		}
	}
	return o.scale * (o.offset + sum)
}

// toModel substitutes x = (1 + s)/2 for a binary variable and (1 − s s)/2 for a cut edge.
func (o *objective) toModel() (*ising.Model, error) {
	if err := o.checkRange(); err != nil {
		return nil, err
	}
	// A field of 0 is never written, so that a variable in no term touches no memory.
	offset, fields := o.offset, make([]float64, len(o.linear))
	for i, weight := range o.linear {
		if o.domain == Binary {
			weight /= 2
			offset += weight
		}
		if weight != 0 {
			fields[i] = weight
		}
	}
	factor := o.sign() * o.scale
	bonds := make([]ising.Bond, len(o.pairs))
	for k, t := range o.pairs {
		weight := t.weight
		switch {
		case o.cut:
			offset += weight / 2
			weight /= -2
		case o.domain == Binary:
			weight /= 4
			offset += weight
			fields[t.i] += weight
			fields[t.j] += weight
		}
		bonds[k] = ising.Bond{I: int(t.i), J: int(t.j), Weight: plainZero(-factor * weight)}
	}
	for i, field := range fields {
		if field != 0 {
			fields[i] = plainZero(-factor * field)
		}
	}
	model, err := ising.New(len(fields), bonds, fields, plainZero(factor*offset))
	if err != nil {
		return nil, fmt.Errorf("the terms make no Ising model: %w", err)
	}
	return model, nil
}

// checkRange applies the bound of package ising to the original coefficients, whose total is no
// smaller than the model's.
func (o *objective) checkRange() error {
	total := max(o.offset, -o.offset)
	for _, weight := range o.linear {
		total += max(weight, -weight)
	}
	for _, t := range o.pairs {
		total += max(t.weight, -t.weight)
	}
	if !isFinite(4 * total * o.scale) {
		return fmt.Errorf("the coefficients add up to %g, too much for float64 energies", total*o.scale)
	}
	return nil
}

// plainZero turns −0 into 0.
func plainZero(x float64) float64 {
	if x == 0 {
		return 0
	}
	return x
}

func isFinite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
