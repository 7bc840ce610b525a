//go:build unix && !linux

package outside

import "syscall"

// dieWithParent is for Linux alone. Elsewhere the end of its input tells a program that we are gone.
func dieWithParent(*syscall.SysProcAttr) {}
