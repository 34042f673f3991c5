package phase

import (
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"flowtopo/methods"
	"flowtopo/methods/internal/dsp"
	"flowtopo/methods/internal/rhythm"
	"flowtopo/methods/phase/internal/loop"
	"flowtopo/methods/phase/internal/model"
	"flowtopo/signal"
)

const leastSamples = 4 // fewer are an error, as for the filtrations

// fit gives the part its rhythm and its model of x, or the reason why it has none.
func (m *Method) fit(ctx context.Context, p *part, x signal.Signal) (err error) {
	p.channels, p.model, p.notes = dsp.Standardise(x), nil, methods.Notes{}
	switch {
	case x.Len() < rhythm.FewestSamples:
		p.notes.NoLoop = fmt.Sprintf("the signal has no cycle: it takes %d samples to show one, and there are %d",
			rhythm.FewestSamples, x.Len())
		return nil
	case len(p.channels) == 0:
		p.notes.NoLoop = "the signal has no cycle: every channel is constant"
		return nil
	}
	channels := rhythm.Principal(p.values())
	if len(channels) < len(p.channels) {
		p.notes.Chose("channels", "the phase is that of the first %d principal components", len(channels))
	}
	var round rhythm.LoopProposer
	if !m.SkipLoop {
		round = func(ctx context.Context, outline rhythm.Outline) ([]float64, error) {
			return loop.Phase(ctx, signalOf(channels), outline, m.Embed, &p.notes)
		}
	}
	switch p.rhythm, err = rhythm.Find(ctx, channels, p.prior, round); {
	case err != nil:
		return err
	case p.rhythm.Found:
		p.notes.Chose("first phase", "%s, score %.1f", p.rhythm.Proposal.Source, p.rhythm.Score)
		return p.fitModel(ctx)
	case m.Period > 0:
		p.notes.NoLoop = fmt.Sprintf("the signal has no cycle of about %g samples", m.Period)
	default:
		p.notes.NoLoop = "the signal has no cycle: it does not repeat more than noise would"
	}
	return nil
}

// fitModel fits the part's channels from its rhythm.
func (p *part) fitModel(ctx context.Context) (err error) {
	phase, channels := p.rhythm.Phase(p.high-p.low), rhythm.Principal(p.values())
	p.confidence = p.rhythm.Confidence(phase)
	floats.Scale(p.rhythm.Chance, p.confidence)
	if p.model, err = model.Fit(ctx, channels, phase, p.followed()); err == nil && len(channels) < len(p.channels) {
		p.model = p.model.For(p.values())
	}
	return err
}

// timing returns the model whose phase times the cycles. Refining sharpens the phase of a signal that the model
// describes, or whose cycles it hardly moves. In any other it bends the phase to fit what else there is, and the
// rhythm's own marks are truer.
func (p *part) timing() *model.Model {
	const slight = 0.05 // turns
	moved := func(c rhythm.Cycle) bool {
		return math.Abs(dsp.Interpolate(p.model.Phase, c.End)-dsp.Interpolate(p.model.Phase, c.Start)-1) > slight
	}
	if !slices.ContainsFunc(p.rhythm.Likely(), moved) || p.model.Describes() {
		return p.model
	}
	return p.model.At(p.rhythm.Phase(p.high - p.low))
}

func signalOf(channels [][]float64) signal.Signal {
	x := signal.New(len(channels[0]), make([]string, len(channels))...)
	for c, values := range channels {
		x.SetChannel(c, values)
	}
	return x
}
