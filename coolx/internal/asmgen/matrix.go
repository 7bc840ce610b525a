package main

import (
	"math"

	. "github.com/mmcloughlin/avo/build"
	. "github.com/mmcloughlin/avo/operand"
	"github.com/mmcloughlin/avo/reg"
)

// multiplyTile emits the register tiles of the matrix product: four rows or one, by four vectors
// for AVX-512 and by two for AVX2, which has fewer registers.
func multiplyTile(t *target) {
	columns := t.bytes / 16
	for _, rows := range []int{4, 1} {
		name := map[int]string{4: "addTile", 1: "addRow"}[rows]
		TEXT(name+t.name, NOSPLIT, "func(c, a, b *byte, depth, cStride, aRowStride, aStride, bStride int)")
		Doc(name + t.name + " equals addProductGo on one tile.")
		c, a, b, depth := pointer("c"), pointer("a"), pointer("b"), Load(Param("depth"), GP64())
		cRows, aRows := rowsOf(c, "cStride", rows), rowsOf(a, "aRowStride", rows)
		aStride, bStride := inBytes("aStride"), inBytes("bStride")
		sums := make([][]vector, rows)
		for i := range sums {
			for j := range columns {
				sums[i] = append(sums[i], t.load(cRows[i].Offset(j*t.bytes)))
			}
		}
		Label("step")
		var fromB []vector
		for j := range columns {
			fromB = append(fromB, t.load(b.Offset(j*t.bytes)))
		}
		for i := range sums {
			fromA := t.apply(VBROADCASTSS, aRows[i])
			for j, sum := range sums[i] {
				VFMADD231PS(fromA, fromB[j], sum)
			}
		}
		ADDQ(aStride, a.Base)
		ADDQ(bStride, b.Base)
		DECQ(depth)
		JNZ(LabelRef("step"))
		for i := range sums {
			for j, sum := range sums[i] {
				VMOVUPS(sum, cRows[i].Offset(j*t.bytes))
			}
		}
		leave()
	}
	if columns == 2 {
		multiplyWideRow(t)
	}
}

// multiplyWideRow emits a tile of one row by eight vectors. An actor multiplies a single row, and
// with only two sums each multiply-add would wait for the one before.
func multiplyWideRow(t *target) {
	TEXT("addWideRow"+t.name, NOSPLIT, "func(c, a, b *byte, depth, cStride, aRowStride, aStride, bStride int)")
	Doc("addWideRow" + t.name + " equals addProductGo on one tile.")
	c, a, b, depth := pointer("c"), pointer("a"), pointer("b"), Load(Param("depth"), GP64())
	aStride, bStride := inBytes("aStride"), inBytes("bStride")
	var sums [8]vector
	for j := range sums {
		sums[j] = t.load(c.Offset(j * t.bytes))
	}
	Label("step")
	fromA := t.apply(VBROADCASTSS, a)
	for j, sum := range sums {
		VFMADD231PS(b.Offset(j*t.bytes), fromA, sum)
	}
	ADDQ(aStride, a.Base)
	ADDQ(bStride, b.Base)
	DECQ(depth)
	JNZ(LabelRef("step"))
	for j, sum := range sums {
		VMOVUPS(sum, c.Offset(j*t.bytes))
	}
	leave()
}

func inBytes(stride string) reg.Register {
	r := Load(Param(stride), GP64())
	SHLQ(U8(2), r)
	return r
}

// rowsOf addresses one row or four from a single base register.
func rowsOf(first Mem, stride string, rows int) []Mem {
	if rows == 1 {
		return []Mem{first}
	}
	one, three := inBytes(stride), GP64()
	LEAQ(Mem{Base: one, Index: one, Scale: 2}, three)
	return []Mem{first, first.Idx(one, 1), first.Idx(one, 2), first.Idx(three, 1)}
}

// elementwise emits a loop over the whole vectors of the slice named first.
// The body gets a function that addresses the current vector of any of the slices.
func (t *target) elementwise(names []string, body func(at func(name string) Mem)) {
	bases := map[string]Mem{}
	for _, name := range names {
		bases[name] = base(name)
	}
	count, index := length(names[0]), GP64()
	XORQ(index, index)
	Label("next")
	body(func(name string) Mem { return bases[name].Idx(index, 4) })
	ADDQ(U8(t.bytes/4), index)
	CMPQ(index, count)
	JLT(LabelRef("next"))
	leave()
}

// tanh uses (e − 1)/(e + 1) with e = exp(2x), and the odd Taylor series near 0, where that cancels.
func tanh(t *target) {
	t.function("tanh", "func(x []float32)")
	toExponent, lowest, highest, one := t.float(2*math.Log2E), t.float(-60), t.float(60), t.float(1)
	series := []Op{t.float(-17.0 / 315), t.float(2.0 / 15), t.float(-1.0 / 3), one}
	small, power := t.float(0.09), t.newPower()
	t.elementwise([]string{"x"}, func(at func(string) Mem) {
		x := t.load(at("x"))
		// With x as the last source, the comparisons pass a NaN on.
		e := power.of(t.apply(VMINPS, t.apply(VMAXPS, t.apply(VMULPS, toExponent, x), t.load(lowest)), t.load(highest)))
		far := t.apply(VDIVPS, t.apply(VADDPS, one, e), t.apply(VSUBPS, one, e))
		square := t.apply(VMULPS, x, x)
		near := t.apply(VMULPS, x, t.polynomial(square, series))
		const notAtLeast = 9
		if t.wide() {
			k := K()
			VCMPPS(U8(notAtLeast), small, square, k)
			VMOVUPS(near, k, far)
		} else {
			VBLENDVPS(t.apply(VCMPPS, U8(notAtLeast), small, square), near, far, far)
		}
		VMOVUPS(far, at("x"))
	})
}

func tanhGradient(t *target) {
	t.function("tanhGradient", "func(gradient, output []float32)")
	one := t.float(1)
	t.elementwise([]string{"gradient", "output"}, func(at func(string) Mem) {
		y := t.load(at("output"))
		VFNMADD213PS(one, y, y)
		VMOVUPS(t.apply(VMULPS, at("gradient"), y), at("gradient"))
	})
}

// arithmetic emits out = a ∘ b, for a slice b and for one number.
func arithmetic(t *target) {
	for i, instruction := range []func(...Op){VADDPS, VSUBPS, VMULPS} {
		name := []string{"add", "subtract", "multiply"}[i]
		t.function(name, "func(out, a, b []float32)")
		t.elementwise([]string{"out", "a", "b"}, func(at func(string) Mem) {
			VMOVUPS(t.apply(instruction, at("b"), t.load(at("a"))), at("out"))
		})
		t.function(name+"Number", "func(out, a []float32, b float32)")
		b := t.broadcastParam("b")
		t.elementwise([]string{"out", "a"}, func(at func(string) Mem) {
			VMOVUPS(t.apply(instruction, b, t.load(at("a"))), at("out"))
		})
	}
}

func adam(t *target) {
	t.function("adam", "func(weights, gradient, mean, square []float32, step *byte)")
	step := pointer("step")
	var fields [5]vector
	for i := range fields {
		fields[i] = t.apply(VBROADCASTSS, step.Offset(4*i))
	}
	scale, meanRate, squareRate, size, epsilon := fields[0], fields[1], fields[2], fields[3], fields[4]
	t.elementwise([]string{"weights", "gradient", "mean", "square"}, func(at func(string) Mem) {
		average := func(name string, sample, rate vector) vector {
			old := t.load(at(name))
			VFMADD231PS(t.apply(VSUBPS, old, sample), rate, old)
			VMOVUPS(old, at(name))
			return old
		}
		g := t.apply(VMULPS, at("gradient"), scale)
		mean, square := average("mean", g, meanRate), average("square", t.apply(VMULPS, g, g), squareRate)
		weights := t.load(at("weights"))
		VFNMADD231PS(t.apply(VDIVPS, t.apply(VADDPS, epsilon, t.apply(VSQRTPS, square)), mean), size, weights)
		VMOVUPS(weights, at("weights"))
	})
}
