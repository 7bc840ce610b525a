package main

func (a *neon) visitCounting() {
	a.function("visitCounting", "r pointer, rows slice, spans slice, offsets slice, f pointer, sites slice, visited int", func() {
		rows, spans, offsets, factors := a.base("rows"), a.base("spans"), a.base("offsets"), a.word("f")
		a.tableVisits(3, func(site *register, decide decide) {
			span, row := a.element(spans, site, spanBytes), a.element(rows, site, rowBytes)
			next, sums := a.element(offsets, a.uint32At(span, spanStart), 4), a.zeros(quarters)
			a.countDown("positive", add8, sums, rows, next, a.element(offsets, a.uint32At(span, spanMiddle), 4))
			a.countDown("negative", sub8, sums, rows, next, a.element(offsets, a.uint32At(span, spanEnd), 4))

			balance := a.newFrom("VLD1R (R%v), [V%v.B16]", a.scalar("ADD $%d, R%v,", spanBalance, span))
			fields := a.applyToEach(add8, a.applyToPairs(add8, sums, sums), balance)
			for quarter, field := range fields {
				spins := a.loadOne(row, 16*quarter)
				level := a.apply(smax8, a.apply(sub8, a.apply(eor, field, spins), spins), a.everyByte(0))
				fine := a.words(a.apply(and, level, a.everyByte(15)), a.load(factors, 0, 2))
				coarse := a.words(a.apply(highNibble, level), a.load(factors, 32, 2))
				var thresholds [2]*register
				for i := range thresholds {
					product := a.apply(uzp16[1], a.apply(umull16[0], fine[i], coarse[i]), a.apply(umull16[1], fine[i], coarse[i]))
					thresholds[i] = a.apply(eor, product, a.every16(0x8000))
				}
				a.store(row, 16*quarter, decide(quarter, spins, thresholds))
			}
		})
	})
}

// countDown adds to the sums, or takes from them, the rows whose offsets lie from next up to end.
func (a *neon) countDown(label string, o operation, sums []*register, rows, next, end *register) {
	a.emit("CMP R%v, R%v", end, next)
	a.emit("BEQ " + label + "Done")
	a.label(label)
	four := a.fourRows(rows, next)
	for first := 0; first < quarters; first += 2 {
		two := func(n int) []*register {
			return a.applyToPairs(add8, a.load(four[n], 16*first, 2), a.load(four[n+1], 16*first, 2))
		}
		for i, down := range a.applyToPairs(add8, two(0), two(2)) {
			a.update(o, sums[first+i], sums[first+i], down)
		}
	}
	a.advance(16, next)
	a.emit("CMP R%v, R%v", end, next)
	a.emit("BNE " + label)
	a.label(label + "Done")
}
