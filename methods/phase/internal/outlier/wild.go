package outlier

import (
	"math"
	"slices"

	"flowtopo/signal"
)

const (
	// coreShare is the share of a channel's values, at either end, that may be wild.
	coreShare = 0.1
	// wildGap is how many times the range of all other values lies between them and a wild one.
	wildGap = 2
)

// Bridge returns a copy of x in which straight lines replace the wild values, and the samples that had one. Wild
// values stand far apart from all the others of their channel, as a logger's code for a missing value does. Unlike
// an outlier they may come in runs. If those come at a steady rate they are a signal, and stay.
func Bridge(x signal.Signal) (signal.Signal, []int) {
	bridged := x.Clone()
	var samples []int
	for c := range x.Dim() {
		values := x.Channel(c)
		runs := wildRuns(values)
		if isSteady(runs) {
			continue
		}
		for _, r := range runs {
			before, after := r.from-1, r.to
			if before < 0 {
				before = after
			} else if after == len(values) {
				after = before
			}
			for i := r.from; i < r.to; i++ {
				share := float64(i+1-r.from) / float64(r.to+1-r.from)
				bridged.At(i)[c], samples = values[before]+share*(values[after]-values[before]), append(samples, i)
			}
		}
	}
	slices.Sort(samples)
	return bridged, slices.Compact(samples)
}

// run is the samples from one up to another.
type run struct{ from, to int }

func wildRuns(values []float64) []run {
	low, high := tameRange(values)
	var runs []run
	for i, v := range values {
		switch last := len(runs) - 1; {
		case low <= v && v <= high:
		case last >= 0 && runs[last].to == i:
			runs[last].to++
		default:
			runs = append(runs, run{i, i + 1})
		}
	}
	return runs
}

// tameRange grows the range of the middle values outwards until a wide gap stops it on both sides.
func tameRange(values []float64) (low, high float64) {
	sorted := slices.Sorted(slices.Values(values))
	first, last := int(coreShare*float64(len(sorted))), len(sorted)-1-int(coreShare*float64(len(sorted)))
	if sorted[first] == sorted[last] { // a channel at rest but for its spikes is made of them
		return sorted[0], sorted[len(sorted)-1]
	}
	for {
		switch widest := wildGap * (sorted[last] - sorted[first]); {
		case first > 0 && sorted[first]-sorted[first-1] <= widest:
			first--
		case last+1 < len(sorted) && sorted[last+1]-sorted[last] <= widest:
			last++
		default:
			return sorted[first], sorted[last]
		}
	}
}

// isSteady reports whether there are several runs, most of which follow the one before at about the same interval.
func isSteady(runs []run) bool {
	const fewestRuns, tolerance, leastShare = 4, 0.2, 0.75
	if len(runs) < fewestRuns {
		return false
	}
	intervals := make([]float64, len(runs)-1)
	for k := range intervals {
		intervals[k] = float64(runs[k+1].from - runs[k].from)
	}
	usual := quantile(intervals, 0.5)
	near := slices.DeleteFunc(intervals, func(interval float64) bool { return math.Abs(interval-usual) > tolerance*usual })
	return float64(len(near)) >= leastShare*float64(len(runs)-1)
}
