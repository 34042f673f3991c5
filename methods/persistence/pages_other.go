//go:build !linux

package persistence

func allocate[T float64 | uint64 | tile | filteredEdge](n int) []T { return make([]T, n) }
