package cover

import (
	"context"

	"flowtopo/methods"
)

// Returns times first returns at the query's scale. Without a loop it finds none.
func (c *Cover) Returns(ctx context.Context) (methods.Returns, error) {
	minLag := c.MinLag(c.query.MinLag) // first, so that the notes hold the period that it may need
	scale, notes, err := methods.ChooseScale(ctx, c, c.query.Scale)
	if err != nil || notes.NoLoop != "" {
		return methods.Returns{Lags: make([]int, c.Signal.Len()), Notes: notes}, err
	}
	notes.Chose("least lag", "%d samples", minLag)
	lags, err := c.FirstReturns(ctx, scale)
	return methods.Returns{Lags: lags, Notes: notes}, err
}

// FirstReturns gives each sample's lag to the first entry from outside into its neighbourhood, or 0 for none.
func (c *Cover) FirstReturns(ctx context.Context, scale float64) ([]int, error) {
	minLag := c.MinLag(c.query.MinLag)
	lags := make([]int, c.Signal.Len())
	visit := func(around *neighbourhood) {
		lags[around.sample] = c.Index.FirstEntry(around.sample, minLag, func(j int) bool {
			return around.squaredReach(j) <= scale*scale
		})
	}
	return lags, c.each(ctx, "timing returns", func() func(*neighbourhood) { return visit })
}
