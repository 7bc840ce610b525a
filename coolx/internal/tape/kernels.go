package tape

// Nearly all elementwise time goes to these kernels, so they are unrolled and call nothing.

func add(n int, out, a, b []float32, outStep, aStep, bStep int) {
	i := 0
	switch [3]int{outStep, aStep, bStep} {
	case [3]int{1, 1, 1}:
		for ; i+4 <= n; i += 4 {
			z, x, y := (*[4]float32)(out[i:i+4]), (*[4]float32)(a[i:i+4]), (*[4]float32)(b[i:i+4])
			z[0], z[1], z[2], z[3] = x[0]+y[0], x[1]+y[1], x[2]+y[2], x[3]+y[3]
		}
	case [3]int{1, 1, 0}:
		for y := b[0]; i+4 <= n; i += 4 {
			z, x := (*[4]float32)(out[i:i+4]), (*[4]float32)(a[i:i+4])
			z[0], z[1], z[2], z[3] = x[0]+y, x[1]+y, x[2]+y, x[3]+y
		}
	}
	for ; i < n; i++ {
		out[i*outStep] = a[i*aStep] + b[i*bStep]
	}
}

func subtract(n int, out, a, b []float32, outStep, aStep, bStep int) {
	i := 0
	switch [3]int{outStep, aStep, bStep} {
	case [3]int{1, 1, 1}:
		for ; i+4 <= n; i += 4 {
			z, x, y := (*[4]float32)(out[i:i+4]), (*[4]float32)(a[i:i+4]), (*[4]float32)(b[i:i+4])
			z[0], z[1], z[2], z[3] = x[0]-y[0], x[1]-y[1], x[2]-y[2], x[3]-y[3]
		}
	case [3]int{1, 1, 0}:
		for y := b[0]; i+4 <= n; i += 4 {
			z, x := (*[4]float32)(out[i:i+4]), (*[4]float32)(a[i:i+4])
			z[0], z[1], z[2], z[3] = x[0]-y, x[1]-y, x[2]-y, x[3]-y
		}
	}
	for ; i < n; i++ {
		out[i*outStep] = a[i*aStep] - b[i*bStep]
	}
}

func multiply(n int, out, a, b []float32, outStep, aStep, bStep int) {
	i := 0
	switch [3]int{outStep, aStep, bStep} {
	case [3]int{1, 1, 1}:
		for ; i+4 <= n; i += 4 {
			z, x, y := (*[4]float32)(out[i:i+4]), (*[4]float32)(a[i:i+4]), (*[4]float32)(b[i:i+4])
			z[0], z[1], z[2], z[3] = x[0]*y[0], x[1]*y[1], x[2]*y[2], x[3]*y[3]
		}
	case [3]int{1, 1, 0}:
		for y := b[0]; i+4 <= n; i += 4 {
			z, x := (*[4]float32)(out[i:i+4]), (*[4]float32)(a[i:i+4])
			z[0], z[1], z[2], z[3] = x[0]*y, x[1]*y, x[2]*y, x[3]*y
		}
	}
	for ; i < n; i++ {
		out[i*outStep] = a[i*aStep] * b[i*bStep]
	}
}

func divide(n int, out, a, b []float32, outStep, aStep, bStep int) {
	for i := range n {
		out[i*outStep] = a[i*aStep] / b[i*bStep]
	}
}

// accumulate is add for a reduction, in which a is out.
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
