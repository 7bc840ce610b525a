//go:build !amd64

package kernel

import "github.com/coolx-project/cool/coolx/internal/isa"

var vectorKernels map[isa.Set]*Kernels
