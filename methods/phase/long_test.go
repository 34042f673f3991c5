package phase_test

import (
	"fmt"
	"testing"

	"flowtopo/internal/fixture"
	"flowtopo/methods/phase"
	"flowtopo/param"
)

// BenchmarkDenoise shows that the time per sample does not grow with the length.
func BenchmarkDenoise(b *testing.B) {
	for _, samples := range []int{18_000, 180_000, 1_800_000} {
		b.Run(fmt.Sprint(samples), func(b *testing.B) {
			x := load(b, fmt.Sprintf("pedalling snr_db=10 rate=500 samples=%d", samples), 0).Observed
			for b.Loop() {
				denoise(b, phase.New(), x)
			}
			b.ReportMetric(float64(b.Elapsed().Microseconds())/float64(b.N*samples), "µs/sample")
		})
	}
}

// BenchmarkCycles cuts a minute of a real electrocardiogram at 360 Hz.
func BenchmarkCycles(b *testing.B) {
	x := load(b, "file", 0, param.Setting{Name: "path", Value: fixture.DataPath(b, "signals/ecg_103.csv")}).Observed
	for b.Loop() {
		cut(b, x)
	}
}
