package dsp

import (
	"math"
	"slices"
)

// Quantile returns the least of values that a share p of them do not exceed, or 0 if there are none. It leaves them in
// their order.
func Quantile(p float64, values []float64) float64 {
	if len(values) == 0 {
		return 0
	}
	k := max(int(math.Ceil(p*float64(len(values))))-1, 0)
	if len(values) <= few {
		return selectFew(values, k)
	}
	var room [128]float64
	return Select(append(room[:0], values...), k)
}

const few = 24

// selectFew keeps the least k+1 values in order. It compares them as integers, which takes no branches.
func selectFew(values []float64, k int) float64 {
	ordered := func(bits int64) int64 { return bits ^ bits>>63&math.MaxInt64 }
	var least [few]int64
	for i, value := range values {
		key := ordered(int64(math.Float64bits(value)))
		for j, other := range least[:min(i, k+1)] {
			least[j], key = min(key, other), max(key, other)
		}
		least[i] = key
	}
	return math.Float64frombits(uint64(ordered(least[k])))
}

// Median returns the middle one of values, or the lower of two.
func Median(values []float64) float64 { return Quantile(0.5, values) }

// Select returns the value that sorting would put at index k. It leaves it there, with none larger before it and none
// smaller after it (Hoare 1961).
func Select(values []float64, k int) float64 {
	low, high := 0, len(values)-1
	for round := 0; low < high; round++ {
		if round == 64 { // unlucky pivots would take quadratic time
			slices.Sort(values[low : high+1])
			break
		}
		pivot, i, j := values[k], low, high
		for i <= j {
			for values[i] < pivot {
				i++
			}
			for pivot < values[j] {
				j--
			}
			if i <= j {
				values[i], values[j] = values[j], values[i]
				i, j = i+1, j-1
			}
		}
		if j < k {
			low = i
		}
		if k < i {
			high = j
		}
	}
	return values[k]
}
