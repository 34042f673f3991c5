package model

import (
	"math"
	"slices"
	"sort"

	"flowtopo/methods/internal/dsp"
)

// Usual returns for each sample how ordinary its cycle is: near 1, or near 0 within half a turn of one whose length or
// size is unlike its neighbours', such as a premature beat, a stumble or a sigh. It is low too where many cycles are
// odd, and 0 off the cycle.
func (m *Model) Usual() []float64 {
	const (
		steps, neighbours  = 4, 4      // in a turn; turns on either side
		oddLength, oddSize = 0.12, 0.3 // the differences, as shares, at which a cycle is half ordinary
	)
	first, last := m.Phase[0], m.Phase[len(m.Phase)-1]
	at := func(turn float64) int { return min(sort.SearchFloat64s(m.Phase, turn), len(m.Phase)-1) }
	count := int(steps*m.Turns()) + 1
	lengths, sizes, own := make([]float64, count), make([]float64, count), make([]float64, count)
	for k := range count {
		turn := first + float64(k)/steps
		start := max(min(turn-0.5, last-1), first)
		lengths[k], sizes[k] = float64(at(start+1)-at(start)), m.Size[at(turn)]
	}
	round := func(values []float64, k, reach int) []float64 { return values[max(k-reach, 0):min(k+reach+1, count)] }
	for k := range count {
		length, size := dsp.Median(round(lengths, k, steps*neighbours)), dsp.Median(round(sizes, k, steps*neighbours))
		odd := max((math.Abs(lengths[k]-length)-1)/(oddLength*length+1e-9), math.Abs(sizes[k]-size)/(oddSize*math.Abs(size)+1e-9))
		own[k] = 1 / (1 + math.Pow(odd, 4))
	}
	least, usual := make([]float64, count), make([]float64, len(m.Phase))
	for k := range least {
		least[k] = min(slices.Min(round(own, k, steps/2)), dsp.Quantile(0.25, round(own, k, steps*neighbours)))
	}
	for i, phase := range m.Phase {
		if m.followed[i] {
			usual[i] = dsp.Interpolate(least, steps*(phase-first))
		}
	}
	return usual
}
