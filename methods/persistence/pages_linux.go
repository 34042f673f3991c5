package persistence

import (
	"sync"
	"unsafe"

	"golang.org/x/sys/unix"
)

const hugePage = 2 << 20

// spare holds the unused end of a block. The kernel clears a huge page whole when it is first touched, so arrays are packed.
var spare = sync.Pool{New: func() any { return new([]byte) }}

// allocate returns n zeros, if they are many on 2 MB pages. With small pages, the faults on first touch cost more than
// computing what fills them.
func allocate[T float64 | uint64 | tile | filteredEdge](n int) []T {
	const cacheLine, block = 64, 4 * hugePage // any part keeps its whole block alive
	var zero T
	size := (n*int(unsafe.Sizeof(zero)) + cacheLine - 1) / cacheLine * cacheLine
	free := spare.Get().(*[]byte)
	defer spare.Put(free)
	var memory []byte
	switch {
	case size < hugePage/64 || size > len(*free) && size < hugePage/4:
		return make([]T, n)
	case size <= len(*free):
		memory, *free = *free, (*free)[size:]
	case size > block/2:
		memory = hugePages(size)
	default:
		memory = hugePages(block)
		*free = memory[size:]
	}
	return unsafe.Slice((*T)(unsafe.Pointer(&memory[0])), n)
}

func hugePages(size int) []byte {
	length := (size + hugePage - 1) / hugePage * hugePage
	memory := make([]byte, length+hugePage)
	memory = memory[-uintptr(unsafe.Pointer(&memory[0]))%hugePage:][:length]
	_ = unix.Madvise(memory, unix.MADV_HUGEPAGE) // only a hint
	return memory
}
