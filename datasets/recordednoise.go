package datasets

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"flowtopo/datasets/recording"
	"flowtopo/signal"
)

// recordedNoise takes the noise for x from a recording: a random stretch of
// the recording's channels in turn, played at its true speed if both rates are known.
func recordedNoise(ctx context.Context, path string, x signal.Signal, random *rand.Rand) (noiseSource, error) {
	read, err := recording.ReadFile(ctx, path, recording.Options{})
	if err != nil {
		return nil, unquoted(err, path)
	}
	source, step := read.Signal, 1.0
	if source.Rate > 0 && x.Rate > 0 {
		step = source.Rate / x.Rate
	}
	return func(c int) ([]float64, error) {
		c %= source.Dim()
		room := max(source.Len()-int(math.Ceil(step*float64(x.Len()))), 0)
		if room == 0 {
			room = source.Len() // it will be mirrored anyway
		}
		channel := source.Channel(c)
		floats.AddConst(-stat.Mean(channel, nil), channel)
		values := resampled(channel, float64(random.IntN(room+1)), step, x.Len())
		mean, deviation := stat.PopMeanStdDev(values, nil)
		if !(deviation > 1e-9*floats.Norm(channel, math.Inf(1))) {
			return nil, fmt.Errorf("%s: channel %d is constant, and no noise", path, c)
		}
		floats.AddConst(-mean, values)
		floats.Scale(1/deviation, values)
		return values, nil
	}, nil
}

// resampled reads n values, step samples apart from start on, through a Lanczos window. The source is mirrored at its
// ends, as often as it takes.
func resampled(source []float64, start, step float64, n int) []float64 {
	const lobes = 6
	sinc := func(x float64) float64 {
		if x == 0 {
			return 1
		}
		return math.Sin(math.Pi*x) / (math.Pi * x)
	}
	values, width, round := make([]float64, n), min(max(step, 1), float64(len(source))), 2*len(source)
	for i := range values {
		at := math.Mod(start+float64(i)*step, float64(round))
		for j := int(math.Ceil(at - lobes*width)); float64(j) < at+lobes*width; j++ {
			distance, k := (float64(j)-at)/width, (j%round+round)%round
			values[i] += sinc(distance) * sinc(distance/lobes) * source[min(k, round-1-k)] / width
		}
	}
	return values
}
