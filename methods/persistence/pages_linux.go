package persistence

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

// allocate returns n zeros, if they are many on 2 MB pages. With small pages, the faults on first touch cost more than
// computing what fills them.
func allocate[T float64 | uint64 | tile | filteredEdge](n int) []T {
	const page = 2 << 20
	var zero T
	size := int(unsafe.Sizeof(zero))
	if n*size < page/4 {
		return make([]T, n)
	}
	length := (n*size + page - 1) / page * page
	memory := make([]byte, length+page)
	memory = memory[-uintptr(unsafe.Pointer(&memory[0]))%page:][:length]
	_ = unix.Madvise(memory, unix.MADV_HUGEPAGE) // only a hint
	return unsafe.Slice((*T)(unsafe.Pointer(&memory[0])), n)
}
