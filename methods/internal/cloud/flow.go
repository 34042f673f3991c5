package cloud

import (
	"flowtopo/methods"
	"flowtopo/methods/internal/oval"
	"flowtopo/param"
)

// FlowParams binds the parameters of the flow-aware fit.
func FlowParams(k, tau *int) param.List {
	return param.List{
		param.Int(k, "k", "nearest samples in space that shape an ellipsoid").AtLeast(0).Or("auto", methods.Auto),
		param.Int(tau, "tau", "samples on either side in time that shape an ellipsoid").AtLeast(0).Or("auto", methods.Auto),
	}
}

// Flow returns the flow-aware fit to the cloud, with k and tau derived where they are Auto.
func (c *Cloud) Flow(k, tau int) *oval.Flow {
	k, tau = c.K(k), c.Tau(tau)
	c.notes.Chose("neighbours", "k = %d, tau = %d", k, tau)
	if k+2*tau >= c.Complete() {
		c.notes.Warn("with only %d samples, each ellipsoid is shaped by most of the signal; lower k and tau", c.Complete())
	}
	return oval.NewFlow(c.Points, c.Index, k, tau)
}
