package rhythm

import (
	"context"
	"math"

	"gonum.org/v1/gonum/stat"

	"flowtopo/methods/internal/dsp"
	"flowtopo/signal"
)

// Outline describes a rhythm without its cycles. Periods are in samples.
type Outline struct {
	Found             bool
	Samples           float64 // the typical period
	Shortest, Longest float64 // the range over which it drifts
	Steadiest         int     // a sample round which the cycles repeat best
	Others            []Other
}

// Drifts reports whether the period strays so far that no one value describes it.
func (o Outline) Drifts() bool { return o.Longest > 1.25*o.Shortest }

// Survey outlines the rhythm of x from excerpts, which costs little more for a long signal than for a short one.
func Survey(x signal.Signal) Outline {
	var channels [][]float64
	for _, channel := range dsp.Standardise(x) {
		channels = append(channels, channel.Values)
	}
	if len(channels) == 0 || x.Len() < FewestSamples {
		return Outline{}
	}
	s := NewSearch(channels, fitted)
	survey, _ := s.Examine(context.Background(), s.Propose(Prior{}.bounds()), false) // it fails only if cancelled
	r := rank(compare(survey, survey, Prior{}), Prior{})
	r.Others = r.others(Prior{}.sorted(survey))
	return r.Outline()
}

// Outline sums up the likely cycles. Each counts by the time that it lasts.
func (r Rhythm) Outline() Outline {
	const reach = 2 // cycles on either side: one odd beat is no drift
	if !r.Found {
		return Outline{}
	}
	o, cycles := Outline{Found: true, Others: r.Others}, r.Likely()
	lengths, local := make([]float64, len(cycles)), make([]float64, len(cycles))
	for k, c := range cycles {
		lengths[k] = c.End - c.Start
	}
	best := math.Inf(-1)
	for k, c := range cycles {
		near := min(reach, k, len(cycles)-1-k)
		local[k] = dsp.Median(lengths[k-near : k+near+1])
		steadiness := 0.0
		for j := k - near; j <= k+near; j++ {
			steadiness += cycles[j].Confidence - math.Abs(math.Log(lengths[j]/r.Period))
		}
		if steadiness -= (cycles[k+near].End - cycles[k-near].Start) / r.Period / 4; steadiness > best {
			best, o.Steadiest = steadiness, int((c.Start+c.End)/2)
		}
	}
	stat.SortWeighted(local, lengths)
	quantile := func(p float64) float64 { return stat.Quantile(p, stat.Empirical, local, lengths) }
	o.Shortest, o.Samples, o.Longest = quantile(0.1), quantile(0.5), quantile(0.9)
	return o
}
