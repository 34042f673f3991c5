// Package cloud turns a signal into the point cloud that filtrations work on, and keeps the notes on what was chosen.
package cloud

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"flowtopo/methods"
	"flowtopo/methods/internal/autotune"
	"flowtopo/methods/internal/geometry"
	"flowtopo/methods/internal/rhythm"
	"flowtopo/methods/persistence"
	"flowtopo/param"
	"flowtopo/signal"
)

// largestValue keeps products of a few squares within the range of a float64.
const largestValue = 1e30

// Cloud is a signal's states. With a way to compute edges it is a methods.Space.
type Cloud struct {
	*autotune.Embedded
	Samples signal.Signal // as they were given: what filters average

	options methods.Cloud
	notes   methods.Notes
}

// New checks a method's parameters, and builds the cloud of x for it.
func New(ctx context.Context, x signal.Signal, method param.Holder, options methods.Cloud) (*Cloud, error) {
	if err := param.Check(method); err != nil {
		return nil, err
	}
	return build(ctx, x, options, func() rhythm.Outline { return rhythm.Survey(x) })
}

// WithRhythm builds the cloud of a signal whose rhythm is known.
func WithRhythm(ctx context.Context, x signal.Signal, options methods.Cloud, known rhythm.Outline) (*Cloud, error) {
	return build(ctx, x, options, func() rhythm.Outline { return known })
}

func build(ctx context.Context, x signal.Signal, options methods.Cloud, outline func() rhythm.Outline) (*Cloud, error) {
	if err := x.Check(autotune.LeastSamples); err != nil {
		return nil, err
	}
	if largest := floats.Norm(x.Values, math.Inf(1)); largest > largestValue || 0 < largest && largest < 1/largestValue {
		return nil, fmt.Errorf("the largest value is %g: rescale the signal so that it lies between %g and %g",
			largest, 1/largestValue, float64(largestValue))
	}
	c := &Cloud{Samples: x, options: options}
	x = c.prepare(x)
	var err error
	c.Embedded, err = autotune.NewPeriod(outline, x.Rate, &c.notes).Embed(ctx, x, options, &c.notes)
	return c, err
}

// Automatic reports whether the cloud chose its own embedding.
func (c *Cloud) Automatic() bool { return c.options.Embed == methods.AutoEmbedding }

// Flow returns the flow-aware fit to the cloud, with k and tau derived where they are Auto.
func (c *Cloud) Flow(k, tau int) *geometry.Flow {
	k, tau = c.K(k), c.Tau(tau)
	c.Chose("neighbours", "k = %d, tau = %d", k, tau)
	if k+2*tau >= c.Complete() {
		c.Warn("with only %d samples, each ellipsoid is shaped by most of the signal; lower k and tau", c.Complete())
	}
	return geometry.NewFlow(c.Points, c.Index, k, tau)
}

// Notes returns what was chosen.
func (c *Cloud) Notes() methods.Notes {
	notes := c.notes
	notes.Choices, notes.Warnings = slices.Clone(notes.Choices), slices.Clone(notes.Warnings)
	return notes
}

// Chose records a filtration's own decision among the cloud's.
func (c *Cloud) Chose(name, format string, args ...any) { c.notes.Chose(name, format, args...) }

// Warn records a filtration's own doubt among the cloud's.
func (c *Cloud) Warn(format string, args ...any) { c.notes.Warn(format, args...) }

// CheckSamples returns an error unless all the given samples have complete states.
func (c *Cloud) CheckSamples(samples []int) error {
	for _, i := range samples {
		if i < 0 || i >= c.Complete() {
			return fmt.Errorf("sample %d is not among the %d complete states", i, c.Complete())
		}
	}
	return nil
}

// Grid returns the grid that edge scales are rounded up to.
func (c *Cloud) Grid() methods.Grid { return c.options.Grid }

// Measure returns the edges that measure gives for the given samples, rounded up to the grid if there is one.
func (c *Cloud) Measure(samples []int, measure func() (*persistence.Edges, error)) (*persistence.Edges, error) {
	if err := cmp.Or(c.CheckSamples(samples), persistence.CheckSize(len(samples))); err != nil {
		return nil, err
	}
	edges, err := measure()
	if err != nil || c.Grid() == (methods.Grid{}) {
		return edges, err
	}
	for v := range edges.Len() {
		row := edges.Row(v)
		for u, scale := range row {
			row[u] = c.options.Grid.RoundUp(scale)
		}
	}
	return edges, nil
}

// OnGrid returns a source's scales rounded up to the grid, if there is one.
func (c *Cloud) OnGrid(source persistence.Source) persistence.Source {
	if c.Grid() == (methods.Grid{}) {
		return source
	}
	return geometry.Raised(source, func(scale float64, _ persistence.Edge) float64 { return c.options.Grid.RoundUp(scale) })
}
