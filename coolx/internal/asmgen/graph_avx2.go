package main

import (
	"fmt"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func visitGraphAVX2(t *target) { visitNodesAVX2(t, oneRow) }
func visitLinesAVX2(t *target) { visitNodesAVX2(t, wholeLine) }

func visitNodesAVX2(t *target, flipped extent) {
	flipped.declare(t)
	r, rows, costs := pointer("r"), base("rows"), alignedLocal(11)
	slack, lowest, highest := costs.Offset(8*32), costs.Offset(9*32), costs.Offset(10*32)
	bracket := pointer("b")
	height := t.apply(VBROADCASTSS, bracket.Offset(bracketHeight))
	VMOVUPS(t.apply(VBROADCASTSS, bracket.Offset(bracketSlack)), slack)
	VMOVUPS(height, lowest)
	VMOVUPS(t.apply(VMULPS, height, t.apply(VBROADCASTSS, bracket.Offset(bracketWidth))), highest)

	visitLoop(r, func(site reg.GPVirtual) tally {
		node := element(base("nodes"), site, nodeBytes)
		SHLQ(U8(6), site)
		row := rows.Idx(site, 1)
		t.sumChunks(flipped, costs, rows, node, row)
		slopes, result := pointer("b"), newTally()
		for _, part := range t.parts() {
			powers := t.fourPowers(costs.Offset(4*part), node.Offset(nodeUnit), slack, slopes.Offset(part))
			generator := t.loadGenerator(r, part)
			var accepted, possible [2]vector
			for i := range 2 {
				words := t.draw(generator)
				VMOVUPS(words, r.Offset(registersDraws+64*i+part))
				words = t.xor(t.constant(0x80008000), words)
				var below, notAbove [2]vector // negative where the draw is below, or not above, the bracket
				for j, unpack := range []func(...Op){VPUNPCKLWD, VPUNPCKHWD} {
					shifted := t.apply(unpack, t.constant(0x4B004B00), words) // the float 2²³ + draw
					below[j], notAbove[j] = t.apply(VSUBPS, t.float(1<<23-1), shifted), t.apply(VSUBPS, t.float(1<<23), shifted)
					VFNMADD231PS(lowest, powers[2*i+j], below[j])
					VFNMADD231PS(highest, powers[2*i+j], notAbove[j])
				}
				// Saturation keeps the sign, and packing undoes the unpacking.
				accepted[i] = t.apply(VPACKSSDW, below[1], below[0])
				possible[i] = t.apply(VPACKSSDW, notAbove[1], notAbove[0])
			}
			generator.store(r, part)
			flip := t.apply(VPACKSSWB, accepted[1], accepted[0])
			t.gather(flip, part, result.accepted)
			t.gather(t.apply(VANDNPS, t.apply(VPACKSSWB, possible[1], possible[0]), flip), part, result.unsure)
			lanes := t.apply(VPCMPGTB, flip, t.zero())
			flipped.eachRow(fmt.Sprint("flip", part), func() { VMOVUPS(t.xor(row.Offset(part), lanes), row.Offset(part)) }, rows)
		}
		return result
	})
	leave()
}

// sumChunks leaves the cost of each lane's flip in eight vectors of 32-bit integers.
func (t *target) sumChunks(flipped extent, costs, rows, node, row Mem) {
	if flipped == wholeLine {
		for i := range 8 {
			VMOVUPS(t.zero(), costs.Offset(32*i))
		}
	}
	flipped.eachRow("slice", func() {
		first, left := GP64(), GP32()
		MOVL(node.Offset(nodeFirst), first.As32())
		MOVL(node.Offset(nodeCount), left)
		group := element(base("groups"), first, groupBytes)
		if flipped == oneRow { // most nodes have one chunk, which then needs no addition
			for i, sum := range t.sumChunk("first", rows, row, group, left) {
				VMOVUPS(sum, costs.Offset(32*i))
			}
		}
		Label("chunk")
		TESTL(left, left)
		JZ(LabelRef("summed"))
		for i, sum := range t.sumChunk("later", rows, row, group, left) {
			VMOVUPS(t.apply(VPADDD, costs.Offset(32*i), sum), costs.Offset(32*i))
		}
		JMP(LabelRef("chunk"))
		Label("summed")
	}, rows)
}

// sumChunk adds the next groups in 16 bits as if the site were up, and then applies its sign.
func (t *target) sumChunk(label string, rows, row, group Mem, left reg.GPVirtual) (wide []vector) {
	inChunk, zero := GP32(), t.zero()
	MOVL(U32(groupsPerChunk), inChunk)
	CMPL(left, inChunk)
	CMOVLLT(left, inChunk)
	SUBL(inChunk, left)
	sums := [2][2]vector{{t.zero(), t.zero()}, {t.zero(), t.zero()}}
	Label(label)
	neighbours, low, high := fourRows(rows, group), t.table(group.Offset(groupLow)), t.table(group.Offset(groupHigh))
	for half, part := range t.parts() {
		for i, values := range t.words(t.apply(VPSRLW, U8(4), t.downBits(neighbours, part, zero)), low, high) {
			VPADDW(values, sums[half][i], sums[half][i])
		}
	}
	ADDQ(U8(groupBytes), group.Base)
	DECL(inChunk)
	JNZ(LabelRef(label))

	ones := t.load(t.everyByte(1))
	for half, part := range t.parts() {
		for i, unpack := range []func(...Op){VPUNPCKLBW, VPUNPCKHBW} {
			sum := sums[half][i]
			VPSIGNW(t.apply(unpack, row.Offset(part), ones), sum, sum)
			for _, widen := range []func(...Op){VPUNPCKLWD, VPUNPCKHWD} {
				wide = append(wide, t.apply(VPSRAD, U8(16), t.apply(widen, sum, sum)))
			}
		}
	}
	return wide
}

// fourPowers returns min(1, 2^(slope · (cost · unit + slack))) for the 32 lanes of a part.
func (t *target) fourPowers(costs, unit, slack, slopes Mem) (p [4]vector) {
	var y, rounded [4]vector
	units, rounder, coefficients := t.apply(VBROADCASTSS, unit), t.load(t.float(3<<22)), t.newPower().coefficients
	inStep(len(p),
		func(i int) { y[i] = t.apply(VCVTDQ2PS, costs.Offset(32*i)) },
		func(i int) { VFMADD213PS(slack, units, y[i]) },
		func(i int) { VMULPS(slopes.Offset(64*i), y[i], y[i]) },
		func(i int) { VMAXPS(t.float(-60), y[i], y[i]) },
		func(i int) { VMINPS(t.float(0), y[i], y[i]) },
		func(i int) { rounded[i] = t.apply(VADDPS, rounder, y[i]) },
		func(i int) { VSUBPS(t.apply(VSUBPS, rounder, rounded[i]), y[i], y[i]) },
		func(i int) { p[i] = t.polynomial(y[i], coefficients[:2]) },
		func(i int) { VFMADD213PS(coefficients[2], y[i], p[i]) },
		func(i int) { VFMADD213PS(coefficients[3], y[i], p[i]) },
		func(i int) { VFMADD213PS(coefficients[4], y[i], p[i]) },
		func(i int) { VPADDD(t.apply(VPSLLD, U8(23), rounded[i]), p[i], p[i]) },
	)
	return p
}
