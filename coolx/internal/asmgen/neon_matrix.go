package main

import "math"

// tiles emits the register tiles of the matrix product. An actor multiplies a single row, and gets
// a wide tile, since with few sums each multiply-add would wait for the one before.
func (a *neon) tiles() {
	a.tile("addTile", 4, 4)
	a.tile("addRow", 1, 4)
	a.tile("addWideRow", 1, 16)
}

func (a *neon) tile(name string, rows, vectors int) {
	a.function(name, "c pointer, a pointer, b pointer, depth int, cStride int, aRowStride int, aStride int, bStride int", func() {
		rowsOf := func(matrix, stride string) []*register {
			starts := []*register{a.word(matrix)}
			for len(starts) < rows {
				starts = append(starts, a.element(starts[len(starts)-1], a.word(stride), 4))
			}
			return starts
		}
		cRows, aRows, b := rowsOf("c", "cStride"), rowsOf("a", "aRowStride"), a.word("b")
		aStep, bStep := a.scalar("LSL $2, R%v,", a.word("aStride")), a.scalar("LSL $2, R%v,", a.word("bStride"))
		var sums [][]*register
		for _, row := range cRows {
			sums = append(sums, a.load(row, 0, vectors))
		}
		column := a.scalar("MOVD $0,")
		a.repeat("step", a.word("depth"), 1, func() {
			factors := each(aRows, func(_ int, row *register) *register { return a.newFrom("FMOVS (R%v)(R%v), F%v", row, column) })
			for first := 0; first < vectors; first += 2 {
				for j, fromB := range a.load(b, 16*first, 2) {
					for i, factor := range factors {
						a.update(fmlaFirst, sums[i][first+j], fromB, factor)
					}
				}
			}
			a.emit("ADD R%v, R%v", aStep, column)
			a.emit("ADD R%v, R%v", bStep, b)
		})
		for i, row := range cRows {
			a.store(row, 0, sums[i]...)
		}
	})
}

// A stream is a slice that a loop passes through.
type stream struct {
	*neon
	at      *register
	vectors int // in one pass
}

func (s stream) read() []*register         { return s.load(s.at, 0, s.vectors) }
func (s stream) write(vectors []*register) { s.store(s.at, 0, vectors...) }

// elementwise emits a loop that takes sixteen float32 of each slice at a time, as far as the first reaches.
func (a *neon) elementwise(names []string, body func(slices []stream)) {
	var streams []stream
	for _, name := range names {
		streams = append(streams, stream{a, a.base(name), 4})
	}
	a.passThrough(a.length(names[0]), streams, func() { body(streams) })
}

// passThrough emits a loop in which each pass takes sixteen numbers of each stream.
func (a *neon) passThrough(count *register, streams []stream, body func()) {
	a.repeat("next", count, 16, func() {
		body()
		for _, s := range streams {
			a.advance(16*s.vectors, s.at)
		}
	})
}

// tanh takes the steps of tanhGo, and both of its branches.
func (a *neon) tanh() {
	a.function("tanh", "x slice", func() {
		toExponent, lowest, highest, one, small := a.float(2*math.Log2E), a.float(-60), a.float(60), a.float(1), a.float(0.09)
		a.elementwise([]string{"x"}, func(s []stream) {
			xs := s[0].read()
			es := a.powers(a.applyToEach(fmax, a.applyToEach(fmin, a.applyToEach(fmul, xs, toExponent), highest), lowest))
			far := a.applyToPairs(fdiv, a.applyToEach(fsub, es, one), a.applyToEach(fadd, es, one))
			squares := a.applyToPairs(fmul, xs, xs)
			near := a.applyToPairs(fmul, xs, a.polynomials(squares, -17.0/315, 2.0/15, -1.0/3, 1))
			s[0].write(each(a.applyToEach(fcmge, squares, small), func(i int, isFar *register) *register {
				return a.update(bsl, isFar, far[i], near[i])
			}))
		})
	})
}

func (a *neon) tanhGradient() {
	a.function("tanhGradient", "gradient slice, output slice", func() {
		a.elementwise([]string{"gradient", "output"}, func(s []stream) {
			slopes := each(s[1].read(), func(_ int, y *register) *register { return a.update(fmls, a.float(1), y, y) })
			s[0].write(a.applyToPairs(fmul, s[0].read(), slopes))
		})
	})
}

// arithmetic emits out = a ∘ b, for a slice b and for one number.
func (a *neon) arithmetic() {
	for i, o := range []operation{fadd, fsub, fmul} {
		name := []string{"add", "subtract", "multiply"}[i]
		a.function(name, "out slice, a slice, b slice", func() {
			a.elementwise([]string{"out", "a", "b"}, func(s []stream) { s[0].write(a.applyToPairs(o, s[1].read(), s[2].read())) })
		})
		a.function(name+"Number", "out slice, a slice, b float32", func() {
			b := a.floatParameter("b")
			a.elementwise([]string{"out", "a"}, func(s []stream) { s[0].write(a.applyToEach(o, s[1].read(), b)) })
		})
	}
}

func (a *neon) adam() {
	a.function("adam", "weights slice, gradient slice, mean slice, square slice, step pointer", func() {
		step := a.word("step")
		scale, meanRate, squareRate, size, epsilon := a.floatAt(step, 0), a.floatAt(step, 4), a.floatAt(step, 8), a.floatAt(step, 12), a.floatAt(step, 16)
		average := func(s stream, samples []*register, rate *register) []*register {
			averages := each(s.read(), func(i int, old *register) *register {
				return a.update(fmla, old, a.apply(fsub, samples[i], old), rate)
			})
			s.write(averages)
			return averages
		}
		a.elementwise([]string{"weights", "gradient", "mean", "square"}, func(s []stream) {
			gradients := a.applyToEach(fmul, s[1].read(), scale)
			means, squares := average(s[2], gradients, meanRate), average(s[3], a.applyToPairs(fmul, gradients, gradients), squareRate)
			directions := a.applyToPairs(fdiv, means, a.applyToEach(fadd, a.applyToEach(fsqrt, squares), epsilon))
			s[0].write(each(s[0].read(), func(i int, weight *register) *register { return a.update(fmls, weight, directions[i], size) }))
		})
	})
}
