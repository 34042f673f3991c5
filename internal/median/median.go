// Package median has the two medians that gonum lacks. Its stat.Quantile gives the lower of two middle values.
package median

import (
	"cmp"
	"slices"
)

// Of returns the middle of at least one value, or the mean of the two middle ones.
func Of(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

// Upper returns the middle of at least one value, or the greater of the two middle ones.
func Upper[T cmp.Ordered](values []T) T { return slices.Sorted(slices.Values(values))[len(values)/2] }
