package phase

import (
	"context"
	"sync/atomic"

	"gonum.org/v1/gonum/stat"

	"flowtopo/methods"
	"flowtopo/methods/phase/internal/wiener"
	"flowtopo/signal"
)

// leastKept is the share of a channel's variance that must stand out of the noise where there is no cycle. With less,
// nothing shows that the rest is noise, and not a signal as broad as noise.
const leastKept = 0.1

// Denoise returns the fitted cycle and what stands out of the noise in the rest. Where there is no cycle, it returns
// what stands out of the noise in the signal itself, or the channel unchanged if next to nothing does.
func (m *Method) Denoise(ctx context.Context, x signal.Signal) (methods.Denoised, error) {
	clean := x.Clone()
	var skipped atomic.Bool
	notes, err := m.eachPart(ctx, x, func(ctx context.Context, p *part) error {
		if x.Len() < wiener.FewestSamples {
			return nil
		}
		filtered, err := m.filter(ctx, p)
		if err != nil {
			return err
		}
		own := clean.Slice(p.from, p.to)
		for c, channel := range p.channels {
			if p.model == nil && stat.PopVariance(filtered[c], nil) < leastKept {
				skipped.Store(true)
				continue
			}
			channel.Restore(own, filtered[c][p.from-p.low:p.to-p.low])
		}
		return nil
	})
	switch {
	case err != nil:
		return methods.Denoised{}, err
	case x.Len() < wiener.FewestSamples:
		notes.Warn("the signal is unchanged: it takes %d samples to tell the noise from it", wiener.FewestSamples)
	case skipped.Load():
		notes.Warn("where a channel has no cycle and cannot be told from white noise, it is unchanged")
	}
	return methods.Denoised{Signal: clean, Notes: notes}, nil
}

// filter returns the part's standardised channels without their noise.
func (m *Method) filter(ctx context.Context, p *part) ([][]float64, error) {
	if p.model != nil {
		if err := p.model.Polish(ctx); err != nil {
			return nil, err
		}
	}
	known := p.cycle()
	if m.CycleOnly && p.model != nil {
		return known.Waves, nil
	}
	return wiener.Filter(ctx, p.values(), known)
}
