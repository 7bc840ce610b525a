package main

import "slices"

func (a *neon) visitGraph() { a.visitNodes(oneRow) }
func (a *neon) visitLines() { a.visitNodes(wholeLine) }

func (a *neon) visitNodes(flipped extent) {
	flipped.declareNEON(a, func() {
		r, rows, nodes, groups, bracket := a.word("r"), a.base("rows"), a.base("nodes"), a.base("groups"), a.word("b")
		sites, count, visited := a.base("sites"), a.length("sites"), a.scalar("MOVD $0,")

		a.label("visit")
		site := a.scalar("MOVWU (R%v)(R%v<<2),", sites, visited)
		node, row := a.element(nodes, site, nodeBytes), a.element(rows, site, rowBytes)
		costs := a.sumChunks(flipped, rows, row, groups, node)
		accepted, possible := a.compareWithDraws(r, bracket, a.chances(costs, node, bracket))
		flipped.eachRowNEON(a, "flip", func() { a.store(row, 0, a.applyToPairs(eor, a.load(row, 0, quarters), accepted)...) }, row)

		bitOfLane := a.bitOfLane()
		acceptedBits := a.gatherBits(accepted, bitOfLane)
		unsure := a.scalar("BIC R%v, R%v,", a.lowWord(acceptedBits), a.lowWord(a.gatherBits(possible, bitOfLane)))
		live := a.apply(and, acceptedBits, a.newFrom("FMOVD %d(R%v), F%v", registersLive, r))
		a.addFlips(r, a.sumBytes(a.newFrom("VCNT V%v.B16, V%v.B16", live)))
		a.advance(1, visited)
		a.emit("CBNZ R%v, done", unsure)
		a.emit("CMP R%v, R%v", count, visited)
		a.emit("BLT visit")

		a.label("done")
		a.emit("MOVD R%v, %d(R%v)", unsure, registersUnsure, r)
		a.emit("MOVD R%v, %s", visited, a.argument("visited", "", 0))
	})
}

// sumChunks returns the cost of each lane's flip, in sixteen vectors of 32-bit integers.
func (a *neon) sumChunks(flipped extent, rows, row, groups, node *register) (costs []*register) {
	if flipped == wholeLine {
		costs = a.zeros(4 * quarters)
	}
	flipped.eachRowNEON(a, "slice", func() {
		group, left := a.element(groups, a.uint32At(node, nodeFirst), groupBytes), a.uint32At(node, nodeCount)
		if flipped == oneRow { // most nodes have one chunk, which then needs no addition
			for range 4 * quarters {
				costs = append(costs, newVector())
			}
			a.sumChunk("first", smull16, costs, rows, row, group, left)
			a.emit("CBZ R%v, summed", left)
		}
		a.label("chunk")
		a.sumChunk("later", smlal16, costs, rows, row, group, left)
		a.emit("CBNZ R%v, chunk", left)
		a.label("summed")
	}, rows, row)
	return costs
}

// sumChunk adds the next groups in 16 bits as if the site were up. Multiplying by its spin widens the sums.
func (a *neon) sumChunk(label string, multiply [2]operation, costs []*register, rows, row, group, left *register) {
	inChunk, sums := a.scalar("MOVD $%d,", groupsPerChunk), a.zeros(2*quarters)
	a.emit("CMP R%v, R%v", inChunk, left)
	a.emit("CSEL LT, R%v, R%v, R%[2]v", left, inChunk)
	a.emit("SUB R%v, R%v", inChunk, left)
	a.repeat(label, inChunk, 1, func() {
		neighbours, table := a.fourRows(rows, group), a.load(group, groupLow, 2)
		for first := 0; first < quarters; first += 2 {
			for i, pattern := range a.applyToEach(highNibble, a.downBits(neighbours, first)) {
				for half, values := range a.words(pattern, table) {
					sum := sums[2*(first+i)+half]
					a.update(add16, sum, sum, values)
				}
			}
		}
		a.advance(groupBytes, group)
	})
	one := a.everyByte(1)
	for quarter := range quarters {
		down := a.loadOne(row, 16*quarter)
		odd := a.apply(orr, down, one)
		for half, zip := range zip8 {
			spins := a.apply(zip, odd, down)
			for i, o := range multiply {
				a.update(o, costs[4*quarter+2*half+i], sums[2*quarter+half], spins)
			}
		}
	}
}

// chances returns min(1, 2^(slope · (cost · unit + slack))) for each lane.
func (a *neon) chances(costs []*register, node, bracket *register) (chances []*register) {
	unit, slack, lowest, zero := a.floatAt(node, nodeUnit), a.floatAt(bracket, bracketSlack), a.float(-60), a.everyByte(0)
	for quarter := range quarters {
		energies := a.applyToEach(fadd, a.applyToEach(fmul, a.applyToEach(scvtf, costs[4*quarter:][:4]), unit), slack)
		exponents := each(energies, func(i int, energy *register) *register {
			return a.apply(fmul, energy, a.loadOne(bracket, 64*i+16*quarter))
		})
		chances = append(chances, a.powers(a.applyToEach(fmin, a.applyToEach(fmax, exponents, lowest), zero))...)
	}
	return chances
}

// compareWithDraws returns the masks of the lanes whose draws are below the bracket, and not above it.
func (a *neon) compareWithDraws(r, bracket *register, chances []*register) (accepted, possible []*register) {
	lowest, rotation := a.floatAt(bracket, bracketHeight), a.rotateBy24()
	highest := a.apply(fmul, lowest, a.floatAt(bracket, bracketWidth))
	for quarter, four := range slices.Collect(slices.Chunk(chances, 4)) {
		generator := a.loadGenerator(r, quarter)
		draws := a.draw(generator, rotation)
		a.storeRandom(r, quarter, generator, draws)
		var shifted []*register // the floats 2²³ + draw
		exponent := a.every16(0x4B00)
		for _, words := range a.applyToEach(eor, draws[:], a.every16(0x8000)) {
			shifted = append(shifted, a.apply(zip16[0], words, exponent), a.apply(zip16[1], words, exponent))
		}
		isBelow := func(offset float32, height *register) *register {
			differences := a.applyToEach(fsub, shifted, a.float(offset))
			for i, chance := range four {
				a.update(fmls, differences[i], chance, height)
			}
			return a.apply(isNegative, a.fold(uzp8[1], differences...)) // keeps the byte with the sign
		}
		accepted, possible = append(accepted, isBelow(1<<23-1, lowest)), append(possible, isBelow(1<<23, highest))
	}
	return accepted, possible
}
