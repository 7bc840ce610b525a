package main

import "math"

// A row is four vectors. Each of these quarters has two generators of its own, whose first output
// gives the draws of its low eight lanes and whose second those of its high eight.
const quarters = 4

// A neonGenerator is the xoroshiro128+ state of one quarter.
type neonGenerator struct{ s0, s1 *register }

func (a *neon) loadGenerator(r *register, quarter int) neonGenerator {
	return neonGenerator{a.loadOne(r, registersRandom0+16*quarter), a.loadOne(r, registersRandom1+16*quarter)}
}

// storeRandom writes back a quarter's generator and its latest draws.
func (a *neon) storeRandom(r *register, quarter int, g neonGenerator, draws [2]*register) {
	a.store(r, registersRandom0+16*quarter, g.s0)
	a.store(r, registersRandom1+16*quarter, g.s1)
	a.store(r, registersDraws+16*quarter, draws[0])
	a.store(r, registersDraws+64+16*quarter, draws[1])
}

func (a *neon) rotateBy24() *register { return a.constant(0x0403020100070605, 0x0C0B0A09080F0E0D) }

func (a *neon) draw(g neonGenerator, rotateBy24 *register) (draws [2]*register) {
	for i := range draws {
		draws[i] = a.apply(add64, g.s0, g.s1)
		mixed := a.apply(eor, g.s0, g.s1)
		a.update(eor, g.s0, a.apply(eor, a.apply(tbl, g.s0, rotateBy24), mixed), a.apply(shift("VSHL", "D2", 16), mixed))
		a.update(shift("VSHL", "D2", 37), g.s1, mixed)
		a.update(shift("VSRI", "D2", 64-37), g.s1, mixed)
	}
	return draws
}

// fourRows returns the addresses of the rows whose byte offsets lie at an address.
func (a *neon) fourRows(rows, offsets *register) (four [4]*register) {
	for n := 0; n < len(four); n += 2 {
		first, second := &register{}, &register{}
		a.emit("LDPW %d(R%v), (R%v, R%v)", 4*n, offsets, first, second)
		four[n], four[n+1] = a.element(rows, first, 1), a.element(rows, second, 1)
	}
	return four
}

// downBits returns, for two quarters, a byte for each lane whose bit 4 + n is set if row n is down.
func (a *neon) downBits(four [4]*register, firstQuarter int) []*register {
	bits := a.load(four[3], 16*firstQuarter, 2)
	for by := 1; by < len(four); by++ {
		for i, spins := range a.load(four[3-by], 16*firstQuarter, 2) {
			a.update(shift("VSRI", "B16", by), bits[i], spins)
		}
	}
	return bits
}

var highNibble = shift("VUSHR", "B16", 4)

// words looks up the 16-bit values of a quarter's low and high eight lanes.
func (a *neon) words(index *register, table []*register) [2]*register {
	low, high := a.apply(tbl, table[0], index), a.apply(tbl, table[1], index)
	return [2]*register{a.apply(zip8[0], low, high), a.apply(zip8[1], low, high)}
}

// A decide draws for a quarter and returns its spins after the flips. A draw below its threshold
// accepts. Both are signed numbers.
type decide func(quarter int, spins *register, thresholds [2]*register) *register

// tableVisits emits the loop of the kernels that look thresholds up. It keeps generators, draws and
// counts in registers until it stops. A draw less than window above its threshold is unsure.
func (a *neon) tableVisits(window uint8, body func(site *register, decide decide)) {
	r, sites, count := a.word("r"), a.base("sites"), a.length("sites")
	// A byte counts the flips of a lane, so it stops before that can overflow.
	most := a.scalar("MOVD $%d,", math.MaxUint8)
	a.emit("CMP R%v, R%v", most, count)
	a.emit("CSEL LT, R%v, R%v, R%[1]v", count, most)
	var generators [quarters]neonGenerator
	for quarter := range generators {
		generators[quarter] = a.loadGenerator(r, quarter)
	}
	var draws [quarters][2]*register
	margins, flips, rotation, visited := make([]*register, quarters), a.zeros(quarters), a.rotateBy24(), a.scalar("MOVD $0,")

	a.label("visit")
	body(a.scalar("MOVWU (R%v)(R%v<<2),", sites, visited), func(quarter int, spins *register, thresholds [2]*register) *register {
		draws[quarter], margins[quarter] = a.draw(generators[quarter], rotation), newVector()
		for i, threshold := range thresholds {
			a.update(sqxtn16[i], margins[quarter], a.apply(sqsub16, draws[quarter][i], threshold))
		}
		accepted := a.apply(isNegative, margins[quarter])
		a.update(sub8, flips[quarter], flips[quarter], accepted)
		return a.apply(eor, spins, accepted)
	})
	a.advance(1, visited)
	a.emit("CMP $%d, R%v", window, a.lowWord(a.apply(uminv8, a.fold(umin8, margins...))))
	a.emit("BLO done")
	a.emit("CMP R%v, R%v", count, visited)
	a.emit("BLT visit")

	a.label("done")
	for quarter, g := range generators {
		a.storeRandom(r, quarter, g, draws[quarter])
	}
	limit := a.everyByte(window)
	unsure := each(margins, func(_ int, margin *register) *register { return a.apply(cmhi8, limit, margin) })
	a.emit("FMOVD F%v, %d(R%v)", a.gatherBits(unsure, a.bitOfLane()), registersUnsure, r)
	live := a.newSpreader().spread(a.newFrom("FMOVD %d(R%v), F%v", registersLive, r))
	sums := each(a.applyToPairs(and, flips, live), func(_ int, v *register) *register { return a.sumBytes(v) })
	a.addFlips(r, a.fold(add64, sums...))
	a.emit("MOVD R%v, %s", visited, a.argument("visited", "", 0))
}

func (a *neon) sumBytes(v *register) *register { return a.newFrom("VUADDLV V%v.B16, V%v", v) }

// addFlips adds the low word of a vector to the count of flips.
func (a *neon) addFlips(r, flips *register) {
	total := a.scalar("ADD R%v, R%v,", a.lowWord(flips), a.scalar("MOVD %d(R%v),", registersFlips, r))
	a.emit("MOVD R%v, %d(R%v)", total, registersFlips, r)
}
