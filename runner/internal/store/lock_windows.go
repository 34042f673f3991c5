package store

import (
	"errors"
	"os"

	"golang.org/x/sys/windows"
)

// lock takes a byte far beyond the file's end, because a locked byte cannot be read.
func lock(file *os.File, mode uint32) error {
	return windows.LockFileEx(windows.Handle(file.Fd()), mode|windows.LOCKFILE_FAIL_IMMEDIATELY, 0, 1, 0,
		&windows.Overlapped{OffsetHigh: 1 << 30})
}

func tryLock(file *os.File) (taken bool) {
	return errors.Is(lock(file, windows.LOCKFILE_EXCLUSIVE_LOCK), windows.ERROR_LOCK_VIOLATION)
}

func isLocked(file *os.File) (held, known bool) {
	err := lock(file, 0)
	held = errors.Is(err, windows.ERROR_LOCK_VIOLATION)
	return held, held || err == nil
}
