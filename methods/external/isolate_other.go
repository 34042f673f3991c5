//go:build !unix

package external

import "os/exec"

// isolate returns a kill that ends the command alone: there are no process groups here.
func isolate(cmd *exec.Cmd) (kill func() error) {
	return func() error { return cmd.Process.Kill() }
}
