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
	sums := s.values.take(n + 2*m.reach + 1) // of the squares so far, from a reach before the start to one after the end
	for _, values := range v {
		sum := 0.0
		for k, value := range values {
			sum += value * value
			sums[m.reach+1+k] = sum
		}
		for k := range m.reach {
			sums[m.reach+1+n+k] = sum
		}
		energies, sampled := floats.SubTo(s.values.take(n), sums[2*m.reach+1:], sums[:n]), s.values.room(64)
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
	count, power := min(mostSeeds, (n+span-1)/span), m.values.take(min(span, n))
	for s := range count {
		from := s * max(n-span, 0) / max(count-1, 1)
		clear(power)
		for c, values := range m.view {
			for k, value := range values[from:][:len(power)] {
				power[k] += value * value / m.usual[c]
			}
		}
		marks = append(marks, float64(from+floats.MaxIdx(power)))
	}
	likeness := m.likeness(marks)
	support := make([]float64, count)
	for j := range support {
		for _, v := range likeness[j*count:][:count] {
			positive := (v + math.Abs(v)) / 2
			support[j] += positive * positive
		}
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

// likeness returns the matrix of the correlations between the windows at some marks, with zeros on its diagonal.
func (m matcher) likeness(marks []float64) []float64 {
	count, size := len(marks), 2*m.reach+1
	length := size * len(m.view)
	rows, columns, all := m.values.take(count*length), m.values.take(length*count), m.values.take(count*count)
	for j, mark := range marks {
		for c, values := range m.view {
			row, scale := rows[j*length+c*size:][:size], m.scales[c][int(mark)]
			window(row, values, mark)
			for i := range row {
				row[i] *= scale
				columns[(c*size+i)*count+j] = row[i]
			}
		}
	}
	for j := range marks {
		dsp.Combine(all[j*count:][:count], rows[j*length:][:length], columns, count)
		all[j*count+j] = 0
	}
	return all
}

// match returns the correlation, at each point, with the mean of the windows at the marks. Each window counts alike,
// however loud it is, and each channel by how well its windows agree.
func (m matcher) match(marks []float64) []float64 {
	n, size := len(m.view[0]), 2*m.reach+1
	match, product, total := m.values.take(n), m.values.take(n), silence
	template, row, padded := m.values.take(size), m.values.take(size), m.values.take(n+size)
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
		copy(padded[m.reach:], values)
		dsp.Combine(product, template, padded, 1)
		for k, scale := range m.scales[c] {
			match[k] += scale * product[k]
		}
		total += weight
	}
	floats.Scale(1/total, match)
	return match
}
