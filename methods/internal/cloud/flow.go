package cloud

import (
	"context"

	"flowtopo/methods"
	"flowtopo/methods/internal/geometry"
	"flowtopo/methods/persistence"
)

// Warn records a filtration's own doubt among the cloud's.
func (c *Cloud) Warn(format string, args ...any) { c.notes.Warn(format, args...) }

// Flow returns the flow-aware fit to the cloud, with k and tau derived where they are Auto.
func (c *Cloud) Flow(k, tau int) *geometry.Flow {
	k, tau = c.K(k), c.Tau(tau)
	c.notes.Chose("neighbours", "k = %d, tau = %d", k, tau)
	if k+2*tau >= c.Complete() {
		c.notes.Warn("with only %d samples, each ellipsoid is shaped by most of the signal; lower k and tau", c.Complete())
	}
	return geometry.NewFlow(c.Points, c.Index, k, tau)
}

func (c *Cloud) derivedFlow() *geometry.Flow {
	return geometry.NewFlow(c.Points, c.Index, c.K(methods.Auto), c.Tau(methods.Auto))
}

// Loop returns the dominant loop of the ellipsoidal filtration with derived parameters and exact scales.
func (c *Cloud) Loop(ctx context.Context) (methods.Loop, error) {
	if c.tried != nil {
		return *c.tried, nil
	}
	if err := geometry.CheckDim(c.Points); err != nil {
		return methods.Loop{}, err
	}
	return methods.FindLoop(ctx, probe{c, c.derivedFlow()})
}

// probe is the ellipsoidal filtration with exact scales.
type probe struct {
	*Cloud
	flow *geometry.Flow
}

func (p probe) Edges(ctx context.Context, samples []int) (*persistence.Edges, error) {
	source, err := geometry.NewContacts(ctx, p.Points, samples, p.flow.Fit)
	if err != nil {
		return nil, err
	}
	return geometry.Store(ctx, source)
}
