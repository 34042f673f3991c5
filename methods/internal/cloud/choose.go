package cloud

import (
	"context"
	"math"

	"gonum.org/v1/gonum/stat"

	"flowtopo/methods"
	"flowtopo/methods/embedding"
	"flowtopo/methods/internal/nearest"
	"flowtopo/methods/internal/oval"
	"flowtopo/methods/persistence"
)

const (
	components = 3
	// mostRawChannels is the most for which a sample's neighbours can outline an ellipsoid.
	mostRawChannels = 12
)

// chooseEmbedding keeps the channels if they show one dominant loop, and else embeds them.
func (c *Cloud) chooseEmbedding(ctx context.Context) error {
	x := c.Signal
	if err := c.use(x, x.Len()); err != nil {
		return err
	}
	keep, err := c.showsOneLoop(ctx)
	switch cycle := c.cycle(); {
	case err != nil:
		return err
	case keep:
		c.notes.Chose("embedding", "none: the channels show one dominant loop")
	case cycle.Found:
		length := int(math.Round(cycle.Samples))
		c.notes.Chose("embedding", "windows of %d samples on %d principal components", length, components)
		return c.use(embedding.Windows(x, length, components), x.Len())
	default:
		c.notes.Chose("embedding", "none")
		c.notes.NoLoop = "the signal has no cycle: it does not repeat, and its samples do not travel round a loop"
	}
	return nil
}

// showsOneLoop asks the ellipsoidal filtration, with derived parameters, so that every method gets the same states.
func (c *Cloud) showsOneLoop(ctx context.Context) (bool, error) {
	if d := c.Points.Dim(); d < 2 || d > mostRawChannels || !c.cycle().Found && !c.flows() {
		return false, nil
	}
	flow := oval.NewFlow(c.Points, c.Index, c.K(methods.Auto), c.Tau(methods.Auto))
	loop, err := methods.FindLoop(ctx, probe{c, flow})
	return loop.Dominant(), err
}

// flows reports whether consecutive samples lie much closer together than samples in general.
func (c *Cloud) flows() bool {
	var step, variance float64
	for i := 1; i < c.Points.Len(); i++ {
		step += nearest.SquaredDistance(c.Points.At(i-1), c.Points.At(i)) / float64(c.Points.Len()-1)
	}
	for channel := range c.Points.Dim() {
		variance += stat.PopVariance(c.Points.Channel(channel), nil)
	}
	return step < variance
}

// probe is the ellipsoidal filtration with exact scales.
type probe struct {
	*Cloud
	flow *oval.Flow
}

func (p probe) Edges(ctx context.Context, samples []int) (*persistence.Edges, error) {
	return oval.Contacts(ctx, p.Points, samples, p.flow.Fit)
}
