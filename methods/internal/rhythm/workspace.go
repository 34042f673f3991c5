package rhythm

import "sync"

// workspace is the memory for one reading. A search makes thousands of short-lived slices, and fresh pages for them
// would cost half as much again as the work itself.
type workspace struct {
	values  stack[float64]
	waves   stack[complex128]
	indices stack[int]
	places  stack[mark]
	paths   stack[path]
}

// workspaces have room for the excerpts of a survey. What a longer reading needs beyond that comes from the heap.
var workspaces = sync.Pool{New: func() any {
	return &workspace{
		make(stack[float64], 1<<19), make(stack[complex128], 1<<12), make(stack[int], 1<<14),
		make(stack[mark], 1<<13), make(stack[path], 1<<13),
	}
}}

// restore takes back all that was handed out since the workspace was as before.
func (s *workspace) restore(before workspace) { *s = before }

// stack is the memory that is still free.
type stack[T float64 | complex128 | int | mark | path] []T

// take returns n zeros.
func (s *stack[T]) take(n int) []T { return append(s.room(n), make([]T, n)...) }

// room returns an empty slice that n values can be appended to.
func (s *stack[T]) room(n int) []T {
	even := n + n%2 // gonum's sums round differently at an odd address
	if even > len(*s) {
		return nil
	}
	taken := (*s)[:0:n]
	*s = (*s)[even:]
	return taken
}
