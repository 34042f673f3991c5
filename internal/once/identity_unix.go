//go:build unix

package once

import (
	"fmt"

	"golang.org/x/sys/unix"
)

// identity is the inode with the time of its last change, which cp -p and touch cannot set back.
func identity(path string) string {
	var stat unix.Stat_t
	_ = unix.Stat(path, &stat) // a file that has just gone fails when it is opened
	return fmt.Sprintf("%d/%d", stat.Ino, stat.Ctim.Nano())
}
