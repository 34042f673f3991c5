// Package option describes the parameters that several methods have.
package option

import "flowtopo/param"

// Auto is the value of a whole number that is derived from the signal.
const Auto = -1

// Embed binds the way in which samples become states.
func Embed(embedding param.Value) param.Param {
	return param.Var(embedding, "embed", "how samples become states: auto, none or DIM,DELAY")
}

// Standardise binds whether neighbours are found without regard to the channels' units.
func Standardise(on *bool) param.Param {
	return param.Bool(on, "standardise", "find neighbours with every channel scaled to unit variance")
}

// Horizon binds the reach in time of a search for neighbours.
func Horizon(samples *int) param.Param {
	return param.Int(samples, "horizon", "samples on either side among which neighbours are sought").AtLeast(1).Or("auto", Auto)
}

// Flow binds the parameters of the flow-aware fit.
func Flow(k, tau *int) param.List {
	return param.List{
		param.Int(k, "k", "nearest samples in space that shape an ellipsoid").AtLeast(0).Or("auto", Auto),
		param.Int(tau, "tau", "samples on either side in time that shape an ellipsoid").AtLeast(0).Or("auto", Auto),
	}
}
