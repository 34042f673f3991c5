//go:build !amd64 || purego

package dsp

func combine(sums, weights, values []float64, stride int) {
	combinePortable(sums, weights, values, stride)
}
