// Package datasets provides the signals that experiments run on: generators, and recordings read from files.
//
// [Registry] makes a [Dataset] from its name and settings, as a config does; docs/inputs.md lists both. To read a
// file with no noise added, package [flowtopo/datasets/recording] is the shorter way, and tells more.
package datasets

import (
	"context"

	"flowtopo/param"
	"flowtopo/signal"
)

// Dataset is a plug-in that gives a signal.
type Dataset interface {
	param.Holder
	// Load returns one draw. It depends on the data set's parameters and on draw, and on nothing else.
	Load(ctx context.Context, draw Draw) (Data, error)
}

// Draw selects one realisation of the noise.
type Draw struct {
	Seed   uint64 // a config's seed
	Repeat int    // which draw of that seed, from 0
}

// Data is a signal with whatever is known of its truth.
type Data struct {
	Observed  signal.Signal // what methods see
	Clean     signal.Signal // the signal before noise was added; without samples if unknown
	Phase     []float64     // the true unwrapped phase of each sample in radians; nil if unknown
	Events    []float64     // the rising times, in samples, of a labelled event in each cycle; nil if unknown
	Periods   []float64     // the labelled length of the cycle at each sample, or 0 where there is none; nil if unknown
	Units     []string      // one per channel; empty where there is none
	Title     string        // for captions, such as "chirp" or a file's base name
	Simulated bool          // generated, not recorded
	Credit    string        // who recorded it, and its licence
	Warnings  []string      // what the reader or the generator noticed
}
