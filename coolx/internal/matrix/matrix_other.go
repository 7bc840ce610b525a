//go:build !amd64 && !arm64

package matrix

import "github.com/coolx-project/cool/coolx/internal/isa"

func kernelsFor(isa.Set) *Kernels { return &portable }
