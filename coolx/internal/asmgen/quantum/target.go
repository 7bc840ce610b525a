package main

import (
	"fmt"
	"log"
	"math/bits"
	"slices"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A target hides the differences between AVX-512, where a block is one vector, and AVX2, where it is two.
type target struct {
	name  string
	bytes int // in a vector
}

type vector = reg.VecVirtual

func (t target) wide() bool { return t.bytes == blockBytes }

// laneQubits is the number of qubits whose flips stay inside a vector.
func (t target) laneQubits() int { return bits.TrailingZeros(uint(t.bytes / 4)) }

func (t target) function(name, signature string) {
	TEXT(name+t.name, NOSPLIT, signature)
	Doc(fmt.Sprintf("%s%s equals its twin in portable.go.", name, t.name))
}

func leave() {
	VZEROUPPER()
	RET()
}

// apply returns a new vector that holds the instruction's result. Operands are in Go's order.
func (t target) apply(instruction func(...Op), operands ...Op) vector {
	result := YMM()
	if t.wide() {
		result = ZMM()
	}
	instruction(append(operands, result)...)
	return result
}

func (t target) load(from Mem, bytes int) (vectors []vector) {
	for offset := 0; offset < bytes; offset += t.bytes {
		vectors = append(vectors, t.apply(VMOVUPS, from.Offset(offset)))
	}
	return vectors
}

// bundle is the number of vectors that go side by side through a long chain of instructions, so
// that none waits for the one before. The registers limit it.
func (t target) bundle() int { return t.bytes / 16 }

// each applies an instruction to every vector of two bundles.
func (t target) each(instruction func(...Op), a, b []Op) (results []Op) {
	for i := range a {
		results = append(results, t.apply(instruction, a[i], b[i]))
	}
	return results
}

func (t target) same(operand Op) []Op { return slices.Repeat([]Op{operand}, t.bundle()) }

func (t target) across(first Mem) (places []Op) {
	for i := range t.bundle() {
		places = append(places, first.Offset(i*t.bytes))
	}
	return places
}

// partners exchanges the lanes that differ in one qubit.
func (t target) partners(x vector, qubit int) vector {
	const neighbours, pairs = U8(0b10_11_00_01), U8(0b01_00_11_10)
	switch {
	case qubit == 0:
		return t.apply(VPERMILPS, neighbours, x)
	case qubit == 1:
		return t.apply(VPERMILPS, pairs, x)
	case !t.wide():
		return t.apply(VPERMPD, pairs, x)
	case qubit == 2:
		return t.apply(VSHUFF32X4, neighbours, x, x)
	}
	return t.apply(VSHUFF32X4, pairs, x, x)
}

func (t target) parameter(name string) vector {
	resolved, err := Param(name).Resolve()
	if err != nil {
		log.Fatal(err)
	}
	return t.apply(VBROADCASTSS, resolved.Addr)
}

// constant is a register for AVX-512, which has enough of them, and memory for AVX2.
func (t target) constant(x float32) Op {
	var block [16]float32
	for i := range block {
		block[i] = x
	}
	if t.wide() {
		return t.apply(VMOVUPS, table(block))
	}
	return table(block)
}

func (t target) constants(values []float32) (operands []Op) {
	for _, x := range values {
		operands = append(operands, t.constant(x))
	}
	return operands
}

// polynomial evaluates by Horner's rule, highest coefficient first.
func (t target) polynomial(x, coefficients []Op) []Op {
	result := t.each(VADDPS, t.same(coefficients[1]), t.each(VMULPS, t.same(coefficients[0]), x))
	for _, c := range coefficients[2:] {
		for i, sum := range result {
			VMULPS(x[i], sum, sum)
			VADDPS(c, sum, sum)
		}
	}
	return result
}

func zeroed() reg.GPVirtual {
	r := GP64()
	XORQ(r, r)
	return r
}

func bytesOf(slice string) reg.Register {
	length := Load(Param(slice).Len(), GP64())
	SHLQ(U8(2), length)
	return length
}

// indexed addresses a slice at an offset in bytes.
func indexed(slice string, offset reg.Register) Mem {
	return Mem{Base: Load(Param(slice).Base(), GP64()), Index: offset, Scale: 1}
}

// repeat runs body at least once, and adds step to at until it reaches end.
func repeat(label string, at reg.Register, step, end Op, body func()) {
	Label(label)
	body()
	ADDQ(step, at)
	CMPQ(at, end)
	JCS(LabelRef(label))
}
