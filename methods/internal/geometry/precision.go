package geometry

import (
	"math"
	"unsafe"
)

// float is the precision of a bracket. The scales themselves are always float64.
type float interface{ float32 | float64 }

// widthOf returns the number of values in a pack.
func widthOf[T float]() int { return int(unsafe.Sizeof(pack{}) / unsafe.Sizeof(T(0))) }

// aligned returns n zeros that start a cache line: the allocator aligns a large block to a page.
func aligned[T float | pack](n int) []T {
	var zero T
	return make([]T, max(n, 1+32<<10/int(unsafe.Sizeof(zero))))[:n]
}

// limits are the constants of one precision.
type limits[T float] struct {
	one, half, sign, infinity T // for the assembly

	unit         T // the most relative error of one operation
	leastMargin  T // covers the error of the scale itself
	widestMargin T // beyond it, rounding errors are no longer small
	formula      T // the rounding error of the rules in radauPortable, as an error in the moments
	// These keep a variance, t and h, their inverses, and products of a few of them clear of overflow.
	widestVariance, leastGuess, widestGuess, leastH, greatestH T
}

func newLimits[T float](unit, variance, guess, leastH, greatestH T) limits[T] {
	return limits[T]{
		one: 1, half: 0.5, sign: T(math.Copysign(0, -1)), infinity: T(math.Inf(1)),
		unit: unit, leastMargin: 1e-8, widestMargin: 0.05, formula: 8 * unit,
		widestVariance: variance, leastGuess: 1 / guess, widestGuess: guess, leastH: leastH, greatestH: greatestH,
	}
}

var (
	singleLimits = newLimits[float32](0x1p-24, 0x1p16, 0x1p12, 0x1p-16, 0x1p48)
	doubleLimits = newLimits[float64](0x1p-53, 1e120, 1e12, 1e-40, 1e40)
)

// precision is the kernels of a bracket, in plain Go or as vectors.
type precision[T float] struct {
	*limits[T]
	measure func(b *bracket[T], first, place int)
	radau   func(b *bracket[T], low, high []float64, first int)
}

func portable[T float](l *limits[T]) precision[T] {
	return precision[T]{l, (*bracket[T]).measurePortable, (*bracket[T]).radauPortable}
}
