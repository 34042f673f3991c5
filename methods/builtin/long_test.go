package builtin_test

import (
	"fmt"
	"testing"
)

// BenchmarkLongRecording shows that the cost per sample does not grow with the length: compare ns/sample between
// six minutes and an hour of simulated pedalling at 500 Hz.
func BenchmarkLongRecording(b *testing.B) {
	for _, samples := range []int{180_000, 1_800_000} {
		x := draw(b, "pedalling", 0, fmt.Sprint("samples=", samples))
		measure := func(name string, work func(b *testing.B)) {
			b.Run(fmt.Sprintf("%s/%d", name, samples), func(b *testing.B) {
				for b.Loop() {
					work(b)
				}
				b.ReportMetric(float64(b.Elapsed().Nanoseconds())/float64(b.N)/float64(samples), "ns/sample")
			})
		}
		for _, name := range []string{"ellipsoid", "rips"} {
			measure("denoise/"+name, func(b *testing.B) { denoise(b, name, x) })
			measure("recurrence/"+name, func(b *testing.B) { timeReturns(b, name, x) })
		}
	}
}
