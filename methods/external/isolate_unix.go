//go:build unix

package external

import (
	"os/exec"
	"syscall"
)

// isolate gives the command a process group of its own, so that kill also ends the processes that it starts.
func isolate(cmd *exec.Cmd) (kill func() error) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	dieWithParent(cmd.SysProcAttr)
	return func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
}
