package kernel

import "github.com/coolx-project/cool/coolx/ising"

const (
	groupSize = 4
	patterns  = 1 << groupSize
)

// A table holds sixteen 16-bit values. Low and high bytes lie apart so that a byte shuffle looks up
// 64 replicas at once.
type table struct{ low, high [patterns]uint8 }

func (t *table) set(index int, value int16) {
	t.low[index], t.high[index] = uint8(value), uint8(value>>8)
}

func (t *table) unpack(values *[patterns]int32) {
	for index := range values {
		values[index] = int32(int8(t.high[index]))<<8 | int32(t.low[index])
	}
}

// A group is four neighbours of a site, with a value for each pattern of agreement between them and the site.
type group struct {
	rows [groupSize]uint32 // byte offsets into Block.Rows
	table
}

// findPatterns sets bit n of each lane's byte if neighbour n differs from the site.
func (g *group) findPatterns(found *Row, rows []Row, site *Row) {
	a, b, c, d := &rows[g.rows[0]/Lanes], &rows[g.rows[1]/Lanes], &rows[g.rows[2]/Lanes], &rows[g.rows[3]/Lanes]
	for k := range 8 {
		down := a.word(k)&everyByte | b.word(k)&(2*everyByte) | c.word(k)&(4*everyByte) | d.word(k)&(8*everyByte)
		found.setWord(k, down^site.word(k)&(15*everyByte))
	}
}

// A term couples a site to a row. A field is a term on the row that is always up.
type term struct {
	row    uint32
	weight float64
}

// appendTerms appends the site's terms, padded with zeros to one or more whole groups.
func appendTerms(terms []term, model *ising.Model, site int) []term {
	alwaysUp := uint32(model.Spins()) * Lanes
	neighbours, couplings := model.Neighbours(site)
	for k, j := range neighbours {
		if couplings[k] != 0 {
			terms = append(terms, term{uint32(j) * Lanes, couplings[k]})
		}
	}
	if h := model.Field(site); h != 0 {
		terms = append(terms, term{alwaysUp, h})
	}
	for len(terms) == 0 || len(terms)%groupSize != 0 {
		terms = append(terms, term{alwaysUp, 0})
	}
	return terms
}

// newGroup returns the group of four terms, and what each pattern adds to the cost of a flip.
func newGroup(terms []term) (g group, costs [patterns]float64) {
	for n, t := range terms[:groupSize] {
		g.rows[n] = t.row
		for p := range 1 << n {
			costs[p|1<<n] = costs[p] - 2*t.weight
			costs[p] += 2 * t.weight
		}
	}
	return g, costs
}
