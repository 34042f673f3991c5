package phase

import (
	"cmp"
	"context"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"flowtopo/methods"
	"flowtopo/methods/internal/dsp"
	"flowtopo/methods/internal/parallel"
	"flowtopo/methods/internal/rhythm"
	"flowtopo/methods/phase/internal/model"
	"flowtopo/methods/phase/internal/residual"
	"flowtopo/param"
	"flowtopo/signal"
)

// A long signal is fitted in parts. That bounds memory, and lets the cycle and the noise change.
const (
	partCycles                = 64
	shortestPart, longestPart = 1 << 14, 1 << 17 // samples; a part can be up to twice what these give
	// mostInFlight bounds the values of the parts that are worked on at once, each of which takes some 400 bytes.
	mostInFlight = 1 << 19
	// A margin is this fraction of a part, and enough to hold a return.
	marginShare, marginCycles = 16, 1.25
	assumedCycle              = 64 // samples; sets the filter's time scales where there is no cycle
)

// part is the samples from `from` up to `to`, fitted together with margins that reach from low up to high.
type part struct {
	low, from, to, high int

	channels   []dsp.Standard // those that vary
	model      *model.Model   // nil if there is no cycle
	prior      rhythm.Prior
	rhythm     rhythm.Rhythm
	confidence []float64 // of each sample's cycle, or 0 if it is in none
	outliers   int       // samples that were replaced
	firstWild  *int      // the first of them that lay far apart from all others, if any did
	notes      methods.Notes
}

func (p *part) values() [][]float64 {
	values := make([][]float64, len(p.channels))
	for c, channel := range p.channels {
		values[c] = channel.Values
	}
	return values
}

// cycle returns the part's model in standardised units.
func (p *part) cycle() residual.Cycle {
	known := residual.Cycle{Waves: make([][]float64, len(p.channels)), Period: assumedCycle}
	for c := range known.Waves {
		known.Waves[c] = make([]float64, p.high-p.low)
		if p.model != nil {
			p.model.Wave(known.Waves[c], c)
			floats.AddConst(-stat.Mean(known.Waves[c], nil), known.Waves[c]) // the channel's own mean is 0
		}
	}
	if p.model != nil {
		known.Phase, known.Period = p.model.Phase, p.model.Period()
	}
	return known
}

// followed reports whether each sample is in a cycle.
func (p *part) followed() []bool {
	followed := make([]bool, len(p.confidence))
	for i, confidence := range p.confidence {
		followed[i] = confidence > 0
	}
	return followed
}

// divide returns the number of parts, the samples that each sees on either side of its own, and the rhythm that they
// should keep to, if there are several and the user wants none.
func (m *Method) divide(x signal.Signal) (count, margin int, whole rhythm.Outline) {
	if x.Len() < 2*shortestPart {
		return 1, 0, whole
	}
	if m.Period == 0 {
		whole = rhythm.Survey(x)
	}
	cycle := max(m.Period, whole.Samples)
	count = max(x.Len()/min(max(int(partCycles*cycle), shortestPart), longestPart), 1)
	if count == 1 {
		return 1, 0, rhythm.Outline{}
	}
	return count, max(x.Len()/count/marginShare, int(marginCycles*cycle)), whole
}

// eachPart fits the parts of x and hands them to use, in no fixed order and from several goroutines.
func (m *Method) eachPart(ctx context.Context, x signal.Signal, use func(context.Context, *part) error,
) (methods.Notes, error) {
	if err := cmp.Or(param.Check(m), x.Check(leastSamples)); err != nil {
		return methods.Notes{}, err
	}
	n := x.Len()
	count, margin, whole := m.divide(x)
	summaries, errs := make([]summary, count), make([]error, count)
	inner := ctx // a lone part reports its own stages
	if count > 1 {
		inner = methods.WithProgress(ctx, func(string, int, int) {})
	}
	inFlight := make(chan struct{}, max(mostInFlight*count/len(x.Values), 1))
	var done atomic.Int64
	err := parallel.For(ctx, count, 1, func(k, _ int) {
		inFlight <- struct{}{}
		defer func() { <-inFlight }()
		p := &part{from: int(int64(k) * int64(n) / int64(count)), to: int(int64(k+1) * int64(n) / int64(count))}
		p.low, p.high = max(p.from-margin, 0), min(p.to+margin, n)
		p.prior = rhythm.Prior{Wanted: m.Period, Usual: whole.Samples}
		if errs[k] = m.fitRobustly(inner, p, x.Slice(p.low, p.high)); errs[k] == nil {
			errs[k] = use(inner, p)
			summaries[k] = p.summary()
		}
		methods.ReportProgress(ctx, "fitting cycles", int(done.Add(1)), count)
	})
	if err = cmp.Or(err, cmp.Or(errs...)); err != nil {
		return methods.Notes{}, err
	}
	return describe(summaries, whole, x), nil
}
