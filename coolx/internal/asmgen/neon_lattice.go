package main

// thresholds fills the tables of a pair of sites at a time, with height · 2^(slope · cost) rounded down.
func (a *neon) thresholds() {
	a.function("thresholds", "groups slice, pairs slice, slope float32, height float32", func() {
		groups, pairs, count := a.base("groups"), a.base("pairs"), a.length("pairs")
		slope, height, lowest, one := a.floatParameter("slope"), a.floatParameter("height"), a.float(-60), a.everyByte(1)
		// A look-up can only supply zeros, so it moves each threshold's difference from a downhill one.
		downhill := a.newFrom("VDUP V%v.H[0], V%v.H8", a.apply(fcvtzu, height))
		signed := a.apply(eor, downhill, a.every16(0x8000))
		downhillBytes := []*register{a.apply(uzp8[0], signed, signed), a.apply(uzp8[1], signed, signed)}

		a.repeat("pair", count, 1, func() {
			fractions, exponents := a.splitPowers(a.applyToEach(fmax, a.applyToEach(fmul, a.load(pairs, 0, 4), slope), lowest))
			thresholds := a.applyToPairs(ushl32, a.applyToEach(fcvtzu, a.applyToEach(fmul, fractions, height)), exponents)
			for site, low := range a.load(pairs, pairSources, 2) {
				words := a.apply(eor, downhill, a.apply(uzp16[0], thresholds[site], thresholds[2+site]))
				bytes := []*register{a.apply(tbl, words, low), a.apply(tbl, words, a.apply(add8, low, one))}
				a.store(groups, site*groupBytes+groupLow, a.applyToPairs(eor, bytes, downhillBytes)...)
			}
			a.advance(2*groupBytes, groups)
			a.advance(pairBytes, pairs)
		})
	})
}

func (a *neon) visitLattice() {
	a.function("visitLattice", "r pointer, rows slice, groups slice, sites slice, visited int", func() {
		rows, groups := a.base("rows"), a.base("groups")
		a.tableVisits(2, func(site *register, decide decide) {
			group, row := a.element(groups, site, groupBytes), a.element(rows, site, rowBytes)
			neighbours, table := a.fourRows(rows, group), a.load(group, groupLow, 2)
			for first := 0; first < quarters; first += 2 {
				bits, spins := a.downBits(neighbours, first), a.load(row, 16*first, 2)
				patterns := a.applyToEach(highNibble, a.applyToPairs(eor, bits, spins))
				a.store(row, 16*first, each(patterns, func(i int, pattern *register) *register {
					return decide(first+i, spins[i], a.words(pattern, table))
				})...)
			}
		})
	})
}
