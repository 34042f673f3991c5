package persistence

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// allocate returns n zeros, if they are many on 2 MB pages. With small pages, the faults on first touch cost more than
// computing the distances that fill them.
func allocate[T ~float64 | ~uint64](n int) []T {
	const page = 2 << 20 / 8 // in values
	if n < page/2 {
		return make([]T, n)
	}
	size := (n + page - 1) / page * page
	values := make([]T, size+page)
	values = values[-uintptr(unsafe.Pointer(&values[0]))/8%page:]
	_ = unix.Madvise(unsafe.Slice((*byte)(unsafe.Pointer(&values[0])), 8*size), unix.MADV_HUGEPAGE) // only a hint
	return values[:n:n]
}
