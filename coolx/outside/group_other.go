//go:build !unix

package outside

import (
	"os"
	"os/exec"
)

func isolate(*exec.Cmd) {}

func killAll(process *os.Process) { _ = process.Kill() }
