package main

// A denseKind is one kind of number of package dense.
type denseKind struct {
	name, field, coupling     string
	vectors                   int // that sixteen fields fill
	lanes, move               string
	multiply, min, minOfLanes operation
	// matches returns a byte mask of the sixteen places where field · spin is the product.
	matches func(a *neon, fields, spins []*register, product *register) *register
}

var (
	narrowKind = denseKind{"Narrow", "int32", "int16", 4, "S4", "MOVW", mul32, smin32, sminv32, (*neon).matchIntegers}
	wideKind   = denseKind{"Wide", "float64", "float64", 8, "D2", "MOVD", fmul64, fmin64, fminp64, (*neon).matchFloats}
)

func (a *neon) dense() {
	a.addCouplings(narrowKind, "MOVH", "H8", 2, func(i int, sum *register, row []*register, factor *register) *register {
		return a.update(smlal16[i%2], sum, row[i/2], factor)
	})
	a.addCouplings(wideKind, "MOVD", "D2", 8, func(i int, sum *register, row []*register, factor *register) *register {
		return a.update(fmla64, sum, row[i], factor)
	})
	for _, kind := range []denseKind{narrowKind, wideKind} {
		a.lowest(kind)
		a.find(kind)
	}
}

func (a *neon) addCouplings(k denseKind, move, lanes string, rowVectors int, add func(i int, sum *register, row []*register, factor *register) *register) {
	a.function("add"+k.name, "to slice, from slice, row slice, factor "+k.coupling, func() {
		to, from, row := stream{a, a.base("to"), k.vectors}, stream{a, a.base("from"), k.vectors}, stream{a, a.base("row"), rowVectors}
		factor := a.broadcast(lanes, a.scalar(move+" %s,", a.argument("factor", "", 0)))
		a.passThrough(a.length("to"), []stream{to, from, row}, func() {
			couplings := row.read()
			to.write(each(from.read(), func(i int, sum *register) *register { return add(i, sum, couplings, factor) }))
		})
	})
}

func (a *neon) lowest(k denseKind) {
	a.function("lowest"+k.name, "fields slice, spins slice, lowest "+k.field, func() {
		fields, spins := stream{a, a.base("fields"), k.vectors}, stream{a, a.base("spins"), k.vectors}
		lowest := a.apply(k.multiply, a.loadOne(fields.at, 0), a.loadOne(spins.at, 0))
		a.passThrough(a.length("fields"), []stream{fields, spins}, func() {
			a.update(k.min, lowest, lowest, a.fold(k.min, a.applyToPairs(k.multiply, fields.read(), spins.read())...))
		})
		a.emit(k.move+" R%v, %s", a.lowWord(a.apply(k.minOfLanes, lowest)), a.argument("lowest", "", 0))
	})
}

// find ranks sixteen places from the first down, and takes the highest rank among the matches.
func (a *neon) find(k denseKind) {
	a.function("find"+k.name, "fields slice, spins slice, product "+k.field+", index int", func() {
		fields, spins := stream{a, a.base("fields"), k.vectors}, stream{a, a.base("spins"), k.vectors}
		product := a.broadcast(k.lanes, a.scalar(k.move+" %s,", a.argument("product", "", 0)))
		ranks, index := a.constant(0x090A0B0C0D0E0F10, 0x0102030405060708), a.scalar("MOVD $0,")
		var rank *register
		a.passThrough(a.length("fields"), []stream{fields, spins}, func() {
			matches := k.matches(a, fields.read(), spins.read(), product)
			rank = a.lowWord(a.apply(umaxv8, a.apply(and, matches, ranks)))
			a.advance(16, index)
			a.emit("CBNZ R%v, found", rank)
		})
		a.emit("MOVD $-1, R%v", index)
		a.label("found")
		a.emit("SUB R%v, R%v", rank, index)
		a.emit("MOVD R%v, %s", index, a.argument("index", "", 0))
	})
}

func (a *neon) matchIntegers(fields, spins []*register, product *register) *register {
	return a.fold(uzp8[0], a.applyToEach(cmeq32, a.applyToPairs(mul32, fields, spins), product)...)
}

// matchFloats looks only at the top byte of field − spin · product. Of whole numbers, only ±0 has
// nothing there but a sign.
func (a *neon) matchFloats(fields, spins []*register, product *register) *register {
	top := a.fold(uzp8[1], each(fields, func(i int, field *register) *register { return a.update(fmls64, field, spins[i], product) })...)
	return a.apply(cmeq8, a.apply(add8, top, top), a.everyByte(0))
}
