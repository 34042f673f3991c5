package phase

import (
	"context"
	"math"
	"sort"

	"flowtopo/methods"
	"flowtopo/methods/internal/dsp"
	"flowtopo/signal"
)

// The mean cycle has a point for each sample of a typical cycle, within these bounds.
const fewestPoints, mostPoints = 16, 1000

// Cycles is a signal cut into cycles. Each starts at the larger extreme of the first cyclic channel's mean cycle.
type Cycles struct {
	// Phase is that of each sample, in turns. It never falls, and is whole where a cycle starts. It is NaN where the
	// signal does not follow its cycle, and across such a stretch it does not count cycles.
	Phase []float64
	Lags  []int  // as [Method.Returns] gives them
	Spans []Span // the complete cycles, in order
	// Confidence is, for each of the spans, the estimated chance that it is one whole cycle of the right rhythm.
	Confidence []float64
	// Mean and Deviation are the mean and the standard deviation of the complete cycles, at evenly spaced phases
	// from 0 up to but not including 1. Without a complete cycle they have no samples.
	Mean, Deviation signal.Signal
	Notes           methods.Notes
}

// Span is the time, in samples from the first, at which a cycle starts and ends.
type Span struct{ Start, End float64 }

// Cycles finds the phase of each sample, the boundaries of the cycles, and the mean cycle.
func (m *Method) Cycles(ctx context.Context, x signal.Signal) (Cycles, error) {
	var joint joiner
	tame, lags := x.Clone(), make([]int, x.Len())
	notes, err := m.eachPart(ctx, x, func(_ context.Context, p *part) error {
		if p.model != nil {
			timing := p.timing()
			joint.add(p, timing, x.Dim())
			p.fillLags(lags, timing)
		}
		if own := tame.Slice(p.from, p.to); p.firstWild != nil { // one such value would swamp the mean cycle
			for _, channel := range p.channels {
				channel.Restore(own, channel.Values[p.from-p.low:p.to-p.low])
			}
		}
		return nil
	})
	if err != nil {
		return Cycles{}, err
	}
	c := Cycles{Phase: joint.phase(x.Len()), Lags: lags, Notes: notes}
	c.Spans = spans(c.Phase)
	for _, span := range c.Spans {
		c.Confidence = append(c.Confidence, joint.confidence((span.Start+span.End)/2))
	}
	c.Mean, c.Deviation = c.average(tame)
	return c, nil
}

func spans(phase []float64) []Span {
	var all []Span
	start := math.NaN()
	for i := 1; i < len(phase); i++ {
		switch whole := math.Floor(phase[i]); {
		case math.IsNaN(whole):
			start = math.NaN()
		case phase[i-1] < whole:
			end := crossing(phase, i, whole)
			if !math.IsNaN(start) {
				all = append(all, Span{start, end})
			}
			start = end
		}
	}
	return all
}

// crossing returns the time at which the phase reaches a value that lies between those of samples i-1 and i.
func crossing(phase []float64, i int, value float64) float64 {
	return float64(i) - (phase[i]-value)/(phase[i]-phase[i-1])
}

// average interpolates each complete cycle of x at the same phases, and takes their moments in one pass
// (Welford 1962).
func (c Cycles) average(x signal.Signal) (mean, deviation signal.Signal) {
	if len(c.Spans) == 0 {
		return signal.New(0, x.Channels...), signal.New(0, x.Channels...)
	}
	lengths := make([]float64, len(c.Spans))
	for k, span := range c.Spans {
		lengths[k] = span.End - span.Start
	}
	points := min(max(int(math.Round(dsp.Select(lengths, len(lengths)/2))), fewestPoints), mostPoints)
	mean, deviation = signal.New(points, x.Channels...), signal.New(points, x.Channels...)
	for k, span := range c.Spans {
		first, last := int(math.Ceil(span.Start)), int(math.Ceil(span.End))
		for point := range points {
			phase := math.Floor(c.Phase[first]) + float64(point)/float64(points)
			i := first + sort.SearchFloat64s(c.Phase[first:last], phase)
			back := float64(i) - crossing(c.Phase, i, phase)
			for channel, after := range x.At(i) {
				step := after + back*(x.At(i - 1)[channel]-after) - mean.At(point)[channel]
				mean.At(point)[channel] += step / float64(k+1)
				deviation.At(point)[channel] += step * step * float64(k) / float64(k+1)
			}
		}
	}
	for at, squares := range deviation.Values {
		deviation.Values[at] = math.Sqrt(squares / float64(max(len(c.Spans)-1, 1)))
	}
	return mean, deviation
}
