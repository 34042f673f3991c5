package persistence

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

const hugePage = 2 << 20

// preferHugePages asks the kernel to back a fresh slice with 2 MB pages. With small pages, the faults on first
// touch cost more than computing the distances that fill them.
func preferHugePages[T ~float64 | ~uint64](values []T) {
	bytes := unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(values))), 8*len(values))
	skip := int(-uintptr(unsafe.Pointer(unsafe.SliceData(values))) % hugePage)
	if whole := (len(bytes) - skip) / hugePage * hugePage; whole > 0 {
		_ = unix.Madvise(bytes[skip:skip+whole], unix.MADV_HUGEPAGE) // only a hint
	}
}
