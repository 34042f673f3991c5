package phase

import (
	"context"
	"slices"

	"gonum.org/v1/gonum/stat"

	"flowtopo/methods/phase/internal/spikes"
	"flowtopo/methods/phase/internal/wiener"
	"flowtopo/signal"
)

// fitRobustly fits the part to x, and again for as long as the fit reveals other outliers than the one before.
func (m *Method) fitRobustly(ctx context.Context, p *part, x signal.Signal) error {
	const mostRefits = 2
	if m.KeepOutliers || x.Len() < wiener.FewestSamples {
		return m.fit(ctx, p, x)
	}
	// Spikes that drown the rest are set aside at first. If they are the cycle, they come back: either there is no
	// other, or they share a phase.
	repaired, last := p.repair(x)
	if len(last) > 0 && drowns(x, repaired) {
		if err := m.fit(ctx, p, repaired); err != nil {
			return err
		}
	}
	settled := p.model == nil // whether the last replacements, if any, were made with a cycle
	if p.model == nil {
		if err := m.fit(ctx, p, x); err != nil {
			return err
		}
		last = nil
	}
	for range mostRefits {
		repaired, samples := p.repair(x)
		if settled && slices.Equal(samples, last) {
			break
		}
		settled, last = p.model != nil, samples
		if err := m.fit(ctx, p, repaired); err != nil {
			return err
		}
	}
	first, _ := slices.BinarySearch(last, p.from-p.low)
	end, _ := slices.BinarySearch(last, p.to-p.low)
	p.outliers = end - first
	return nil
}

// drowns reports whether some channel of x owes most of its variance to what was repaired.
func drowns(x, repaired signal.Signal) bool {
	for c := range x.Dim() {
		if stat.PopVariance(x.Channel(c), nil) > 2*stat.PopVariance(repaired.Channel(c), nil) {
			return true
		}
	}
	return false
}

// repair returns x with the outliers from the part's model replaced, and the samples that had one.
func (p *part) repair(x signal.Signal) (signal.Signal, []int) {
	known, waves := p.cycle(), signal.New(x.Len(), x.Channels...)
	for c, channel := range p.channels {
		channel.Restore(waves, known.Waves[c])
	}
	return spikes.Repair(x, waves, known.Phase)
}
