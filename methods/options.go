package methods

import (
	"flowtopo/methods/internal/option"
	"flowtopo/param"
)

// Auto is the value of a whole-number option that lets the method derive it from the signal's period.
const Auto = option.Auto

// Cloud holds the options, common to all filtrations, that turn a signal into a point cloud.
type Cloud struct {
	Embed        Embedding
	StretchStart int // the first sample of the stretch whose persistence sets the scale, or Auto
	Stretch      int // its length, or Auto
	Horizon      int // how many samples before and after a sample may be its neighbours, or Auto
	Grid         Grid
	Standardise  bool // find neighbours with every channel at unit variance; filters still average the samples as given
	Velocity     int  // if positive, each channel's slope over this many samples on either side joins the channels
}

// DefaultCloud returns the options that choose everything from the signal.
func DefaultCloud() Cloud { return Cloud{StretchStart: Auto, Stretch: Auto, Horizon: Auto} }

// Params binds the options.
func (c *Cloud) Params() param.List {
	return param.List{
		option.Embed(&c.Embed),
		param.Int(&c.StretchStart, "stretch_start", "first sample of the stretch whose loop sets the scale").
			AtLeast(0).Or("auto", Auto),
		param.Int(&c.Stretch, "stretch", "length of that stretch in samples").AtLeast(4).Or("auto", Auto),
		option.Horizon(&c.Horizon),
		param.Var(&c.Grid, "grid", "round edge scales up to a grid: none or FROM:TO:COUNT"),
		option.Standardise(&c.Standardise),
		param.Int(&c.Velocity, "velocity", "add each channel's slope over this many samples on either side to the states").
			AtLeast(1).Or("none", 0),
	}
}

// Query holds the options with which neighbourhoods denoise and time returns.
type Query struct {
	Scale      Scale
	Average    Average
	Neighbours Membership
	MinLag     int // the least lag that counts as a return, or Auto
	Arrival    Arrival
}

// DefaultQuery returns the paper's choices, with the least lag derived from the period.
func DefaultQuery() Query {
	return Query{Scale: Death, Average: Mean, Neighbours: Inside, MinLag: Auto, Arrival: AutoArrival}
}

// Params binds the options.
func (q *Query) Params() param.List {
	return param.List{
		param.Var(&q.Scale, "scale", "size of the neighbourhoods: birth, mid, death, beyond or a number"),
		param.Choice(&q.Average, "average", "how the filter averages; median is the geometric median", Mean, Median),
		param.Choice(&q.Neighbours, "neighbours",
			"the filter averages the samples inside a neighbourhood, or those whose own intersect it", Inside, Intersect),
		param.Int(&q.MinLag, "min_lag", "least lag, in samples, that counts as a return").AtLeast(1).Or("auto", Auto),
		param.Choice(&q.Arrival, "arrival",
			"a return ends on entry, or at the closest approach after it; auto is closest only if embed is auto",
			AutoArrival, Entry, Closest),
	}
}

// Membership says which samples a filter counts as neighbours.
type Membership string

// The memberships.
const (
	Inside    Membership = "inside"    // those that lie in the sample's own neighbourhood
	Intersect Membership = "intersect" // those whose neighbourhoods meet it
)

// Arrival says at which sample a return ends.
type Arrival string

// The arrivals.
const (
	Entry       Arrival = "entry"   // the first one inside the neighbourhood, as in the paper
	Closest     Arrival = "closest" // the one nearest its centre soon after, whatever the neighbourhood's size
	AutoArrival Arrival = "auto"    // Closest with AutoEmbedding, and else Entry
)

// Average is a way to reduce a set of samples to one.
type Average string

// The averages.
const (
	Mean   Average = "mean"
	Median Average = "median" // the geometric median
)
