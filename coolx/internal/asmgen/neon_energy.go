package main

import "fmt"

// sumOpposed takes half a row at a time. The float64 2 has only its top byte set, so one look-up
// turns two lanes into factors of 0 or 2. Doubling the terms and halving their sum is exact.
func (a *neon) sumOpposed() {
	a.function("sumOpposed", "sums pointer, rows slice, links slice", func() {
		const nothing, topOfTwo, half = 0x00FFFFFFFFFFFFFF, 0x40, 0x3FE0000000000000
		out, rows, two := a.word("sums"), a.base("rows"), a.everyByte(topOfTwo)
		var toTop []*register
		for lane := uint64(0); lane < 16; lane += 2 {
			toTop = append(toTop, a.constant(lane<<56|nothing, (lane+1)<<56|nothing))
		}
		for part := 0; part < rowBytes; part += 32 {
			link, count, sums := a.base("links"), a.length("links"), a.zeros(16)
			a.emit("CBZ R%v, done%d", count, part)
			a.repeat(fmt.Sprint("link", part), count, 1, func() {
				end := func(n int) []*register { return a.load(a.element(rows, a.uint32At(link, 4*n), 1), part, 2) }
				opposed := a.applyToEach(and, a.applyToPairs(eor, end(0), end(1)), two)
				weight := a.newFrom("VLD1R (R%v), [V%v.D2]", a.scalar("ADD $%d, R%v,", linkWeight, link))
				for i, sum := range sums {
					a.update(fmla64, sum, a.apply(tbl, opposed[i/8], toTop[i%8]), weight)
				}
				a.advance(linkBytes, link)
			})
			a.label(fmt.Sprint("done", part))
			a.store(out, 8*part, a.applyToEach(fmul64, sums, a.every64(half))...)
		}
	})
}
