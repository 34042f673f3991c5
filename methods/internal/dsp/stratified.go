package dsp

import "math"

// Stratified returns a sample from the at-th of count equal shares of n samples. The place within the share varies,
// because an even stride could be a multiple of the period.
func Stratified(at, count, n int) int {
	from, to := int(int64(at)*int64(n)/int64(count)), int(int64(at+1)*int64(n)/int64(count))
	_, turn := math.Modf(float64(at) / math.Phi)
	return from + int(turn*float64(to-from))
}
