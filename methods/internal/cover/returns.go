package cover

import (
	"context"

	"flowtopo/methods"
)

// Returns times first returns at the query's scale. Without a loop it finds none.
func (c *Cover) Returns(ctx context.Context) (methods.Returns, error) {
	minLag := c.MinLag(c.query.MinLag) // first, so that the notes hold the period that it may need
	scale, notes, err := c.chooseScale(ctx)
	if err != nil || notes.NoLoop != "" {
		return methods.Returns{Lags: make([]int, c.Signal.Len()), Notes: notes}, err
	}
	notes.Chose("least lag", "%d samples", minLag)
	lags, err := c.FirstReturns(ctx, scale)
	return methods.Returns{Lags: lags, Notes: notes}, err
}

// FirstReturns gives each sample's lag to the first entry from outside into its neighbourhood, or 0 for none.
func (c *Cover) FirstReturns(ctx context.Context, scale float64) ([]int, error) {
	minLag := max(1, c.MinLag(c.query.MinLag))
	lags := make([]int, c.Signal.Len())
	visit := func(around *neighbourhood) {
		_, end := c.Index.Span(around.sample)
		wasOutside := false
		for j := around.sample + minLag - 1; j < end; j++ {
			outside := around.squaredReach(j) > scale*scale
			if wasOutside && !outside {
				lags[around.sample] = j - around.sample
				return
			}
			wasOutside = outside
		}
	}
	return lags, c.each(ctx, "timing returns", func() func(*neighbourhood) { return visit })
}
