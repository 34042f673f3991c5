package rhythm

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"flowtopo/methods/internal/dsp"
)

// matcher slides templates along one view.
type matcher struct {
	*workspace
	view   view
	reach  int         // points on either side of a template's centre
	scales [][]float64 // for each channel, what turns a product with a template into a correlation
	usual  []float64   // each channel's energy in a window, in the louder cycles
}

func newMatcher(s *workspace, v view, points float64) matcher {
	const (
		reach = 0.4  // of a cycle, which leaves room for a premature one
		floor = 0.02 // of the usual energy: a much fainter window matches poorly, whatever its shape
	)
	m := matcher{workspace: s, view: v, reach: int(math.Round(reach * points))}
	n := len(v[0])
	sums := s.values.take(n + 1)
	for _, values := range v {
		for k, value := range values {
			sums[k+1] = sums[k] + value*value
		}
		energies, sampled := s.values.take(n), s.values.room(64)
		for k := range energies {
			energies[k] = sums[min(k+m.reach+1, n)] - sums[max(k-m.reach, 0)]
		}
		for k, count := 0, min(n, 64); k < count; k++ {
			sampled = append(sampled, energies[dsp.Stratified(k, count, n)])
		}
		usual := dsp.Quantile(0.75, sampled) + silence*silence
		for k, energy := range energies {
			energies[k] = 1 / math.Sqrt(energy+floor*usual)
		}
		m.scales, m.usual = append(m.scales, energies), append(m.usual, usual)
	}
	return m
}

// seeds returns first marks for a template: of the loudest points of some cycles, those that are like the most
// typical one.
func (m matcher) seeds() (marks []float64) {
	const mostSeeds, likeEnough = 24, 0.6
	n, span := len(m.view[0]), 2*m.reach+1
	count := min(mostSeeds, (n+span-1)/span)
	for s := range count {
		from := s * max(n-span, 0) / max(count-1, 1)
		best, loudest := from, 0.0
		for k := from; k < min(from+span, n); k++ {
			power := 0.0
			for c, values := range m.view {
				power += values[k] * values[k] / m.usual[c]
			}
			if power > loudest {
				best, loudest = k, power
			}
		}
		marks = append(marks, float64(best))
	}
	likeness := m.values.take(count * count)
	for c, values := range m.view {
		w := m.cutWindows(values, marks, m.reach)
		for j := range count {
			for k := range j {
				trust := w.norms[j] * m.scales[c][int(marks[j])] * w.norms[k] * m.scales[c][int(marks[k])]
				likeness[j*count+k] += trust * w.likeness(j, k)
				likeness[k*count+j] = likeness[j*count+k]
			}
		}
	}
	support := make([]float64, count)
	for at, v := range likeness {
		support[at/count] += max(v, 0) * max(v, 0)
	}
	typical := floats.MaxIdx(support)
	row, alike := likeness[typical*count:][:count], []float64{marks[typical]}
	least := likeEnough * floats.Max(row)
	for k, v := range row {
		if v > 0 && v >= least {
			alike = append(alike, marks[k])
		}
	}
	return alike
}

// match returns the correlation, at each point, with the mean of the windows at the marks. Each window counts alike,
// however loud it is, and each channel by how well its windows agree.
func (m matcher) match(marks []float64) []float64 {
	n, size := len(m.view[0]), 2*m.reach+1
	match, product, total := m.values.take(n), m.values.take(n), silence
	template, row := m.values.take(size), m.values.take(size)
	for c, values := range m.view {
		clear(template)
		own := 0.0
		for _, mark := range marks {
			window(row, values, mark)
			scale := m.scales[c][int(mark)]
			floats.AddScaled(template, scale, row)
			own += scale * scale * floats.Dot(row, row)
		}
		energy, count := floats.Dot(template, template), float64(len(marks))
		agreement := min(max((energy-own)/(own*max(count-1, 1)+silence), 0.01), 0.9)
		weight := agreement * agreement / (1 - agreement*agreement)
		floats.Scale(weight/(math.Sqrt(energy)+silence), template)
		clear(product)
		for j, h := range template {
			if shift := j - m.reach; max(shift, -shift) < n {
				floats.AddScaled(product[max(-shift, 0):min(n-shift, n)], h, values[max(shift, 0):min(n+shift, n)])
			}
		}
		for k, scale := range m.scales[c] {
			match[k] += scale * product[k]
		}
		total += weight
	}
	floats.Scale(1/total, match)
	return match
}
