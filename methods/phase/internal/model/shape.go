package model

import "math"

// Shape returns channel c's cycle, less its mean, at so many evenly spaced phases from 0. Their number must be a
// power of two.
//
// It is the template as the samples see it. Where a period is a whole number of samples, they keep to a few phases,
// and between those the template itself is free to swing.
func (m *Model) Shape(c, points int) []float64 {
	const (
		blur  = 0.6  // in samples: the least that leaves no ripple between them
		reach = 4    // in blurs
		prior = 1e-9 // the template's own weight, for phases that no sample is near
	)
	t := m.Templates[c]
	sums, weights := make([]float64, points), make([]float64, points)
	for _, phase := range m.Phase {
		value, _ := t.At(phase)
		bin, part := locate(phase, points)
		for next, weight := range [...]float64{1 - part, part} {
			sums[(bin+next)%points] += weight * (value - real(t.series[0]))
			weights[(bin+next)%points] += weight
		}
	}
	width := blur * max(float64(points)/m.Period(), 1)
	shape := t.turn(points)
	for k := range shape {
		sum, total := prior*shape[k], prior
		for offset := -int(reach * width); offset <= int(reach*width); offset++ {
			distance := float64(offset) / width
			kernel, bin := math.Exp(-distance*distance/2), (k+offset)&(points-1)
			sum, total = sum+kernel*sums[bin], total+kernel*weights[bin]
		}
		shape[k] = sum / total
	}
	return shape
}
