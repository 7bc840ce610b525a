package main

import (
	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// visitGraph and visitLines serve AVX-512.
func visitGraph(t *target) { visitNodes(t, oneRow) }
func visitLines(t *target) { visitNodes(t, wholeLine) }

func visitNodes(t *target, flipped extent) {
	flipped.declare(t)
	r, rows, bracket := pointer("r"), base("rows"), pointer("b")
	look := t.newLookup(rows)
	power, lowest, zero, one := t.newPower(), t.float(-60), t.float(0), t.float(1)
	unsigned := t.constant(0x80008000)
	scalar := func(from Mem) vector { return t.apply(VBROADCASTSS, from) }

	visitLoop(r, func(site reg.GPVirtual) tally {
		node, row, result := element(base("nodes"), site, nodeBytes), element(rows, site, rowBytes), newTally()
		costs := sumCosts(look, flipped, node, row)
		generator := t.loadGenerator(r, 0)
		var accepted, possible [2]vector
		for i := range 2 {
			words := t.draw(generator)
			VMOVUPS(words, r.Offset(registersDraws+64*i))
			VXORPS(unsigned, words, words)
			var below, notAbove [2]vector // negative where the draw is below, or not above, the bracket
			for j, unpack := range []func(...Op){VPUNPCKLWD, VPUNPCKHWD} {
				y := t.apply(VCVTDQ2PS, costs[2*i+j])
				VFMADD213PS(scalar(bracket.Offset(bracketSlack)), scalar(node.Offset(nodeUnit)), y)
				VMULPS(bracket.Offset(64*(2*i+j)), y, y)
				VMINPS(zero, t.apply(VMAXPS, lowest, y), y)
				lower := t.apply(VMULPS, scalar(bracket.Offset(bracketHeight)), power.of(y))
				notAbove[j] = t.apply(VCVTDQ2PS, t.apply(unpack, zero, words))
				below[j] = t.apply(VSUBPS, lower, t.apply(VADDPS, one, notAbove[j]))
				VFNMADD231PS(scalar(bracket.Offset(bracketWidth)), lower, notAbove[j])
			}
			// Saturation keeps the sign, and packing undoes the unpacking.
			accepted[i] = t.apply(VPACKSSDW, below[1], below[0])
			possible[i] = t.apply(VPACKSSDW, notAbove[1], notAbove[0])
		}
		generator.store(r, 0)
		flip := t.apply(VPACKSSWB, accepted[1], accepted[0])
		t.gather(flip, 0, result.accepted)
		t.gather(t.apply(VANDNPS, t.apply(VPACKSSWB, possible[1], possible[0]), flip), 0, result.unsure)
		lanes := t.spreadSigns(flip)
		flipped.eachRow("flip", func() { VMOVUPS(t.apply(VXORPS, row, lanes), row) }, row)
		return result
	})
	leave()
}

// sumCosts returns the cost of each lane's flip, in four vectors of 32-bit integers.
func sumCosts(look lookup, flipped extent, node, row Mem) (costs [4]vector) {
	for i := range costs {
		costs[i] = look.zero()
	}
	flipped.eachRow("slice", func() { addGroups(look, costs, node, row) }, look.rows, row)
	return costs
}

// addGroups adds the values of a node's groups: in 16 bits within a chunk, in 32 across chunks.
func addGroups(look lookup, costs [4]vector, node, row Mem) {
	const chunkLabel, groupLabel = "chunk0", "group0"
	first, left, inChunk := GP64(), GP32(), GP32()
	MOVL(node.Offset(nodeFirst), first.As32())
	MOVL(node.Offset(nodeCount), left)
	group := element(base("groups"), first, groupBytes)
	spins := look.load(row)
	Label(chunkLabel)
	MOVL(U32(groupsPerChunk), inChunk)
	CMPL(left, inChunk)
	CMOVLLT(left, inChunk)
	sums := [2]vector{look.zero(), look.zero()}
	SUBL(inChunk, left)
	Label(groupLabel)
	for i, values := range look.values(group, spins) {
		VPADDW(values, sums[i], sums[i])
	}
	ADDQ(U8(groupBytes), group.Base)
	DECL(inChunk)
	JNZ(LabelRef(groupLabel))
	for i, sum := range sums {
		for j, unpack := range []func(...Op){VPUNPCKLWD, VPUNPCKHWD} {
			VPADDD(look.apply(VPSRAD, U8(16), look.apply(unpack, sum, sum)), costs[2*i+j], costs[2*i+j])
		}
	}
	TESTL(left, left)
	JNZ(LabelRef(chunkLabel))
}

// spreadSigns fills each byte with its sign bit.
func (t *target) spreadSigns(bytes vector) vector {
	k, spread := K(), t.vector()
	VPMOVB2M(bytes, k)
	VPMOVM2B(k, spread)
	return spread
}
