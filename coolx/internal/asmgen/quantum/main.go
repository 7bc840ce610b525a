// Command quantum writes the AVX-512 and AVX2 kernels of the state vector.
// Run go generate ./coolx/quantum/...
package main

import (
	"fmt"
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

func main() {
	for _, t := range []target{{"AVX512", 64}, {"AVX2", 32}} {
		t.phase()
		t.turnLow()
		for qubits := 1; qubits <= 3; qubits++ {
			t.turn(qubits)
		}
		t.torque()
	}
	Generate()
}

// These repeat the constants of package kernel.
const (
	blockQubits = 4
	blockBytes  = 4 << blockQubits
	rounder     = 3 << 22
)

var (
	sine   = []float32{0.0776559122, -0.598290411, 2.55007739, -5.16771008, 3.14159264}
	cosine = []float32{0.219682424, -1.33187297, 4.05841079, -4.9347928, 0.999999953}
)

func (t target) phase() {
	t.function("phase", "func(re, im, energy []float32, rate, scale float32)")
	at, end := zeroed(), bytesOf("re")
	re, im, energy := indexed("re", at), indexed("im", at), indexed("energy", at)
	rate, scale, round := t.same(t.parameter("rate")), t.same(t.parameter("scale")), t.same(t.constant(rounder))
	sine, cosine := t.constants(sine), t.constants(cosine)
	repeat("next", at, U32(t.bundle()*t.bytes), end, func() {
		x := t.each(VMULPS, t.across(energy), rate)
		whole := t.each(VADDPS, round, x)
		signed := t.each(VXORPS, scale, t.each(VPSLLD, t.same(U8(31)), whole))
		rest := t.each(VSUBPS, t.each(VSUBPS, round, whole), x)
		square := t.each(VMULPS, rest, rest)
		sin := t.each(VMULPS, t.each(VMULPS, signed, rest), t.polynomial(square, sine))
		cos := t.each(VMULPS, signed, t.polynomial(square, cosine))
		for i := range t.bundle() {
			a, b := re.Offset(i*t.bytes), im.Offset(i*t.bytes)
			turned := t.apply(VSUBPS, t.apply(VMULPS, b, sin[i]), t.apply(VMULPS, a, cos[i]))
			VMOVUPS(t.apply(VADDPS, t.apply(VMULPS, a, sin[i]), t.apply(VMULPS, b, cos[i])), b)
			VMOVUPS(turned, a)
		}
	})
	leave()
}

func (t target) turnLow() {
	t.function("turnLow", "func(v []float32, tan float32)")
	at, end := zeroed(), bytesOf("v")
	v, tan := indexed("v", at), t.parameter("tan")
	var signedTan []vector
	for qubit := range t.laneQubits() {
		signedTan = append(signedTan, t.apply(VMULPS, signs(qubit), tan))
	}
	repeat("next", at, U32(4*blockBytes), end, func() {
		rows := t.load(v, 4*blockBytes)
		for qubit, factor := range signedTan {
			for _, x := range rows {
				VADDPS(t.apply(VMULPS, factor, t.partners(x, qubit)), x, x)
			}
		}
		t.turnRows(rows, tan)
		for i, x := range rows {
			VMOVUPS(x, v.Offset(i*t.bytes))
		}
	})
	leave()
}

func (t target) turn(qubits int) {
	t.function(fmt.Sprint("turn", 1<<qubits), "func(v []float32, stride, columns int, tan float32)")
	group, end := Load(Param("v").Base(), GP64()), bytesOf("v")
	stride, columns := Load(Param("stride"), GP64()), Load(Param("columns"), GP64())
	SHLQ(U8(2), stride)
	SHLQ(U8(2), columns)
	ADDQ(group, end)
	triple, groupBytes, tan := GP64(), GP64(), t.parameter("tan")
	LEAQ(Mem{Base: stride, Index: stride, Scale: 2}, triple)
	IMUL3Q(U8(1<<qubits), stride, groupBytes)
	repeat("group", group, groupBytes, end, func() {
		column := zeroed()
		repeat("column", column, U8(t.bytes), columns, func() {
			first, fifth := GP64(), GP64()
			LEAQ(Mem{Base: group, Index: column, Scale: 1}, first)
			if qubits == 3 {
				LEAQ(Mem{Base: first, Index: stride, Scale: 4}, fifth)
			}
			var places []Mem
			for _, row := range []reg.Register{first, fifth} {
				places = append(places, Mem{Base: row}, Mem{Base: row, Index: stride, Scale: 1},
					Mem{Base: row, Index: stride, Scale: 2}, Mem{Base: row, Index: triple, Scale: 1})
			}
			var rows []vector
			for _, place := range places[:1<<qubits] {
				rows = append(rows, t.apply(VMOVUPS, place))
			}
			t.turnRows(rows, tan)
			for i, row := range rows {
				VMOVUPS(row, places[i])
			}
		})
	})
	leave()
}

// turnRows turns the qubits that number the rows, lowest first.
func (t target) turnRows(rows []vector, tan vector) {
	for bit := 1; bit < len(rows); bit *= 2 {
		for i, up := range rows {
			if i&bit == 0 {
				down := rows[i|bit]
				fromUp, fromDown := t.apply(VMULPS, tan, up), t.apply(VMULPS, tan, down)
				VSUBPS(fromDown, up, up)
				VADDPS(fromUp, down, down)
			}
		}
	}
}

func (t target) torque() {
	t.function("torque", "func(sums *[16]float32, left, right []float32)")
	at, end := zeroed(), bytesOf("right")
	sums, left, right := Mem{Base: Load(Param("sums"), GP64())}, indexed("left", at), indexed("right", at)
	totals, signTable := t.load(sums, blockBytes), GP64()
	LEAQ(signs(0), signTable) // which begins −1, +1
	repeat("next", at, U8(blockBytes), end, func() {
		block := t.load(right, blockBytes)
		var flipped []vector
		for i, x := range block {
			sum := t.apply(VMULPS, signs(0), t.partners(x, 0))
			for qubit := 1; qubit < t.laneQubits(); qubit++ {
				VADDPS(t.apply(VMULPS, signs(qubit), t.partners(x, qubit)), sum, sum)
			}
			if len(block) == 2 {
				VADDPS(t.apply(VMULPS, signs(blockQubits-1).Offset(i*t.bytes), block[1-i]), sum, sum)
			}
			flipped = append(flipped, sum)
		}
		bit, partner := GP64(), GP64()
		MOVQ(U32(blockBytes), bit)
		CMPQ(bit, end)
		JGE(LabelRef("summed"))
		repeat("qubit", bit, bit, end, func() {
			down := zeroed()
			TESTQ(bit, at)
			SETNE(down.As8())
			sign := t.apply(VBROADCASTSS, Mem{Base: signTable, Index: down, Scale: 4})
			MOVQ(at, partner)
			XORQ(bit, partner)
			for i, sum := range flipped {
				VADDPS(t.apply(VMULPS, Mem{Base: right.Base, Index: partner, Scale: 1, Disp: i * t.bytes}, sign), sum, sum)
			}
		})
		Label("summed")
		for i, total := range totals {
			VADDPS(t.apply(VMULPS, left.Offset(i*t.bytes), flipped[i]), total, total)
		}
	})
	for i, total := range totals {
		VMOVUPS(total, sums.Offset(i*t.bytes))
	}
	leave()
}

// signs returns a block of −1 where a qubit is up, and +1 where it is down.
func signs(qubit int) Mem {
	var block [16]float32
	for i := range block {
		block[i] = float32(2*(i>>qubit&1) - 1)
	}
	return table(block)
}

var tables = map[[16]float32]Mem{}

func table(block [16]float32) Mem {
	if _, made := tables[block]; !made {
		tables[block] = GLOBL(fmt.Sprint("table", len(tables)), RODATA|NOPTR)
		for i := 0; i < len(block); i += 2 {
			DATA(4*i, U64(uint64(math.Float32bits(block[i+1]))<<32|uint64(math.Float32bits(block[i]))))
		}
	}
	return tables[block]
}
