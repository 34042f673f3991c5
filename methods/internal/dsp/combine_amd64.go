//go:build !purego

package dsp

import "golang.org/x/sys/cpu"

func combine(sums, weights, values []float64, stride int) {
	if cpu.X86.HasAVX2 && len(sums) >= 4 {
		combineAVX2(sums, weights, values, stride)
	} else {
		combinePortable(sums, weights, values, stride)
	}
}

//go:noescape
func combineAVX2(sums, weights, values []float64, stride int)
