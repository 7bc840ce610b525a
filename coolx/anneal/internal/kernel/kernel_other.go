//go:build !amd64 && !arm64

package kernel

import "github.com/coolx-project/cool/coolx/internal/isa"

func routinesFor(isa.Set) routines { return portable }
