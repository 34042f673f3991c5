package phase

import (
	"context"
	"fmt"

	"flowtopo/methods"
	"flowtopo/methods/internal/dsp"
	"flowtopo/methods/internal/period"
	"flowtopo/methods/phase/internal/cycle"
	"flowtopo/methods/phase/internal/rough"
	"flowtopo/signal"
)

const (
	leastSamples  = 4  // fewer are an error, as for the filtrations
	fewestSamples = 16 // that can show a cycle
	// The phase of more than mostChannels is sought in their principal components.
	mostChannels, components = 12, 6
)

// fit gives the part its model of x, or the reason why it has none.
func (m *Method) fit(ctx context.Context, p *part, x signal.Signal) error {
	p.channels, p.model, p.notes = dsp.Standardise(x), nil, methods.Notes{}
	switch {
	case x.Len() < fewestSamples:
		p.notes.NoLoop = fmt.Sprintf("the signal has no cycle: it takes %d samples to show one, and there are %d",
			fewestSamples, x.Len())
		return nil
	case len(p.channels) == 0:
		p.notes.NoLoop = "the signal has no cycle: every channel is constant"
		return nil
	}
	channels := p.values()
	if len(channels) > mostChannels {
		channels = rough.Reduce(channels, components)
		p.notes.Chose("channels", "the phase is that of the first %d principal components", len(channels))
	}
	found, err := m.seek(ctx, newSearch(channels, m.Period), p.notes)
	if err == nil && found.model == nil && m.Period == 0 {
		if near, ok := periodUnderDrift(channels); ok {
			found, err = m.seek(ctx, newSearch(channels, near), p.notes)
		}
	}
	if p.model, p.followed, p.notes = found.model, found.followed, found.notes; err != nil || p.model == nil {
		return err
	}
	if found.banded || len(p.channels) > mostChannels {
		p.model = p.model.For(p.values())
	}
	return nil
}

// finding is what a search came to.
type finding struct {
	model    *cycle.Model // nil if there is no cycle
	followed []bool
	banded   bool // the model is of channels that were cut down to one rhythm
	notes    methods.Notes
}

// seek adds to the given notes.
func (m *Method) seek(ctx context.Context, s search, notes methods.Notes) (finding, error) {
	starts, err := m.firstPhases(ctx, s, &notes)
	if err != nil {
		return finding{}, err
	}
	model, name, err := s.best(ctx, starts)
	if err != nil {
		return finding{}, err
	}
	followed := model.Followed()
	switch {
	case s.allows(model.Period()) && isCycle(model, followed, s.repeat):
		notes.Chose("first phase", "%s", name)
		return finding{model, followed, s.near > 0, notes}, nil
	case m.Period > 0:
		notes.NoLoop = fmt.Sprintf("the signal has no cycle of about %g samples", m.Period)
	default:
		notes.NoLoop = "the signal has no cycle: it does not repeat more than noise would"
	}
	return finding{notes: notes}, nil
}

// isCycle asks more of a model if no steady period bears it out, or only one so short that noise can ring at it.
func isCycle(model *cycle.Model, followed []bool, repeat period.Result) bool {
	const (
		ringingPeriod, sureStrength      = 6, 0.9
		fewestRepeats, fewestUnsupported = 1.5, 3
		leastAdvantage                   = 20
	)
	if repeat.Found && (model.Period() > ringingPeriod || repeat.Strength > sureStrength) {
		return model.Repeats(followed) >= fewestRepeats
	}
	return model.Repeats(followed) >= fewestUnsupported && model.Advantage() >= leastAdvantage
}

// start is a first phase and what the notes call it.
type start struct {
	name  string
	phase []float64
}

// firstPhases returns the circular coordinate, if there is a dominant loop, and then the fallbacks.
func (m *Method) firstPhases(ctx context.Context, s search, notes *methods.Notes) ([]start, error) {
	x, repeat := signalOf(s.channels), s.guide
	loop, err := rough.FromLoop(ctx, x, repeat, m.Embed, notes)
	if err != nil {
		return nil, err
	}
	var starts []start
	if loop != nil {
		starts = append(starts, start{"circular coordinate of the dominant loop", loop})
	}
	shortest, longest := 0.0, float64(x.Len())/2
	if repeat.Found {
		starts = append(starts, start{"narrow band at the local period", rough.NarrowBand(x, rough.Carrier(x, repeat))})
		shortest, longest = repeat.Shortest/4, min(longest, 8*repeat.Longest)
	}
	if s.near > 0 {
		shortest, longest = s.near/periodTolerance, s.near*periodTolerance
	}
	ridge := rough.NarrowBand(x, rough.NarrowBand(x, rough.Ridge(x, shortest, longest)))
	return append(starts, start{"strongest narrow band", ridge}), nil
}
