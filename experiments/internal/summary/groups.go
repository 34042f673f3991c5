package summary

import (
	"slices"
	"strings"
)

// GroupBy splits items by a key, and keeps the order in which keys and items come. A group may be a part
// of items itself.
func GroupBy[T any, K comparable](items []T, key func(T) K) [][]T {
	places, of, sizes := map[K]int{}, make([]int32, len(items)), []int(nil)
	for i, item := range items {
		k := key(item)
		place, ok := places[k]
		if !ok {
			place, places[k], sizes = len(sizes), len(sizes), append(sizes, 0)
		}
		of[i] = int32(place)
		sizes[place]++
	}
	var groups [][]T
	if slices.IsSorted(of) { // as in a merged table, which can be too long to copy
		for _, size := range sizes {
			groups, items = append(groups, items[:size:size]), items[size:]
		}
		return groups
	}
	for _, size := range sizes {
		groups = append(groups, make([]T, 0, size))
	}
	for i, item := range items {
		groups[of[i]] = append(groups[of[i]], item)
	}
	return groups
}

// Column returns a number from each row.
func Column[Row any](rows []Row, value func(Row) float64) []float64 {
	values := make([]float64, len(rows))
	for i, row := range rows {
		values[i] = value(row)
	}
	return values
}

// Filtered returns the items to keep, and allocates no more than those.
func Filtered[T any](items []T, keep func(T) bool) []T {
	count := 0
	for _, item := range items {
		if keep(item) {
			count++
		}
	}
	kept := make([]T, 0, count)
	for _, item := range items {
		if keep(item) {
			kept = append(kept, item)
		}
	}
	return kept
}

// joined makes one map key of several texts.
func joined(parts ...string) string { return strings.Join(parts, "\x00") }
