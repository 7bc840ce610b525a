//go:build !amd64 && !arm64

package dense

import "github.com/coolx-project/cool/coolx/internal/isa"

func narrowFor(isa.Set) Kernels[int16, int32]   { return portable[int16, int32]() }
func wideFor(isa.Set) Kernels[float64, float64] { return portable[float64, float64]() }
