package phase

import (
	"cmp"
	"math"
	"slices"
	"sort"
	"sync"

	"gonum.org/v1/gonum/floats"

	"flowtopo/methods/phase/internal/model"
)

const (
	shapePoints = 512
	// mostMismatch is the jump of the phase between parts, in turns, above which the cycle that holds it is not trusted.
	mostMismatch = 0.1
)

// joiner makes one phase of those of the parts, each of which has an origin of its own.
type joiner struct {
	mu     sync.Mutex
	pieces []piece
}

// piece is what a part knows of its own samples.
type piece struct {
	from       int
	phase      []float64
	next       float64 // the phase of the sample after its last
	confidence []float64
	shape      [][]float64 // a turn of each channel's template; nil for a channel without a cycle
}

func (j *joiner) add(p *part, timing *model.Model, channels int) {
	from, to := p.from-p.low, p.to-p.low
	own := piece{
		from: p.from, phase: timing.Phase[from:to], next: timing.Phase[min(to, len(timing.Phase)-1)],
		confidence: p.confidence[from:to], shape: make([][]float64, channels),
	}
	for c, template := range timing.Templates {
		if template.Harmonics > 0 {
			own.shape[p.channels[c].Index] = timing.Shape(c, shapePoints)
		}
	}
	j.mu.Lock()
	defer j.mu.Unlock()
	j.pieces = append(j.pieces, own)
}

// phase turns each piece so that its mean cycle matches those before it, and continues the count of turns.
func (j *joiner) phase(n int) []float64 {
	slices.SortFunc(j.pieces, func(a, b piece) int { return cmp.Compare(a.from, b.from) })
	phase := slices.Repeat([]float64{math.NaN()}, n)
	var reference [][]float64
	expected, least := 0.5, math.Inf(-1)
	for k, p := range j.pieces {
		var origin int
		if k == 0 {
			origin, reference = p.landmark(), make([][]float64, len(p.shape))
		} else {
			origin = p.match(reference)
		}
		p.addShape(reference, origin)
		shift := -float64(origin) / shapePoints
		shift += math.Round(expected - p.phase[0] - shift)
		for i, value := range p.phase {
			if least = max(least, value+shift); p.confidence[i] > 0 {
				phase[p.from+i] = least
			}
		}
		if k > 0 && math.Abs(p.phase[0]+shift-expected) > mostMismatch {
			phase[p.from] = math.NaN()
		}
		expected = p.next + shift
	}
	return phase
}

// landmark returns the point of the shape at which cycles start: the larger of its extremes, or else the one that it
// reaches more steeply. So the sign of a channel matters only if its wave looks the same upside down.
func (p piece) landmark() int {
	const clearly = 1.15
	first := slices.IndexFunc(p.shape, func(values []float64) bool { return values != nil })
	if first < 0 {
		return 0
	}
	shape := p.shape[first]
	peak, trough := floats.MaxIdx(shape), floats.MinIdx(shape)
	rise := float64((peak - trough + shapePoints) % shapePoints)
	switch {
	case shape[peak] > -clearly*shape[trough]:
		return peak
	case -shape[trough] > clearly*shape[peak] || rise > clearly*clearly*(shapePoints-rise):
		return trough
	}
	return peak
}

// confidence returns that of the cycle round a time.
func (j *joiner) confidence(time float64) float64 {
	p := j.pieces[sort.Search(len(j.pieces), func(k int) bool { return j.pieces[k].from > int(time) })-1]
	return p.confidence[int(time)-p.from]
}

// match returns the point of the shape from which it is most like the reference.
func (p piece) match(reference [][]float64) int {
	likeness := make([]float64, shapePoints)
	for c, shape := range p.shape {
		if shape == nil || reference[c] == nil {
			continue
		}
		twice := slices.Concat(shape, shape)
		for origin := range likeness {
			likeness[origin] += floats.Dot(reference[c], twice[origin:][:shapePoints])
		}
	}
	return floats.MaxIdx(likeness)
}

// addShape adds the shape, read from origin on, to the reference.
func (p piece) addShape(reference [][]float64, origin int) {
	for c, shape := range p.shape {
		if shape == nil {
			continue
		}
		turned := slices.Concat(shape[origin:], shape[:origin])
		if reference[c] != nil {
			floats.Add(turned, reference[c])
		}
		reference[c] = turned
	}
}
