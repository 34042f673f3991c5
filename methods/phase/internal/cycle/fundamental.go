package cycle

import "gonum.org/v1/gonum/floats"

// distinctShare is the share of the wave's power by which successive stretches must differ to be parts of one cycle
// and not cycles of their own.
const distinctShare = 0.08

// FindFundamental rescales a phase that takes several cycles for one, or one for several.
func (m *Model) FindFundamental() {
	for _, parts := range []int{7, 6, 5, 4, 3, 2} {
		if m.Period() > 2.5*float64(parts) && m.shareBetweenMultiples(parts) < distinctShare {
			floats.Scale(float64(parts), m.Phase)
			m.restart()
			return
		}
	}
	const fewestCycles = 6 // with fewer, chance differences pass for a pattern
	for _, parts := range []int{2, 3} {
		if m.Turns() < float64(fewestCycles*parts) {
			break
		}
		slower := New(m.x, floats.ScaleTo(make([]float64, len(m.Phase)), 1/float64(parts), m.Phase))
		chance := 3 * float64(parts) / m.Turns() * (1 - m.Share()) / m.Share()
		if slower.shareBetweenMultiples(parts) > distinctShare+chance {
			*m = *slower
			return
		}
	}
}

// shareBetweenMultiples returns the share of the templates' power in harmonics that are not multiples of parts.
// A weaker wave that spans four parts or more, as a breath does heartbeats, is their baseline and is left out.
func (m *Model) shareBetweenMultiples(parts int) float64 {
	var slowest, between, all float64
	for _, t := range m.Templates {
		for k := 1; k <= t.Harmonics; k++ {
			power := real(t.series[k])*real(t.series[k]) + imag(t.series[k])*imag(t.series[k])
			if all += power; k%parts != 0 {
				between += power
			}
			if k == 1 {
				slowest += power
			}
		}
	}
	if parts >= 4 && between < all/2 {
		return (between - slowest) / (all - slowest)
	}
	return between / all
}
