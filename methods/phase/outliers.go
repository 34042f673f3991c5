package phase

import (
	"context"
	"slices"

	"flowtopo/methods/internal/dsp"
	"flowtopo/methods/phase/internal/outlier"
	"flowtopo/methods/phase/internal/residual"
	"flowtopo/signal"
)

// fitRobustly fits the part to x without its wild values and its outliers, and counts them.
func (m *Method) fitRobustly(ctx context.Context, p *part, x signal.Signal) error {
	if m.KeepOutliers || x.Len() < residual.FewestSamples {
		return m.fit(ctx, p, x)
	}
	tame, wild := outlier.Bridge(x)
	err := m.fit(ctx, p, tame)
	if err == nil && wild != nil && p.model == nil { // they may be all that there is to the signal
		tame, wild = x, nil
		err = m.fit(ctx, p, x)
	}
	if err != nil {
		return err
	}
	repaired, outliers := p.repair(tame)
	if len(outliers) > 0 {
		if p.channels = dsp.Standardise(repaired); p.model != nil {
			err = p.fitModel(ctx)
		}
	}
	own := func(samples []int) []int {
		return slices.DeleteFunc(samples, func(i int) bool { return i < p.from-p.low || i >= p.to-p.low })
	}
	p.outliers = len(slices.Compact(own(slices.Sorted(slices.Values(slices.Concat(wild, outliers))))))
	if wild = own(wild); len(wild) > 0 {
		p.firstWild = new(p.low + wild[0])
	}
	return err
}

// repair returns x with the outliers from the part's model replaced, and the samples that had one.
func (p *part) repair(x signal.Signal) (signal.Signal, []int) {
	known, waves := p.cycle(), signal.New(x.Len(), x.Channels...)
	for c, channel := range p.channels {
		channel.Restore(waves, known.Waves[c])
	}
	return outlier.Repair(x, waves, known.Phase)
}
