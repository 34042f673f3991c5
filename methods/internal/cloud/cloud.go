// Package cloud turns a signal into the point cloud that filtrations work on, and derives from the signal's
// period whatever the user left open.
package cloud

import (
	"cmp"
	"context"
	"fmt"
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"flowtopo/methods"
	"flowtopo/methods/embedding"
	"flowtopo/methods/internal/geometry"
	"flowtopo/methods/internal/nearest"
	"flowtopo/methods/internal/rhythm"
	"flowtopo/methods/persistence"
	"flowtopo/signal"
)

const (
	leastSamples = 4 // fewer cannot enclose a hole
	// largestValue keeps products of a few squares within the range of a float64.
	largestValue = 1e30
	mostValues   = 1 << 27 // in a delay embedding: 1 GiB
)

// Cloud is a signal's states. With a way to compute edges it is a methods.Space.
type Cloud struct {
	Samples signal.Signal // as they were given: what filters average
	Signal  signal.Signal // what the states are made from: the samples, standardised and with velocities if asked
	Points  signal.Signal // the complete states
	Index   *nearest.Index

	options methods.Cloud
	cycle   func() rhythm.Outline // estimated only if something needs it
	states  signal.Signal
	stretch func() []int
	tried   *methods.Loop // the result of Loop, if choosing the embedding has found it already
	notes   methods.Notes
}

// New builds the cloud of x.
func New(ctx context.Context, x signal.Signal, options methods.Cloud) (*Cloud, error) {
	return build(ctx, x, options, func() rhythm.Outline { return rhythm.Survey(x) })
}

// WithRhythm builds the cloud of a signal whose rhythm is known.
func WithRhythm(ctx context.Context, x signal.Signal, options methods.Cloud, known rhythm.Outline) (*Cloud, error) {
	return build(ctx, x, options, func() rhythm.Outline { return known })
}

func build(ctx context.Context, x signal.Signal, options methods.Cloud, outline func() rhythm.Outline) (*Cloud, error) {
	if err := x.Check(leastSamples); err != nil {
		return nil, err
	}
	if largest := floats.Norm(x.Values, math.Inf(1)); largest > largestValue || 0 < largest && largest < 1/largestValue {
		return nil, fmt.Errorf("the largest value is %g: rescale the signal so that it lies between %g and %g",
			largest, 1/largestValue, float64(largestValue))
	}
	c := &Cloud{Samples: x, options: options}
	x = c.prepare(x)
	c.Signal = x
	c.cycle = c.outlineOnce(outline)
	if options.Embed == methods.AutoEmbedding {
		return c, c.chooseEmbedding(ctx)
	}
	dim, delay := options.Embed.Dim, options.Embed.Delay
	complete := x.Len() - (dim-1)*delay
	switch {
	case dim < 1 || delay < 1:
		return nil, fmt.Errorf("embedding %d,%d: the dimension and the delay must be at least 1", dim, delay)
	case dim == 1:
		c.notes.Chose("embedding", "none")
		return c, c.use(x, x.Len())
	case complete < leastSamples:
		return nil, fmt.Errorf("too few samples: the signal has %d, and embedding %s needs at least %d",
			x.Len(), options.Embed, (dim-1)*delay+leastSamples)
	case len(x.Values) > mostValues/dim:
		return nil, fmt.Errorf("embedding %s would hold more than %d values: choose a smaller dimension or fewer rows",
			options.Embed, mostValues)
	}
	c.notes.Chose("embedding", "dimension %d, delay %d", dim, delay)
	return c, c.use(embedding.Delay(x, dim, delay), complete)
}

// use makes the first complete of the states the cloud's points.
func (c *Cloud) use(states signal.Signal, complete int) error {
	c.states, c.Points = states, states.Slice(0, complete)
	c.Index = nearest.New(c.Points, c.horizon())
	c.stretch = sync.OnceValue(c.chooseStretch) // it can need the period, and a diagram of all samples needs neither
	if start := c.options.StretchStart; start > complete-leastSamples {
		return fmt.Errorf("a stretch from sample %d does not hold %d of the signal's %d states", start, leastSamples, complete)
	}
	return nil
}

// States returns one state per sample.
func (c *Cloud) States() signal.Signal { return c.states }

// Complete returns the number of leading states that are whole.
func (c *Cloud) Complete() int { return c.Points.Len() }

// Stretch returns the samples whose persistence sets the scale.
func (c *Cloud) Stretch() []int { return c.stretch() }

// Notes returns what was chosen.
func (c *Cloud) Notes() methods.Notes {
	notes := c.notes
	notes.Choices, notes.Warnings = slices.Clone(notes.Choices), slices.Clone(notes.Warnings)
	return notes
}

// Chose records a filtration's own decision among the cloud's.
func (c *Cloud) Chose(name, format string, args ...any) { c.notes.Chose(name, format, args...) }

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
