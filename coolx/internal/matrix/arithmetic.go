package matrix

// An Operation combines two numbers, at each place of some slices. The result may be one of them.
type Operation struct {
	// These take a positive multiple of vectorLength numbers.
	slices func(out, a, b []float32)
	number func(out, a []float32, b float32)
}

// Arithmetic holds the operations that have kernels.
type Arithmetic struct{ Add, Subtract, Multiply Operation }

// Slices sets out to a ∘ b as far as whole vectors reach, and returns how far that is.
func (o Operation) Slices(out, a, b []float32) (done int) {
	if done = whole(len(out)); done > 0 {
		o.slices(out[:done], a[:done], b[:done])
	}
	return done
}

// Number is Slices with the same b in every place.
func (o Operation) Number(out, a []float32, b float32) (done int) {
	if done = whole(len(out)); done > 0 {
		o.number(out[:done], a[:done], b)
	}
	return done
}

var arithmeticGo = Arithmetic{Operation{addGo, addNumberGo}, Operation{subtractGo, subtractNumberGo}, Operation{multiplyGo, multiplyNumberGo}}

func addGo(out, a, b []float32) {
	for i := range out {
		out[i] = a[i] + b[i]
	}
}

func addNumberGo(out, a []float32, b float32) {
	for i := range out {
		out[i] = a[i] + b
	}
}

func subtractGo(out, a, b []float32) {
	for i := range out {
		out[i] = a[i] - b[i]
	}
}

func subtractNumberGo(out, a []float32, b float32) {
	for i := range out {
		out[i] = a[i] - b
	}
}

func multiplyGo(out, a, b []float32) {
	for i := range out {
		out[i] = a[i] * b[i]
	}
}

func multiplyNumberGo(out, a []float32, b float32) {
	for i := range out {
		out[i] = a[i] * b
	}
}
