package phase

import (
	"context"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"flowtopo/methods"
	"flowtopo/methods/phase/internal/hum"
	"flowtopo/methods/phase/internal/residual"
	"flowtopo/signal"
)

// leastKept is the share of a channel's variance that must stand out of the noise where there is no cycle. With less,
// nothing shows that the rest is noise, and not a signal as broad as noise.
const leastKept = 0.1

// Denoise removes hum, and returns the fitted cycle and what stands out of the noise in the rest. Where there is no
// cycle, it returns what stands out of white noise, or the channel unchanged if next to nothing does.
func (m *Method) Denoise(ctx context.Context, x signal.Signal) (methods.Denoised, error) {
	clean := sync.OnceValue(x.Clone) // not before the survey of a long signal has freed its own copy
	var mu sync.Mutex
	var all []removal
	notes, err := m.eachPart(ctx, x, func(ctx context.Context, p *part) error {
		if x.Len() < residual.FewestSamples {
			return nil
		}
		removals, err := m.denoisePart(ctx, p, x.Slice(p.low, p.high), clean().Slice(p.from, p.to))
		mu.Lock()
		defer mu.Unlock()
		all = append(all, removals...)
		return err
	})
	if err != nil {
		return methods.Denoised{}, err
	}
	slices.SortFunc(all, compareRemovals)
	if m.Drift == RemoveDrift {
		restoreMeans(clean(), all)
	}
	m.describeRemovals(&notes, x, all)
	return methods.Denoised{Signal: clean(), Notes: notes}, nil
}

// denoisePart filters x, which has the part's margins, and writes the part's own samples to clean.
func (m *Method) denoisePart(ctx context.Context, p *part, x, clean signal.Signal) ([]removal, error) {
	hums, err := m.removeHum(ctx, p, x)
	if err != nil {
		return nil, err
	}
	if p.model != nil {
		if err := p.model.Polish(ctx); err != nil {
			return nil, err
		}
	}
	known := p.cycle()
	if p.model != nil {
		known.Usual, known.Followed = p.model.Usual(), p.followed()
	}
	filtered, err := residual.Filter(ctx, p.values(), known)
	if err != nil {
		return nil, err
	}
	own := func(values []float64) []float64 { return values[p.from-p.low : p.to-p.low] }
	removals := make([]removal, len(p.channels))
	for c, channel := range p.channels {
		mean, spread := channel.Scale()
		r, values := &removals[c], filtered[c].Values
		*r = removal{channel: channel.Index, from: p.from, to: p.to, spread: spread, hum: hums[channel.Index],
			cyclic: p.model != nil}
		if r.unchanged = !r.cyclic && r.hum.size == 0 && stat.PopVariance(values, nil) < leastKept; r.unchanged {
			continue
		}
		r.white, r.coloured = filtered[c].White, filtered[c].Coloured
		if r.cyclic {
			drift := p.model.Drift(floats.SubTo(make([]float64, len(values)), values, known.Waves[c]))
			level, variance := stat.PopMeanVariance(own(drift), nil)
			r.level, r.drift = mean+spread*level, variance
			if m.CycleOnly {
				values, drift = known.Waves[c], slices.Repeat([]float64{0}, len(drift))
				r.level, level = mean, 0
			}
			if m.Drift == RemoveDrift {
				floats.AddConst(-level, drift)
				floats.Sub(values, drift)
			}
		}
		channel.Restore(clean, own(values))
	}
	return removals, nil
}

// removeHum fits the part again without its hum, if it has any, and returns that of each channel of x.
func (m *Method) removeHum(ctx context.Context, p *part, x signal.Signal) ([]tone, error) {
	known := hum.Channel{Rate: x.Rate}
	if p.model != nil {
		known.Phase = p.model.Phase
	}
	tones, found := make([]tone, x.Dim()), false
	for _, channel := range p.channels {
		h := known.Find(channel.Values)
		if h.Values == nil {
			continue
		}
		if !found {
			x, found = x.Clone(), true
		}
		_, spread := channel.Scale()
		tones[channel.Index] = tone{h.Frequency, spread * stat.PopStdDev(h.Values, nil)}
		for i, v := range h.Values {
			x.At(i)[channel.Index] -= spread * v
		}
	}
	if !found {
		return tones, nil
	}
	return tones, m.fitRobustly(ctx, p, x)
}

// restoreMeans moves each part without drift from its own level to the mean of them all. The removals are sorted.
func restoreMeans(clean signal.Signal, all []removal) {
	for parts := range byChannel(all) {
		parts = slices.DeleteFunc(slices.Clone(parts), func(r removal) bool { return !r.cyclic })
		mean := meanOver(parts, func(r removal) float64 { return r.level })
		for _, r := range parts {
			for i := r.from; i < r.to; i++ {
				clean.At(i)[r.channel] += mean - r.level
			}
		}
	}
}
