package autotune

import (
	"context"
	"fmt"
	"sync"

	"flowtopo/methods"
	"flowtopo/methods/internal/geometry"
	"flowtopo/methods/internal/nearest"
	"flowtopo/methods/persistence"
	"flowtopo/signal"
)

// LeastSamples is the fewest that can enclose a hole.
const LeastSamples = 4

// Embedded is the states of a signal in one embedding.
type Embedded struct {
	Period
	Points signal.Signal // the complete states
	Index  *nearest.Index

	states signal.Signal
	chosen func() []int  // the stretch; it can need the period, and a diagram of all samples needs neither
	tried  *methods.Loop // the result of Loop, if a trial has found it already
}

// embed makes the first complete of the states the points.
func (p Period) embed(options methods.Cloud, states signal.Signal, complete int) (*Embedded, error) {
	if start := options.StretchStart; start > complete-LeastSamples {
		return nil, fmt.Errorf("a stretch from sample %d does not hold %d of the signal's %d states",
			start, LeastSamples, complete)
	}
	e := &Embedded{Period: p, Points: states.Slice(0, complete), states: states}
	e.Index = nearest.New(e.Points, p.horizon(options, complete))
	e.chosen = sync.OnceValue(func() []int { return p.stretch(options, complete) })
	return e, nil
}

// States returns one state per sample.
func (e *Embedded) States() signal.Signal { return e.states }

// Complete returns the number of leading states that are whole.
func (e *Embedded) Complete() int { return e.Points.Len() }

// Stretch returns the samples whose persistence sets the scale.
func (e *Embedded) Stretch() []int { return e.chosen() }

// Loop returns the dominant loop of the ellipsoidal filtration with derived parameters and exact scales.
func (e *Embedded) Loop(ctx context.Context) (methods.Loop, error) {
	if e.tried != nil {
		return *e.tried, nil
	}
	if err := geometry.CheckDim(e.Points); err != nil {
		return methods.Loop{}, err
	}
	return methods.FindLoop(ctx, probe{e, e.derivedFlow()})
}

func (e *Embedded) derivedFlow() *geometry.Flow {
	return geometry.NewFlow(e.Points, e.Index, e.K(methods.Auto), e.Tau(methods.Auto))
}

// probe is that filtration.
type probe struct {
	*Embedded
	flow *geometry.Flow
}

func (probe) Notes() methods.Notes { return methods.Notes{} }

func (p probe) Edges(ctx context.Context, samples []int) (*persistence.Edges, error) {
	source, err := geometry.NewContacts(ctx, p.Points, samples, p.flow.Fit)
	if err != nil {
		return nil, err
	}
	return geometry.Store(ctx, source)
}
