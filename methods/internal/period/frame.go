package period

import (
	"math"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/dsp/fourier"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"flowtopo/signal"
)

const (
	shortestPeriod = 3
	// chanceDeviations is how many standard errors the best of a frame's lags reaches by chance.
	chanceDeviations = 3
)

// frame is what one part of a signal says about the period.
type frame struct {
	centre    int
	amplitude float64
	period    float64
	strength  float64 // 1 less the squared difference at the period, relative to its mean over shorter lags
	evidence  float64 // the strength, less what chance would give
}

// examiner holds the buffers for frames of one length.
type examiner struct {
	fft      *fourier.FFT
	padded   []float64
	spectrum []complex128
}

func newExaminer(length int) *examiner {
	size := 1 << bits.Len(uint(length+maxLag(length)))
	return &examiner{fft: fourier.NewFFT(size), padded: make([]float64, size), spectrum: make([]complex128, size/2+1)}
}

func maxLag(length int) int { return 3 * length / 5 }

// examine finds the frame's period as a dip of the normalised difference function of YIN (de Cheveigné and
// Kawahara 2002), which a drifting baseline does not disturb.
func (e *examiner) examine(x signal.Signal) frame {
	difference, variances := e.differences(x)
	variance := variances[0]
	if !(variance > 0) || math.IsInf(variance, 0) {
		return frame{}
	}
	dips := slices.DeleteFunc(findDips(difference, x.Len()), func(dip frame) bool {
		lag := int(math.Round(dip.period))
		atRest := variances[lag] < variance/10 // only the quiet ends of the frame match
		zigzag := difference[2] < 0.7*difference[1] && difference[2] <= difference[lag]
		return atRest || zigzag
	})
	var best frame
	for _, dip := range dips {
		if dip.evidence > best.evidence {
			best = dip
		}
	}
	if best.evidence > 0 {
		first := dips[slices.IndexFunc(dips, func(dip frame) bool { return dip.rivals(best, x.Dim()) })]
		best.period, best.strength = first.period, first.strength
	}
	best.amplitude = math.Sqrt(variance)
	return best
}

// rivals reports whether a shorter lag repeats so well that the best lag is just its multiple. Where cycles
// differ among themselves, as chaotic ones do, some multiple always fits better. One channel must fit more
// closely, because it can ring at a harmonic, as a voice does.
func (f frame) rivals(best frame, channels int) bool {
	misfitRatio := 3.0
	if channels > 1 {
		misfitRatio = 10
	}
	return f.evidence >= 0.85*best.evidence ||
		f.evidence > 0 && f.strength >= 2*best.strength/3 && 1-f.strength <= misfitRatio*(1-best.strength)
}

// differences returns the mean squared distance between samples at each lag, and the total variance of the two
// parts of the frame that the lag compares.
func (e *examiner) differences(x signal.Signal) (difference, variances []float64) {
	n := x.Len()
	difference, variances = make([]float64, maxLag(n)+1), make([]float64, maxLag(n)+1)
	power := make([]complex128, len(e.spectrum))
	energy := make([]float64, n+1) // running sum of squares
	for c := range x.Dim() {
		values := x.Channel(c)
		floats.AddConst(-values[0], values) // so that a constant channel gives exact zeros
		floats.AddConst(-stat.Mean(values, nil), values)
		clear(e.padded[copy(e.padded, values):])
		for k, z := range e.fft.Coefficients(e.spectrum, e.padded) {
			power[k] += complex(real(z)*real(z)+imag(z)*imag(z), 0)
		}
		for i, v := range values {
			energy[i+1] += v * v
		}
		sums := floats.CumSum(values, values)
		for lag := 1; lag < len(variances); lag++ {
			early, late := sums[n-lag-1]/float64(n-lag), (sums[n-1]-sums[lag-1])/float64(n-lag)
			variances[lag] -= (early*early + late*late) / 2
		}
	}
	floats.CumSum(energy, energy)
	products := e.fft.Sequence(e.padded, power)
	for lag := range difference {
		squares := energy[n-lag] + energy[n] - energy[lag]
		difference[lag] = max(0, squares-2*products[lag]/float64(len(products))) / float64(n-lag)
		variances[lag] += squares / float64(2*(n-lag))
	}
	difference[0] = 0 // exactly
	return difference, variances
}

// findDips returns the lowest point of each dip of the difference function below its running mean.
func findDips(difference []float64, length int) []frame {
	var dips []frame
	sum := 0.0
	lowest, lowestLevel := 0, 0.0
	for lag := 1; lag < len(difference); lag++ {
		sum += difference[lag]
		level := sum / float64(lag)
		inDip := lag >= shortestPeriod && difference[lag] < level
		if inDip && (lowest == 0 || difference[lag] < difference[lowest]) {
			lowest, lowestLevel = lag, level
		}
		if last := lag == len(difference)-1; lowest > 0 && lowest < lag && (!inDip || last) {
			dips = append(dips, measureDip(difference, lowest, lowestLevel, length))
			lowest = 0
		}
	}
	return dips
}

func measureDip(difference []float64, lag int, level float64, length int) frame {
	before, at, after := difference[lag-1], difference[lag], difference[lag+1]
	shift := 0.0
	if curvature := before - 2*at + after; curvature > 0 && at <= min(before, after) {
		shift = (before - after) / (2 * curvature)
		at = max(0, at-(before-after)*shift/4)
	}
	strength := min(1-at/level, 0.999)
	// Samples closer in time than the signal's memory are not independent evidence.
	memory := 0.0
	for _, d := range difference[:lag] {
		if d >= level {
			break
		}
		memory += 2 * (1 - d/level) * (1 - d/level)
	}
	independent := float64(length-lag) / max(1, memory-1)
	evidence := math.Tanh(math.Atanh(strength) - chanceDeviations/math.Sqrt(independent))
	return frame{period: float64(lag) + shift, strength: strength, evidence: max(0, evidence)}
}
