package rhythm

import "math"

// pyramid holds a channel at every resolution, by halves (Burt and Adelson 1983), so that reading it at some number of
// points costs the same whatever time they span. Sample j of level l lies at the time j·2^l.
type pyramid struct {
	values [][]float32
	detail [][]float32 // the power of what each level has smoothed away
}

func newPyramid(channel []float64) pyramid {
	level := make([]float32, len(channel))
	for i, v := range channel {
		level[i] = float32(v)
	}
	p := pyramid{[][]float32{level}, [][]float32{nil}}
	for len(level) > 2 {
		coarse, lost := halve(level), make([]float32, len(level))
		copy(lost, p.detail[len(p.detail)-1])
		for i, v := range level {
			rest := v - (coarse[i/2]+coarse[min((i+1)/2, len(coarse)-1)])/2
			lost[i] += rest * rest
		}
		p.values, p.detail, level = append(p.values, coarse), append(p.detail, halve(lost)), coarse
	}
	return p
}

// halve returns every other sample under a binomial window.
func halve(fine []float32) []float32 {
	coarse, last := make([]float32, (len(fine)+1)/2), len(fine)-1
	for j := range coarse {
		i := 2 * j
		coarse[j] = (fine[max(i-2, 0)] + fine[min(i+2, last)] + 4*(fine[max(i-1, 0)]+fine[min(i+1, last)]) + 6*fine[i]) / 16
	}
	return coarse
}

// read fills values from levels, at the points of a clock. Each point blends the two levels whose spacing is nearest to
// its own (Williams 1983).
func read(values []float64, levels [][]float32, c clock) []float64 {
	var fine, coarse []float32
	var step, scale, blend float64
	for k, t := range c.times {
		if c.steps[k] != step {
			step = c.steps[k]
			depth := min(max(math.Log2(step), 0), float64(len(levels)-1))
			l := min(int(depth), len(levels)-2)
			fine, coarse, scale, blend = levels[l], levels[l+1], math.Ldexp(1, -l), depth-float64(l)
		}
		values[k] = (1-blend)*between(fine, t*scale) + blend*between(coarse, t*scale/2)
	}
	return values
}

func between(level []float32, position float64) float64 {
	i := int(position)
	if i+1 >= len(level) {
		if level == nil {
			return 0
		}
		return float64(level[len(level)-1])
	}
	return float64(level[i]) + (position-float64(i))*float64(level[i+1]-level[i])
}
