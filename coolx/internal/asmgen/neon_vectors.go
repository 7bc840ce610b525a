package main

import (
	"math"
	"slices"
)

func newVector() *register { return &register{isVector: true} }

// update emits an operation whose result goes to d, which it may also read, and returns d.
func (a *neon) update(o operation, d *register, sources ...*register) *register {
	operands := []any{d}
	for _, source := range sources {
		operands = append(operands, source)
	}
	a.body = append(a.body, instruction{o, operands})
	return d
}

// apply emits an operation whose result goes to a new register.
func (a *neon) apply(o operation, sources ...*register) *register {
	return a.update(o, newVector(), sources...)
}

// fold combines a power of two of vectors in pairs, so that few operations wait for each other.
func (a *neon) fold(o operation, vectors ...*register) *register {
	if half := len(vectors) / 2; half > 0 {
		return a.apply(o, a.fold(o, vectors[:half]...), a.fold(o, vectors[half:]...))
	}
	return vectors[0]
}

// load returns count consecutive vectors.
func (a *neon) load(base *register, offset, count int) (vectors []*register) {
	for ; count >= 2; count, offset = count-2, offset+32 {
		first, second := newVector(), newVector()
		a.emit("FLDPQ %d(R%v), (F%v, F%v)", offset, base, first, second)
		vectors = append(vectors, first, second)
	}
	if count == 1 {
		vectors = append(vectors, a.loadOne(base, offset))
	}
	return vectors
}

func (a *neon) loadOne(base *register, offset int) *register {
	return a.newFrom("FMOVQ %d(R%v), F%v", offset, base)
}

// store writes consecutive vectors.
func (a *neon) store(base *register, offset int, vectors ...*register) {
	for ; len(vectors) >= 2; vectors, offset = vectors[2:], offset+32 {
		a.emit("FSTPQ (F%v, F%v), %d(R%v)", vectors[0], vectors[1], offset, base)
	}
	if len(vectors) == 1 {
		a.emit("FMOVQ F%v, %d(R%v)", vectors[0], offset, base)
	}
}

// newFrom emits an instruction whose last operand is a new vector, and returns that.
func (a *neon) newFrom(format string, operands ...any) *register {
	result := newVector()
	a.emit(format, append(operands, result)...)
	return result
}

// broadcast fills the lanes, such as "S4", with a general register.
func (a *neon) broadcast(lanes string, value *register) *register {
	return a.newFrom("VDUP R%v, V%v."+lanes, value)
}

// floatAt fills a vector with the float32 at an address.
func (a *neon) floatAt(base *register, offset int) *register {
	return a.newFrom("VLD1R (R%v), [V%v.S4]", a.scalar("ADD $%d, R%v,", offset, base))
}

func (a *neon) floatParameter(name string) *register {
	return a.newFrom("VDUP V%v.S[0], V%v.S4", a.newFrom("FMOVS %s, F%v", a.argument(name, "", 0)))
}

// lowWord returns the low 64 bits of a vector in a general register.
func (a *neon) lowWord(v *register) *register { return a.scalar("FMOVD F%v,", v) }

func (a *neon) everyByte(b uint8) *register { return a.newFrom("VMOVI $%d, V%v.B16", b) }

func (a *neon) zeros(count int) (vectors []*register) {
	for range count {
		vectors = append(vectors, a.everyByte(0))
	}
	return vectors
}

// constant loads 16 bytes into a new register, which the caller may overwrite.
func (a *neon) constant(low, high uint64) *register {
	halves := [2]uint64{low, high}
	if !slices.Contains(a.constants, halves) {
		a.constants = append(a.constants, halves)
	}
	return a.newFrom("FMOVQ %d("+constantsBase+"), F%v", 16*slices.Index(a.constants, halves))
}

func (a *neon) every64(word uint64) *register { return a.constant(word, word) }
func (a *neon) every16(word uint16) *register { return a.every64(uint64(word) * 0x0001000100010001) }
func (a *neon) float(x float32) *register {
	return a.every64(uint64(math.Float32bits(x)) * (1<<32 + 1))
}

// each returns the results of f for each of the vectors. Taking one step for all of them before
// the next keeps a chain of operations from waiting for itself.
func each(vectors []*register, f func(i int, v *register) *register) (results []*register) {
	for i, v := range vectors {
		results = append(results, f(i, v))
	}
	return results
}

// applyToEach returns v ∘ others for each vector v.
func (a *neon) applyToEach(o operation, vectors []*register, others ...*register) []*register {
	return each(vectors, func(_ int, v *register) *register { return a.apply(o, append([]*register{v}, others...)...) })
}

// applyToPairs returns left[i] ∘ right[i].
func (a *neon) applyToPairs(o operation, left, right []*register) []*register {
	return each(left, func(i int, v *register) *register { return a.apply(o, v, right[i]) })
}

// polynomials evaluates by Horner's rule, highest coefficient first. A multiply-add overwrites its
// addend, so each coefficient is loaded afresh: unlike a copy, a load needs no vector unit.
func (a *neon) polynomials(xs []*register, coefficients ...float32) []*register {
	results := slices.Repeat([]*register{a.float(coefficients[0])}, len(xs))
	for _, c := range coefficients[1:] {
		results = each(xs, func(i int, x *register) *register { return a.update(fmla, a.float(c), results[i], x) })
	}
	return results
}

// splitPowers returns 2^(y − round(y)), and vectors whose low bits hold round(y).
func (a *neon) splitPowers(ys []*register) (fractions, rounded []*register) {
	rounder := a.float(3 << 22)
	rounded = a.applyToEach(fadd, ys, rounder)
	remainders := each(ys, func(i int, y *register) *register { return a.apply(fsub, y, a.apply(fsub, rounded[i], rounder)) })
	return a.polynomials(remainders, powerCoefficients...), rounded
}

// powers computes 2^y as the sampler's exp2 does, for y from −60 to 60.
func (a *neon) powers(ys []*register) []*register {
	fractions, rounded := a.splitPowers(ys)
	return a.applyToPairs(add32, fractions, a.applyToEach(shift("VSHL", "S4", 23), rounded))
}
