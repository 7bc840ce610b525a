package main

func (a *neon) bitOfLane() *register { return a.every64(0x8040201008040201) }

// gatherBits turns the masks of four quarters into a bit for each lane, in the low word of a vector.
func (a *neon) gatherBits(masks []*register, bitOfLane *register) *register {
	nibbles := a.fold(addp8, a.applyToEach(and, masks, bitOfLane)...)
	return a.apply(addp8, nibbles, nibbles)
}

// A spreader undoes gatherBits.
type spreader struct {
	*neon
	bit        *register
	byteOfLane []*register
}

func (a *neon) newSpreader() spreader {
	const ones = 0x0101010101010101
	s := spreader{neon: a, bit: a.bitOfLane()}
	for quarter := range uint64(quarters) {
		s.byteOfLane = append(s.byteOfLane, a.constant(2*quarter*ones, (2*quarter+1)*ones))
	}
	return s
}

func (s spreader) spread(bits *register) (masks []*register) {
	return each(s.byteOfLane, func(_ int, index *register) *register { return s.apply(cmtst8, s.apply(tbl, bits, index), s.bit) })
}

// eachRow emits a loop over the rows, of which there is at least one.
func (a *neon) eachRow(body func(row *register)) {
	row := a.base("rows")
	a.repeat("row", a.length("rows"), 1, func() {
		body(row)
		a.advance(rowBytes, row)
	})
}

func (a *neon) packRows() {
	a.function("packRows", "down slice, rows slice", func() {
		down, bitOfLane := a.base("down"), a.bitOfLane()
		a.eachRow(func(row *register) {
			a.emit("FMOVD.P F%v, 8(R%v)", a.gatherBits(a.load(row, 0, quarters), bitOfLane), down)
		})
	})
}

func (a *neon) flipRows() {
	a.function("flipRows", "rows slice, lanes slice", func() {
		lanes, spreader := a.base("lanes"), a.newSpreader()
		a.eachRow(func(row *register) {
			masks := spreader.spread(a.newFrom("FMOVD.P 8(R%v), F%v", lanes))
			a.store(row, 0, a.applyToPairs(eor, a.load(row, 0, quarters), masks)...)
		})
	})
}

func (a *neon) permuteRows() {
	a.function("permuteRows", "rows slice, source pointer", func() {
		sources := a.load(a.word("source"), 0, quarters)
		var table []any // a look-up in four vectors needs consecutive registers
		for number := range quarters {
			table = append(table, &register{isVector: true, pinned: true, number: number})
		}
		const list = "[V%v.B16, V%v.B16, V%v.B16, V%v.B16]"
		a.eachRow(func(row *register) {
			a.emit("VLD1 (R%v), "+list, append([]any{row}, table...)...)
			a.store(row, 0, each(sources, func(_ int, source *register) *register {
				return a.newFrom("VTBL V%v.B16, "+list+", V%v.B16", append([]any{source}, table...)...)
			})...)
		})
	})
}
