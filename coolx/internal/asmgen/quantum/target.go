package main

import (
	"fmt"
	"log"
	"math/bits"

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

func (t target) loadBlock(from Mem) (block []vector) {
	for offset := 0; offset < blockBytes; offset += t.bytes {
		block = append(block, t.apply(VMOVUPS, from.Offset(offset)))
	}
	return block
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
func (t target) polynomial(x vector, coefficients []Op) vector {
	result := t.apply(VADDPS, coefficients[1], t.apply(VMULPS, coefficients[0], x))
	for _, c := range coefficients[2:] {
		VMULPS(x, result, result)
		VADDPS(c, result, result)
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
