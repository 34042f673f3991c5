package phase

import (
	"context"
	"slices"

	"flowtopo/methods/phase/internal/spikes"
	"flowtopo/signal"
)

// fitRobustly fits the part to x, and again for as long as the fit reveals other outliers than the one before.
func (m *Method) fitRobustly(ctx context.Context, p *part, x signal.Signal) error {
	const mostRefits = 2
	if err := m.fit(ctx, p, x); err != nil || m.Outliers == Keep || x.Len() < fewestSamples {
		return err
	}
	var last []int
	for range mostRefits {
		repaired, samples := p.repair(x)
		if slices.Equal(samples, last) {
			break
		}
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
	waves := signal.New(x.Len(), x.Channels...)
	var phase []float64
	if p.model != nil {
		phase = p.model.Phase
		wave := make([]float64, x.Len())
		for c, channel := range p.channels {
			p.model.Wave(wave, c)
			channel.Restore(waves, wave)
		}
	}
	return spikes.Repair(x, waves, phase)
}
