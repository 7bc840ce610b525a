package main

import (
	"fmt"
	"log"
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// A target hides the differences between AVX-512 and AVX2, so that a kernel can be written
// once. The sampler's hottest loops are written for each: AVX2 has no masks and half the registers.
type target struct {
	name  string
	bytes int // in a vector
}

type vector = reg.VecVirtual

func (t *target) wide() bool { return t.bytes == 64 }

// function starts a routine. Pointers and slices are declared as bytes; Go declares their types.
func (t *target) function(name, signature string) {
	TEXT(name+t.name, NOSPLIT, signature)
	Doc(fmt.Sprintf("%s%s equals %sGo.", name, t.name, name))
}

func leave() {
	VZEROUPPER()
	RET()
}

func pointer(name string) Mem         { return Mem{Base: Load(Param(name), GP64())} }
func base(name string) Mem            { return Mem{Base: Load(Param(name).Base(), GP64())} }
func length(name string) reg.Register { return Load(Param(name).Len(), GP64()) }

func (t *target) vector() vector {
	if t.wide() {
		return ZMM()
	}
	return YMM()
}

// apply returns a new vector that holds the instruction's result. Operands are in Go's order.
func (t *target) apply(instruction func(...Op), operands ...Op) vector {
	result := t.vector()
	instruction(append(operands, result)...)
	return result
}

func (t *target) load(from Op) vector { return t.apply(VMOVUPS, from) }

func (t *target) zero() vector {
	v := t.vector()
	VXORPS(v, v, v)
	return v
}

func (t *target) floatParam(name string) vector {
	return t.apply(VBROADCASTSS, Load(Param(name), XMM()))
}

// broadcastParam is floatParam without its SSE load, which stalls once a vector is in use.
func (t *target) broadcastParam(name string) vector {
	parameter, err := Param(name).Resolve()
	if err != nil {
		log.Fatal(err)
	}
	return t.apply(VBROADCASTSS, parameter.Addr)
}

// table repeats 16 bytes across a vector.
func (t *target) table(from Mem) vector {
	v := t.vector()
	if t.wide() {
		VBROADCASTI32X4(from, v)
	} else {
		VBROADCASTI128(from, v)
	}
	return v
}

var constants = map[[4]uint32]Mem{}

// constant128 returns 64 bytes of read-only memory that repeat the four words.
func constant128(words [4]uint32) Mem {
	if _, made := constants[words]; !made {
		constants[words] = GLOBL(fmt.Sprintf("constant%d", len(constants)), RODATA|NOPTR)
		for i := range 8 {
			DATA(8*i, U64(uint64(words[i%2*2+1])<<32|uint64(words[i%2*2])))
		}
	}
	return constants[words]
}

// constants of one routine: AVX-512 has the registers to hold them, AVX2 reads them from memory.
// Make them before the loop, and use them only where an instruction takes memory.
func (t *target) constant(word uint32) Op {
	memory := constant128([4]uint32{word, word, word, word})
	if t.wide() {
		return t.load(memory)
	}
	return memory
}

func (t *target) float(x float32) Op    { return t.constant(math.Float32bits(x)) }
func (t *target) everyByte(b uint32) Op { return t.constant(b * 0x01010101) }

// A power computes 2^y as the sampler's exp2 does, for y from −60 to 60.
type power struct {
	*target
	coefficients []Op
}

// powerCoefficients are those of the minimax polynomial of 2^f on [−½, ½], highest first.
var powerCoefficients = []float32{0.00957010, 0.05591786, 0.24024745, 0.69312181, 0.99999926}

func (t *target) newPower() power {
	p := power{target: t}
	for _, c := range powerCoefficients {
		p.coefficients = append(p.coefficients, t.float(c))
	}
	return p
}

func (p power) of(y vector) vector {
	whole := p.vector()
	if p.wide() {
		VRNDSCALEPS(U8(8), y, whole)
	} else {
		VROUNDPS(U8(8), y, whole)
	}
	result := p.polynomial(p.apply(VSUBPS, whole, y), p.coefficients)
	if p.wide() {
		return p.apply(VSCALEFPS, whole, result)
	}
	return p.apply(VPADDD, p.apply(VPSLLD, U8(23), p.apply(VCVTPS2DQ, whole)), result)
}

// polynomial evaluates by Horner's rule, highest coefficient first.
func (t *target) polynomial(x vector, coefficients []Op) vector {
	result := t.load(coefficients[0])
	for _, c := range coefficients[1:] {
		VFMADD213PS(c, x, result)
	}
	return result
}

// and and xor are AVX2's integer forms, which avoid a trip through the floating-point units.
func (t *target) and(a Op, b vector) vector { return t.apply(threeOperands(VPAND), a, b) }
func (t *target) xor(a Op, b vector) vector { return t.apply(threeOperands(VPXOR), a, b) }

func threeOperands(instruction func(a, b, result Op)) func(...Op) {
	return func(operands ...Op) { instruction(operands[0], operands[1], operands[2]) }
}
