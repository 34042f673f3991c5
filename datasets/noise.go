package datasets

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/bits"
	"math/rand/v2"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"flowtopo/param"
	"flowtopo/signal"
)

// colour names the slope of the noise's spectrum.
type colour string

const (
	white colour = "white"
	pink  colour = "pink"  // power falls as 1/f
	brown colour = "brown" // power falls as 1/f²
)

// noise is what a data set adds to its clean signal. The variances that deviation and snrDB give add up.
type noise struct {
	deviation float64
	snrDB     float64
	colour    colour
	recording string // the path of one that the noise is taken from
	outliers  float64
	// meanSquare takes a channel's power about zero, as the paper does for its chirp. Otherwise it is the
	// variance, so that an offset such as gravity does not count as signal.
	meanSquare bool
}

func noNoise() noise { return noise{snrDB: math.Inf(1), colour: white} }

func (n *noise) Params() param.List {
	return param.List{
		param.Float(&n.deviation, "noise", "standard deviation of Gaussian noise, in the signal's units").AtLeast(0),
		param.Float(&n.snrDB, "snr_db", "Gaussian noise at this signal-to-noise ratio in each channel, in dB").
			Between(-100, 300).Or("none", math.Inf(1)),
		param.Choice(&n.colour, "noise_colour", "the noise's spectrum: flat, 1/f or 1/f²", white, pink, brown),
		recordingParam(&n.recording, "noise_from", "a recording of noise, to add in place of Gaussian noise"),
		param.Float(&n.outliers, "outliers", "share of the samples replaced by random points of the signal's bounding box").
			Between(0, 1),
	}
}

func (n *noise) isNone() bool { return !n.hasLevel() && n.outliers == 0 && n.recording == "" }

func (n *noise) hasLevel() bool { return n.deviation > 0 || !math.IsInf(n.snrDB, 1) }

// noiseSource draws a channel's noise, of unit variance.
type noiseSource func(c int) ([]float64, error)

func (n *noise) source(ctx context.Context, clean signal.Signal, random *rand.Rand) (noiseSource, error) {
	switch {
	case n.recording == "":
		return func(int) ([]float64, error) { return n.colour.draw(clean.Len(), random), nil }, nil
	case n.colour != white:
		return nil, errors.New("noise_from has a colour of its own: leave out noise_colour")
	case !n.hasLevel():
		return nil, errors.New("noise_from needs a level: give snr_db or noise")
	}
	return recordedNoise(ctx, n.recording, clean, random)
}

// addTo returns a noisy copy of clean.
func (n *noise) addTo(ctx context.Context, clean signal.Signal, random *rand.Rand) (signal.Signal, error) {
	draw, err := n.source(ctx, clean, random)
	if err != nil {
		return signal.Signal{}, err
	}
	noisy := clean.Clone()
	var replaced []int
	if count := int(math.Round(n.outliers * float64(clean.Len()))); count > 0 {
		replaced = random.Perm(clean.Len())[:count]
	}
	for c := range clean.Dim() {
		values := clean.Channel(c)
		low, high := floats.Min(values), floats.Max(values)
		if deviation := n.deviationFor(values); deviation > 0 {
			drawn, err := draw(c)
			if err != nil {
				return signal.Signal{}, err
			}
			floats.AddScaled(values, deviation, drawn)
		}
		for _, i := range replaced {
			values[i] = low + (high-low)*random.Float64()
		}
		noisy.SetChannel(c, values)
	}
	if err := noisy.Check(1); err != nil {
		return signal.Signal{}, fmt.Errorf("the noise is too large to represent: %w", err)
	}
	return noisy, nil
}

func (n *noise) deviationFor(channel []float64) float64 {
	if math.IsInf(n.snrDB, 1) {
		return n.deviation
	}
	mean, power := stat.PopMeanVariance(channel, nil)
	if n.meanSquare {
		power += mean * mean
	}
	return math.Hypot(n.deviation, math.Sqrt(power/math.Pow(10, n.snrDB/10)))
}

// draw returns n Gaussian values of unit variance. Coloured noise has so few independent values that it is
// scaled to the variance that it happens to have; otherwise draws would differ by several dB.
func (c colour) draw(n int, random *rand.Rand) []float64 {
	if c == white || n < 2 {
		return gaussian(n, random)
	}
	exponent := -0.5
	if c == brown {
		exponent = -1
	}
	// A power of two keeps the FFT fast, and cutting a longer series keeps the two ends from matching.
	values := gaussian(1<<bits.Len(uint(n+n/4)), random)
	fft := fourier.NewFFT(len(values))
	spectrum := fft.Coefficients(nil, values)
	for k := 1; k < len(spectrum); k++ {
		spectrum[k] *= complex(math.Pow(float64(k), exponent), 0)
	}
	values = fft.Sequence(values, spectrum)[:n]
	mean, deviation := stat.PopMeanStdDev(values, nil)
	floats.AddConst(-mean, values)
	floats.Scale(1/deviation, values)
	return values
}

func gaussian(n int, random *rand.Rand) []float64 {
	values := make([]float64, n)
	for i := range values {
		values[i] = random.NormFloat64()
	}
	return values
}
