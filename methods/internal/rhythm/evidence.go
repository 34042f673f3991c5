package rhythm

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"flowtopo/methods/internal/dsp"
)

// evidence is what a reading shows at some marks. Each slice has an entry for each mark, which describes the cycle
// that leads to it.
type evidence struct {
	*reading
	marks    []mark
	linked   []int     // the marks that end a cycle
	lengths  []float64 // in samples
	interval float64   // the median, in points
	reach    int
	likeness [bandCount][]float64 // of the windows at a cycle's two ends
	power    [bandCount]view      // of each channel in each window
	weights  []float64            // of the channels, by how well they repeat
	broad    []windows
}

// compared lists the bands in which cycles are compared.
var compared = []band{fundamental, overtones, edges, bursts, roughness, broad}

func gather(r *reading, marks []mark, linked []int, interval float64) *evidence {
	e := &evidence{reading: r, marks: marks, linked: linked, interval: interval, lengths: r.values.take(len(marks))}
	e.reach, e.weights = max(int(math.Round(0.45*interval)), 2), make([]float64, len(r.baseline))
	for _, k := range linked {
		e.lengths[k] = r.at(marks[k].at) - r.at(marks[k-1].at)
	}
	centres, own := r.positions(marks), r.values.take(len(marks))
	for _, b := range compared {
		all, total := r.values.take(len(marks)), 0.0
		for c, values := range r.views[b] {
			w := r.cutWindows(values, centres, e.reach)
			for _, k := range linked {
				own[k] = w.likeness(k-1, k)
			}
			weight := math.Pow(max(floats.Sum(own)/float64(len(linked)), 0.05), 4)
			floats.AddScaled(all, weight, own)
			total, e.weights[c] = total+weight, e.weights[c]+weight
			if e.power[b] = append(e.power[b], w.powers); b == broad {
				e.broad = append(e.broad, w)
			}
		}
		floats.Scale(1/total, all)
		e.likeness[b] = all
	}
	floats.Scale(1/floats.Sum(e.weights), e.weights)
	return e
}

// stretch spreads out correlations near 1, where small differences mean most.
func stretch(correlation float64) float64 { return -quickLog(1.01 - min(correlation, 1)) }

// change measures how far two lengths differ, on a scale that tells small differences apart.
func change(a, b float64) float64 { return quickLog(0.01 + math.Abs(a-b)/max(a, b)) }

func (e *evidence) over(values []float64) []float64 {
	picked := e.values.take(len(e.linked))
	for j, k := range e.linked {
		picked[j] = values[k]
	}
	return picked
}

// loudness returns the logarithm of the power in each window, less its median.
func (e *evidence) loudness() []float64 {
	loudness := e.values.take(len(e.marks))
	for c, powers := range e.power[broad] {
		floats.AddScaled(loudness, e.weights[c]/dsp.Median(powers), powers)
	}
	for k, power := range loudness {
		loudness[k] = quickLog(min(max(power, 1e-3), 1e3))
	}
	return loudness
}

// cycleFeatures describes each cycle, for the network that judges whether it is right.
func (e *evidence) cycleFeatures() [][]float64 {
	lengths, loudness, usual := e.over(e.lengths), e.loudness(), usualMatch(e.matches(e.marks))
	steps := e.values.take(len(lengths) + 1) // from each cycle to the one before
	for j := range steps {
		if 0 < j && j < len(lengths) && e.linked[j-1] == e.linked[j]-1 {
			steps[j] = change(lengths[j-1], lengths[j])
		}
	}
	typical := []float64{
		stretch(usual), dsp.Median(steps), stretch(dsp.Median(e.over(e.likeness[broad]))),
		stretch(dsp.Median(e.over(e.likeness[edges]))),
	}
	const mostFeatures = 22
	all := make([][]float64, len(e.linked))
	for j, k := range e.linked {
		from, to := e.marks[k-1], e.marks[k]
		f := append(e.values.room(mostFeatures), typical...)
		for _, b := range compared {
			f = append(f, stretch(e.likeness[b][k]))
		}
		before, after := e.likeness[broad][k-1], 0.0
		if k+1 < len(e.marks) {
			after = e.likeness[broad][k+1]
		}
		near := max(j-3, 0)
		all[j] = append(f,
			stretch(min(before, after)), stretch(max(before, after)),
			min(from.match, to.match)/usual, max(from.match, to.match)/usual,
			min(steps[j], steps[j+1]), max(steps[j], steps[j+1]),
			stat.Mean(steps[near:min(j+5, len(steps))], nil),
			math.Log((to.at-from.at)/e.interval),
			change(lengths[j], dsp.Median(lengths[near:min(j+4, len(lengths))])),
			min(loudness[k-1], loudness[k]), max(loudness[k-1], loudness[k]),
		)
	}
	return all
}
