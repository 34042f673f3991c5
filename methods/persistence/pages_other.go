//go:build !linux

package persistence

func preferHugePages[T ~float64 | ~uint64]([]T) {}
