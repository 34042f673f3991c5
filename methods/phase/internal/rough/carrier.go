package rough

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"flowtopo/methods/internal/period"
	"flowtopo/signal"
)

// Carrier returns a phase that advances at the local period, which it follows from the steadiest place outwards. Its
// speed is right, but it is not locked to the signal.
func Carrier(x signal.Signal, cycle period.Result) []float64 {
	const (
		frameCycles = 6
		mostChange  = 1.4 // from one frame to the next; more is a harmonic or a multiple
	)
	n := x.Len()
	length := min(max(int(frameCycles*cycle.Samples), 128), n)
	speeds := make([]float64, 1+(n-length+length/2)/length)
	spacing := float64(n-length) / float64(max(len(speeds)-1, 1))
	steadiest := min(cycle.Steadiest*len(speeds)/n, len(speeds)-1)
	for _, step := range []int{1, -1} {
		last := cycle.Samples
		for f := steadiest; 0 <= f && f < len(speeds); f += step {
			start := int(float64(f) * spacing)
			local := period.Estimate(x.Slice(start, start+length))
			if local.Found && math.Abs(math.Log(local.Samples/last)) < math.Log(mostChange) {
				last = local.Samples
			}
			speeds[f] = 1 / last
		}
	}
	phase := interpolate(speeds, float64(length)/2, max(spacing, 1), n)
	return floats.CumSum(phase, phase)
}
