package model

import "testing"

func TestACycleIsOddByItsLengthOrItsSize(t *testing.T) {
	const cycles, period = 21, 100
	for _, c := range []struct {
		name   string
		length int
		size   float64
		odd    bool
	}{
		{"like the rest", period, 1, false},
		{"a little short and large", 94, 1.15, false},
		{"premature", 75, 1, true},
		{"a sigh", period, 1.6, true},
	} {
		var m Model
		for k := range cycles {
			length, size := period, 1.0
			if k == cycles/2 {
				length, size = c.length, c.size
			}
			for i := range length {
				m.Phase = append(m.Phase, float64(k)+float64(i)/float64(length))
				m.Size, m.followed = append(m.Size, size), append(m.followed, k > 0)
			}
		}
		usual, middle := m.Usual(), len(m.Phase)/2
		if own := usual[middle]; c.odd && own > 0.15 || !c.odd && own < 0.9 {
			t.Errorf("%s: it is %.2f usual", c.name, own)
		}
		if usual[middle+2*period] < 0.9 || usual[0] != 0 {
			t.Errorf("%s: two cycles on it is %.2f, and off the cycle %.2f", c.name, usual[middle+2*period], usual[0])
		}
	}
}
