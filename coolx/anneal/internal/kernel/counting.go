package kernel

import (
	"math"

	"github.com/coolx-project/cool/coolx/ising"
)

// A counter serves models whose terms all have one magnitude, as in unweighted Max-Cut. A flip then
// costs a whole number of quanta, its level, which comes from counting neighbours in a byte.
type counter struct {
	spans   []span   // one for each site
	offsets []uint32 // of rows, in bytes
	quantum float64
	factors factors
}

// A span owns the positive terms offsets[start:middle] and the negative terms offsets[middle:end].
// Both are padded to a multiple of four with the row that is always up.
type span struct {
	start, middle, end uint32
	balance            int32 // positive terms minus negative ones
}

// factors give the threshold of a level as fine[level%16] · coarse[level/16] / drawRange. All three
// are rounded down, so it lies at most 3 below drawRange times the acceptance probability.
type factors struct{ fine, coarse table }

// newCounter returns nil if magnitudes differ or a site has more terms than a byte can count.
func newCounter(model *ising.Model) *counter {
	var c counter
	var terms []term
	for site := range model.Spins() {
		terms = appendTerms(terms[:0], model, site)
		start := len(c.offsets)
		positive := c.appendOffsets(terms, 1, model)
		middle := len(c.offsets)
		negative := c.appendOffsets(terms, -1, model)
		for _, t := range terms {
			if cost := 2 * math.Abs(t.weight); c.quantum == 0 {
				c.quantum = cost
			} else if cost != 0 && cost != c.quantum {
				return nil
			}
		}
		if positive+negative > math.MaxInt8 {
			return nil
		}
		c.spans = append(c.spans, span{uint32(start), uint32(middle), uint32(len(c.offsets)), int32(positive - negative)})
	}
	return &c
}

// appendOffsets appends the rows of the terms of one sign, and returns their number before padding.
func (c *counter) appendOffsets(terms []term, sign float64, model *ising.Model) (count int) {
	for _, t := range terms {
		if t.weight*sign > 0 {
			c.offsets = append(c.offsets, t.row)
			count++
		}
	}
	for len(c.offsets)%4 != 0 {
		c.offsets = append(c.offsets, uint32(model.Spins())*Lanes)
	}
	return count
}

func (c *counter) setBeta(beta, ceiling float64) {
	fill := func(t *table, value, ratio float64) {
		for i := range patterns {
			t.set(i, int16(uint16(min(value, math.MaxUint16))))
			value *= ratio
		}
	}
	fill(&c.factors.fine, ceiling*drawRange, math.Exp(-beta*c.quantum))
	fill(&c.factors.coarse, drawRange, math.Exp(-beta*c.quantum*patterns))
}

// visitCountingGo visits sites in turn, and stops after one that leaves a lane unsure.
func visitCountingGo(r *registers, rows []Row, spans []span, offsets []uint32, f *factors, sites []int32) (visited int) {
	var byLevel bounds // the index is an int8
	var fine, coarse [patterns]int32
	f.fine.unpack(&fine)
	f.coarse.unpack(&coarse)
	for index := range byLevel {
		level := max(int8(index), 0)
		threshold := uint32(uint16(fine[level%patterns])) * uint32(uint16(coarse[level/patterns])) / drawRange
		byLevel[index] = newBound(threshold + 2)
	}
	for n, site := range sites {
		at, row := spans[site], &rows[site]
		positive, negative := countDown(rows, offsets[at.start:at.middle]), countDown(rows, offsets[at.middle:at.end])
		var levels Row
		for k := range 8 {
			// A byte of 128 + x borrows nothing from the next, and 256 minus it is 128 − x.
			field := uint64(128+at.balance)*everyByte + 2*negative[k] - 2*positive[k]
			down := row.word(k)
			levels.setWord(k, (field^down+down&everyByte)^128*everyByte)
		}
		if r.decide(row, &levels, &byLevel); r.unsure != 0 {
			return n + 1
		}
	}
	return len(sites)
}

// countDown returns a byte for each lane with the number of the rows that are down.
func countDown(rows []Row, offsets []uint32) (counts [8]uint64) {
	for ; len(offsets) >= 4; offsets = offsets[4:] {
		a, b, c, d := &rows[offsets[0]/Lanes], &rows[offsets[1]/Lanes], &rows[offsets[2]/Lanes], &rows[offsets[3]/Lanes]
		for k := range counts {
			counts[k] += a.word(k)&everyByte + b.word(k)&everyByte + c.word(k)&everyByte + d.word(k)&everyByte
		}
	}
	return counts
}
