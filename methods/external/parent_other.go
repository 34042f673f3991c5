//go:build unix && !linux

package external

import "syscall"

// dieWithParent does nothing: only Linux is asked for this.
func dieWithParent(*syscall.SysProcAttr) {}
