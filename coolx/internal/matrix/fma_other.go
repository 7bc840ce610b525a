//go:build !amd64

package matrix

// fma relies on the compiler, which fuses this expression on arm64.
func fma(a, b, c float32) float32 { return a*b + c }

func stripAdderFor(Matrix) stripAdder { return addStripPlainly }
