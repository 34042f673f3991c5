//go:build unix

package store

import (
	"errors"
	"os"
	"syscall"
)

// tryLock locks a file until it is closed. It reports whether another holds the lock already.
func tryLock(file *os.File) (taken bool) {
	return errors.Is(syscall.Flock(int(file.Fd()), syscall.LOCK_EX|syscall.LOCK_NB), syscall.EWOULDBLOCK)
}

// isLocked asks whether a file is locked. The answer is not known on a file system without locks.
func isLocked(file *os.File) (held, known bool) {
	err := syscall.Flock(int(file.Fd()), syscall.LOCK_SH|syscall.LOCK_NB)
	held = errors.Is(err, syscall.EWOULDBLOCK)
	return held, held || err == nil
}
