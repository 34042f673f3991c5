package hum

import (
	"math"
	"math/cmplx"

	"gonum.org/v1/gonum/floats"

	"flowtopo/methods/internal/dsp"
	"flowtopo/methods/phase/internal/spline"
)

// highPass returns x without what is far slower than a frequency, which would leak into a line at the ends.
func highPass(x []float64, frequency float64) []float64 {
	slow := dsp.Smooth(x, 1.5/max(alias(frequency), 1/float64(len(x))))
	return floats.SubTo(slow, x, slow)
}

func meanFrequency(carrier []float64) float64 {
	return (carrier[len(carrier)-1] - carrier[0]) / float64(len(carrier)-1)
}

// lock returns the phase, in turns, of the line near a frequency. The mains wander, and their harmonics with them.
func (s spectrum) lock(x []float64, frequency float64) []float64 {
	x = highPass(x, frequency)
	cosine, sine, carrier := make([]float64, len(x)), make([]float64, len(x)), make([]float64, len(x))
	for i, v := range x {
		sin, cos := math.Sincos(2 * math.Pi * frequency * float64(i))
		cosine[i], sine[i] = v*cos, -v*sin
	}
	cosine, sine = dsp.Smooth(cosine, float64(s.frame)/4), dsp.Smooth(sine, float64(s.frame)/4)
	for i := range carrier {
		carrier[i] = math.Atan2(sine[i], cosine[i]) / (2 * math.Pi)
	}
	dsp.Unwrap(carrier)
	// A stiff curve, lest the carrier follow the signal round it.
	curve, weight := spline.Near(carrier, float64(s.frame)/2, 2), make([]float64, len(x))
	fitted, level := make([]float64, len(x)), s.level(frequency)
	curve.Values(fitted)
	for i := range weight {
		weight[i] = 8 * math.Pi * math.Pi * (cosine[i]*cosine[i] + sine[i]*sine[i]) / level
		carrier[i] = weight[i] * (carrier[i] - fitted[i])
	}
	curve.Step(weight, carrier)
	curve.Values(carrier)
	for i := range carrier {
		carrier[i] += frequency * float64(i)
	}
	return carrier
}

// shows reports whether x has more of a harmonic of the carrier than the frequencies round it would give by chance. One
// that is aliased on to the cycle's first harmonics cannot be told from them.
func (s spectrum) shows(x, carrier []float64, k, cycle float64) bool {
	const overChance = 30
	frequency := k * meanFrequency(carrier)
	if s.bin(frequency) < 2*lobe || frequency > 0.5 && alias(frequency) < neighbours*cycle {
		return false
	}
	var sum complex128
	for i, v := range highPass(x, frequency) {
		sum += cmplx.Rect(v, -2*math.Pi*k*carrier[i])
	}
	return math.Pow(cmplx.Abs(sum), 2)/float64(len(x)) > overChance*s.level(frequency)
}

// fit returns a harmonic of the carrier in x. The sizes of its cosine and its sine are curves as stiff as the data allow.
func (s spectrum) fit(x, carrier []float64, k float64) []float64 {
	const rounds = 2
	n, frequency, knotsPerFrame := len(x), k*meanFrequency(carrier), 1.0
	// An aliased harmonic may lie among the lines of the signal, which a supple curve would take too.
	if bin := s.bin(frequency); s.power[bin] > overNeighbours*floats.Max(append(s.beside(bin, 2*lobe, 6*lobe), 0)) {
		knotsPerFrame = 16
	}
	precision, rest := 1/s.level(frequency), highPass(x, frequency)
	var waves, parts [2][]float64
	var curves [2]*spline.Curve
	for q := range waves {
		waves[q], parts[q] = make([]float64, n), make([]float64, n)
		for i, turns := range carrier {
			waves[q][i] = math.Cos(2 * math.Pi * (k*turns - float64(q)/4))
		}
		curves[q] = spline.Near(parts[q], max(float64(s.frame)/knotsPerFrame, 2/alias(frequency)), 1, 2)
	}
	weight, pull := make([]float64, n), make([]float64, n)
	for step := range 2 * rounds {
		q := step % 2
		for i, w := range waves[q] {
			weight[i], pull[i] = precision*(w*w+1e-6), precision*w*(rest[i]-parts[0][i]-parts[1][i])
		}
		curves[q].Step(weight, pull)
		curves[q].Values(parts[q])
		floats.Mul(parts[q], waves[q])
	}
	return floats.AddTo(pull, parts[0], parts[1])
}
