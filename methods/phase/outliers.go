package phase

import (
	"context"
	"slices"

	"flowtopo/methods/phase/internal/spikes"
	"flowtopo/methods/phase/internal/wiener"
	"flowtopo/signal"
)

// fitRobustly fits the part to x, and again for as long as the fit reveals other outliers than the one before.
func (m *Method) fitRobustly(ctx context.Context, p *part, x signal.Signal) error {
	const mostRefits = 2
	if err := m.fit(ctx, p, x); err != nil || m.KeepOutliers || x.Len() < wiener.FewestSamples {
		return err
	}
	var last []int
	settled := true // the last replacements were as good as they can be
	for range mostRefits {
		repaired, samples := p.repair(x)
		if settled && slices.Equal(samples, last) {
			break
		}
		settled = p.model != nil
		if err := m.fit(ctx, p, repaired); err != nil {
			return err
		}
		last = samples
	}
	first, _ := slices.BinarySearch(last, p.from-p.low)
	end, _ := slices.BinarySearch(last, p.to-p.low)
	p.outliers = end - first
	return nil
}

// repair returns x with the outliers from the part's model replaced, and the samples that had one.
func (p *part) repair(x signal.Signal) (signal.Signal, []int) {
	known, waves := p.cycle(), signal.New(x.Len(), x.Channels...)
	for c, channel := range p.channels {
		channel.Restore(waves, known.Waves[c])
	}
	return spikes.Repair(x, waves, known.Phase)
}
