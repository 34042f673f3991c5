package rhythm

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"flowtopo/methods/internal/dsp"
)

// rhythmFeatures describes the cycles as a whole, for the network that ranks rhythms. Each cycle counts by its
// confidence.
func (e *evidence) rhythmFeatures(confidence []float64) []float64 {
	mean := func(values []float64) float64 { return stat.Mean(values, confidence) }
	f := make([]float64, 0, 40)
	for _, b := range compared {
		f = append(f, stretch(mean(e.over(e.likeness[b]))))
	}
	f = append(f, e.spectrum()...)
	f = append(f, e.timing(confidence)...)
	f = append(f, e.line(confidence)...)
	f = append(f, e.alternation(confidence)...)
	f = append(f, e.subdivision(broad)...)
	f = append(f, e.subdivision(edges)...)

	covered, loud := 0.0, 0.0
	for j, k := range e.linked {
		if confidence[j] >= leastConfidence {
			covered += e.marks[k].at - e.marks[k-1].at
			for c, powers := range e.power[broad] {
				loud += e.weights[c] * math.Sqrt(powers[k]) * (e.marks[k].at - e.marks[k-1].at) / e.sizes[c]
			}
		}
	}
	period, loudness := mean(e.over(e.lengths)), e.over(e.loudness())
	count := floats.Sum(confidence)
	drifts := 0.0
	if e.Source != Steady {
		drifts = 1
	}
	return append(f,
		covered/float64(len(e.times)), min(loud, 1.5), stat.Mean(confidence, nil), math.Log(1+min(count, 60)), 1/(1+count),
		math.Log(min(period, 100)), math.Sqrt(stat.PopVariance(loudness, confidence)+1e-9), drifts, e.crest(confidence),
	)
}

// spectrum gives the logarithm of each band's share of the power in a typical cycle, and of the cycle's share in the
// whole signal's.
func (e *evidence) spectrum() []float64 {
	f := make([]float64, 8)
	logShare := func(part, whole float64) float64 { return math.Log(min(max(part/whole, 1e-4), 1e3)) }
	steps, details := e.values.take(len(e.linked)), e.values.take(len(e.linked))
	for c, weight := range e.weights {
		for j, k := range e.linked {
			from, to := int(e.marks[k-1].at), int(e.marks[k].at)
			step := e.baseline[c][to] - e.baseline[c][from]
			steps[j], details[j] = step*step, stat.Mean(e.detail[c][from:to+1], nil)
		}
		typical := func(b band) float64 { return dsp.Median(e.over(e.power[b][c])) }
		whole := typical(broad)
		floats.AddScaled(f, weight, []float64{
			logShare(typical(fundamental), whole), logShare(typical(overtones), whole), logShare(typical(edges), whole),
			logShare(typical(roughness), dsp.Median(details)+silence), logShare(typical(bursts), typical(edges)),
			logShare(dsp.Median(steps), whole), logShare(dsp.Median(details), whole), logShare(whole, 1),
		})
	}
	return f
}

// timing describes how each cycle's length differs from that of the one before it, of the one before that, and of all.
func (e *evidence) timing(confidence []float64) []float64 {
	lengths := e.over(e.lengths)
	var f []float64
	for lag := 1; lag <= 2; lag++ {
		sum, large, total := 0.0, 0.0, 0.5
		for j := lag; j < len(lengths); j++ {
			if e.linked[j-lag] == e.linked[j]-lag {
				weight := confidence[j] * confidence[j-lag]
				sum, total = sum+weight*change(lengths[j], lengths[j-lag]), total+weight
				large += weight * math.Abs(lengths[j]-lengths[j-lag]) / max(lengths[j], lengths[j-lag])
			}
		}
		f = append(f, (sum-0.5)/total, math.Log(0.003+(large+0.05)/total))
	}
	for j, length := range lengths {
		lengths[j] = math.Log(length)
	}
	_, variance := stat.PopMeanVariance(lengths, confidence)
	runs := 1.0
	for j := 1; j < len(lengths); j++ {
		if confidence[j] >= leastConfidence && (e.linked[j-1] != e.linked[j]-1 || confidence[j-1] < leastConfidence) {
			runs++
		}
	}
	return append(f, math.Log(1e-5+max(variance, 0))/2, stat.Mean(lengths, confidence)-math.Log(dsp.Median(e.over(e.lengths))),
		math.Log(runs/(1+floats.Sum(confidence))+0.02))
}

// alternation gives how much more alike windows are two, three and more cycles apart than one apart. The first two are
// high where the marks part a longer cycle, and the last is low where the likeness is only a ringing.
func (e *evidence) alternation(confidence []float64) []float64 {
	apart := func(lag int) float64 {
		sum, total := 0.0, 0.0
		for j, k := range e.linked {
			if j+1 >= lag && e.linked[j+1-lag] == k+1-lag {
				for c := range e.broad {
					sum += confidence[j] * e.weights[c] * e.broad[c].likeness(k-lag, k)
				}
				total += confidence[j]
			}
		}
		if total == 0 {
			return math.NaN()
		}
		return stretch(sum / total)
	}
	next := apart(1)
	f := []float64{apart(2) - next, apart(3) - next, max(apart(4), apart(5), apart(6)) - next}
	for k, v := range f {
		if math.IsNaN(v) {
			f[k] = 0
		}
	}
	return f
}

// subdivision gives how well, within a cycle, the signal returns to the window at its start: on average, and in the
// cycles where it does so best. It is high where the marks skip cycles.
func (e *evidence) subdivision(b band) []float64 {
	const sampled = 12
	var best []float64
	reach := max(e.reach/2, 2)
	for s, count := 0, min(sampled, len(e.linked)); s < count; s++ {
		k := e.linked[dsp.Stratified(s, count, len(e.linked))]
		from, to := int(e.marks[k-1].at+0.5), int(e.marks[k].at+0.5)
		if from < reach || to+reach >= len(e.times) {
			continue
		}
		profile, products := e.values.take(to-from+1), e.values.take(to-from+1)
		for c, values := range e.views[b] {
			start := values[from-reach : from+reach+1]
			own := floats.Dot(start, start)
			dsp.Combine(products, start, values[from-reach:], 1)
			energy, leaving, entering := own+silence*silence, values[from-reach:], values[from+reach+1:]
			for lag, product := range products {
				scale := (own + energy) / 2
				if b == edges { // a weaker copy counts as one
					scale = math.Sqrt(own*energy) + 0.03*own + silence*silence
				}
				profile[lag] += e.weights[c] * product / scale
				if lag < len(entering) {
					if energy = energy + entering[lag]*entering[lag] - leaving[lag]*leaving[lag]; energy < silence*silence {
						energy = silence * silence
					}
				}
			}
		}
		inner := 0.0
		for _, p := range e.peaks(profile) {
			if share := p.at / float64(to-from); 0.12 < share && share < 0.88 {
				inner = max(inner, p.match)
			}
		}
		best = append(best, inner)
	}
	return []float64{stretch(dsp.Median(best)), stretch(dsp.Quantile(0.85, best))}
}

// crest gives the kurtosis of the mean window: high for spikes, low for a sine.
func (e *evidence) crest(confidence []float64) float64 {
	crest := 0.0
	for c, w := range e.broad {
		mean := e.values.take(w.size)
		for j, k := range e.linked {
			floats.AddScaled(mean, confidence[j]*w.scales[k], w.at(k))
		}
		floats.Mul(mean, mean)
		power := floats.Sum(mean) + silence
		crest += e.weights[c] * math.Log(1+float64(w.size)*floats.Dot(mean, mean)/(power*power))
	}
	return crest
}

// line gives the share of the fundamental band's power that lies in a narrow one, and how much that sways.
func (e *evidence) line(confidence []float64) []float64 {
	f, sizes := make([]float64, 2), e.values.take(len(e.linked))
	for c, values := range e.views[tone] {
		for j, k := range e.linked {
			part := values[int(e.marks[k-1].at) : int(e.marks[k].at)+1]
			sizes[j] = math.Sqrt(floats.Dot(part, part)/float64(len(part))) + silence
		}
		mean, deviation := stat.PopMeanStdDev(sizes, confidence)
		share := math.Pow(dsp.Median(sizes), 2) / dsp.Median(e.over(e.power[fundamental][c]))
		floats.AddScaled(f, e.weights[c], []float64{math.Log(0.03 + min(share, 2)), math.Log(0.02 + max(deviation, 0)/mean)})
	}
	if math.IsNaN(f[1]) {
		f[1] = 0
	}
	return f
}

// toneShares gives the power in a narrow band round the clock's frequency, as a share of the cycle's and of the whole
// signal's. It understates both for marks that keep another pace, which have a nearer proposal of their own.
func (e *evidence) toneShares() (ofCycle, ofSignal float64) {
	const gain = 0.37 // of the band, in power, at the clock's frequency
	for c, values := range e.views[tone] {
		energy := floats.Dot(values, values)
		ofCycle += e.weights[c] * energy / (floats.Dot(e.views[broad][c], e.views[broad][c]) + silence)
		ofSignal += e.weights[c] * energy / (gain * float64(len(values)))
	}
	return ofCycle, ofSignal
}
