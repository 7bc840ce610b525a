package tape

import "github.com/coolx-project/cool/coolx/internal/matrix"

// Nearly all elementwise time goes to these kernels, so they call nothing for each number.

func add(n int, out, a, b []float32, outStep, aStep, bStep int) {
	for i := range n {
		out[i*outStep] = a[i*aStep] + b[i*bStep]
	}
}

func subtract(n int, out, a, b []float32, outStep, aStep, bStep int) {
	for i := range n {
		out[i*outStep] = a[i*aStep] - b[i*bStep]
	}
}

func multiply(n int, out, a, b []float32, outStep, aStep, bStep int) {
	for i := range n {
		out[i*outStep] = a[i*aStep] * b[i*bStep]
	}
}

func divide(n int, out, a, b []float32, outStep, aStep, bStep int) {
	for i := range n {
		out[i*outStep] = a[i*aStep] / b[i*bStep]
	}
}

// vectorised leaves to the plain kernel only what does not lie in whole vectors.
func vectorised(fast matrix.Operation, plain kernel) kernel {
	return func(n int, out, a, b []float32, outStep, aStep, bStep int) {
		done := 0
		switch [3]int{outStep, aStep, bStep} {
		case [3]int{1, 1, 1}:
			done = fast.Slices(out[:n], a, b)
		case [3]int{1, 1, 0}:
			done = fast.Number(out[:n], a, b[0])
		}
		plain(n-done, out[done:], a[done:], b[done*bStep:], outStep, aStep, bStep)
	}
}

// accumulate is add for a reduction, in which a is out. Four sums do not wait for each other.
func accumulate(n int, out, a, b []float32, outStep, aStep, bStep int) {
	i := 0
	if outStep == 0 && bStep == 1 {
		var s0, s1, s2, s3 float32
		for ; i+4 <= n; i += 4 {
			y := (*[4]float32)(b[i : i+4])
			s0, s1, s2, s3 = s0+y[0], s1+y[1], s2+y[2], s3+y[3]
		}
		out[0] += s0 + s1 + s2 + s3
	}
	add(n-i, out, a, b[i:], outStep, aStep, bStep)
}
