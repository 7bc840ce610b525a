//go:build unix

package outside

import (
	"os"
	"os/exec"
	"syscall"
)

// isolate gives the program a process group of its own. Ctrl-C then reaches only us, and we can end all that it starts.
func isolate(command *exec.Cmd) {
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	dieWithParent(command.SysProcAttr)
}

func killAll(process *os.Process) { _ = syscall.Kill(-process.Pid, syscall.SIGKILL) }
