package formats

import (
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/coolx-project/cool/coolx/internal/lex"
)

// symmetryTolerance is relative, and lets pass the rounding in a matrix that was computed.
const symmetryTolerance = 1e-9

// A pair is all that a file gives for two variables, or for one on the diagonal.
type pair struct {
	low, high      int32
	upper, lower   float64 // the sums of the terms (low, high) and (high, low)
	uppers, lowers int     // their numbers
}

func (p pair) isSymmetric() bool {
	return p.low == p.high || math.Abs(p.upper-p.lower) <= symmetryTolerance*math.Abs(p.upper)
}

// sortByPair brings the terms of each pair together, in linear time and keeping their order.
func sortByPair(terms []term, variables int) {
	spare := make([]term, len(terms))
	distribute(spare, terms, variables, func(t term) int32 { return max(t.i, t.j) })
	distribute(terms, spare, variables, func(t term) int32 { return min(t.i, t.j) })
}

// distribute is one pass of a counting sort.
func distribute(to, from []term, keys int, key func(term) int32) {
	next := make([]int32, keys+1)
	for _, t := range from {
		next[key(t)+1]++
	}
	for k := range keys {
		next[k+1] += next[k]
	}
	for _, t := range from {
		k := key(t)
		to[next[k]] = t
		next[k]++
	}
}

// pairsOf sorts the terms and yields their pairs. It has read a pair's terms before it yields it.
func pairsOf(terms []term, variables int) iter.Seq[pair] {
	sortByPair(terms, variables)
	return func(yield func(pair) bool) {
		for k := 0; k < len(terms); {
			p := pair{low: min(terms[k].i, terms[k].j), high: max(terms[k].i, terms[k].j)}
			for ; k < len(terms) && min(terms[k].i, terms[k].j) == p.low && max(terms[k].i, terms[k].j) == p.high; k++ {
				if t := terms[k]; t.i == p.low {
					p.upper += t.weight
					p.uppers++
				} else {
					p.lower += t.weight
					p.lowers++
				}
			}
			if !yield(p) {
				return
			}
		}
	}
}

// joinHalves leaves one term for each pair of a matrix or a mirrored list.
func (d *draft) joinHalves(mirrored bool) error {
	if !d.entries && !mirrored {
		return nil
	}
	asStored := d.entries && d.meaning == AsQUBO && !mirrored
	if asStored {
		d.formula = "x'Qx (every entry as stored)"
	}
	isHalf := d.entries && d.isTriangular()
	countOnce := !asStored && !isHalf
	joined := d.terms[:0]
	for p := range pairsOf(d.terms, d.variables) {
		weight := p.upper + p.lower
		switch {
		case countOnce && !p.isSymmetric():
			return d.unequalHalves(p, mirrored)
		case !d.entries && p.low == p.high && p.uppers > 1 && !d.cut:
			return fmt.Errorf("the term %s stands %d times, but a mirrored list gives a linear term once", d.place(p.low, p.low), p.uppers)
		case countOnce && p.low != p.high:
			weight = p.upper + (p.lower-p.upper)/2
		}
		joined = append(joined, term{p.low, p.high, weight})
	}
	d.terms, d.summedPairs, d.summedLoops = joined, 0, 0
	if mirrored && countOnce {
		d.Notef("the two orders of a pair count as one")
	}
	return nil
}

func (d *draft) isTriangular() bool {
	above := slices.ContainsFunc(d.terms, func(t term) bool { return t.i < t.j })
	below := slices.ContainsFunc(d.terms, func(t term) bool { return t.i > t.j })
	return !above || !below
}

// isSymmetricOrTriangular holds for a matrix in which a pair can count once.
func (d *draft) isSymmetricOrTriangular() bool {
	if d.isTriangular() {
		return true
	}
	for p := range pairsOf(d.terms, d.variables) {
		if !p.isSymmetric() {
			return false
		}
	}
	return true
}

func (d *draft) unequalHalves(p pair, mirrored bool) error {
	found := fmt.Sprintf("%s is %v and %s is %v", d.place(p.low, p.high), p.upper, d.place(p.high, p.low), p.lower)
	if mirrored {
		return fmt.Errorf("the pairs are not mirrored, as %s", found)
	}
	return fmt.Errorf("the matrix must be symmetric or triangular for a pair to count once, but %s", found)
}

// place names a term as the file does.
func (d *draft) place(i, j int32) string {
	name := func(k int32) string {
		switch {
		case d.labels == nil:
			return fmt.Sprint(d.first + int(k))
		case d.labels[k].isName:
			return lex.Quote(d.labels[k].text)
		}
		return d.labels[k].text
	}
	return fmt.Sprintf("(%s, %s)", name(i), name(j))
}

// doubledPairs returns a warning if every pair of a list stands twice, and otherwise "".
func doubledPairs(terms []term, variables int) string {
	mirrored := true
	for p := range pairsOf(slices.Clone(terms), variables) {
		if p.uppers+p.lowers != 2 {
			return ""
		}
		mirrored = mirrored && p.uppers == 1 && p.isSymmetric()
	}
	if mirrored {
		return "every pair stands twice, and both add up: --mirrored counts it as if given once"
	}
	return "every pair stands twice, and both add up"
}
