package rhythm

import (
	"cmp"
	"math"
	"slices"

	"flowtopo/methods/internal/dsp"
)

// mark is a place where the signal looks like its template.
type mark struct {
	at     float64 // a position among the clock's points
	match  float64
	linked bool // a cycle leads to it from the mark before
}

func positions(marks []mark) []float64 {
	all := make([]float64, len(marks))
	for k, m := range marks {
		all[k] = m.at
	}
	return all
}

// peaks returns the positive local maxima of a match, each at the top of the parabola through three points.
func peaks(match []float64) (found []mark) {
	for k := 1; k < len(match)-1; k++ {
		if before, top, after := match[k-1], match[k], match[k+1]; top > 0 && top > before && top >= after {
			shift := (before - after) / (2 * (before - 2*top + after))
			found = append(found, mark{at: float64(k) + shift, match: top - (before-after)*shift/4})
		}
	}
	return found
}

// tempo says how strictly marks must keep time.
type tempo struct {
	threshold float64 // the match from which a mark pays, as a share of the usual one
	spread    float64 // the change of an interval, as a log ratio, that costs little
	charge    float64 // for a larger change, in usual matches
	gap       float64 // the charge for a break in the rhythm
}

var (
	loose  = tempo{threshold: 0.5, spread: 0.2, charge: 0.2, gap: 0.7}
	strict = tempo{threshold: 0.3, spread: 0.07, charge: 0.4, gap: 2}
)

// track chooses the peaks that match best and keep to the expected interval, by dynamic programming (Ellis 2007). The
// charge for an odd interval grows only as its logarithm, which lets premature beats and pauses through.
func (g tempo) track(peaks []mark, usual float64, expected []float64) []mark {
	const short, long = 0.4, 2.2 // the range of an interval, in expected ones
	type step struct {
		total  float64
		from   int
		linked bool
	}
	steps := make([]step, len(peaks))
	rest, behind := step{from: -1}, 0 // the best path that has ended, among the peaks before behind
	for k, p := range peaks {
		interval := expected[k]
		for ; peaks[behind].at < p.at-interval; behind++ {
			if steps[behind].total > rest.total {
				rest = step{total: steps[behind].total, from: behind}
			}
		}
		best := step{total: rest.total - g.gap, from: rest.from}
		for j := k - 1; j >= 0 && p.at-peaks[j].at <= long*interval; j-- {
			length := p.at - peaks[j].at
			if length < short*interval || steps[j].total <= best.total {
				continue
			}
			change := 2 * (length - interval) / (length + interval) / g.spread
			if total := steps[j].total - g.charge*math.Log(1+change*change); total > best.total {
				best = step{total, j, true}
			}
		}
		best.total += p.match/usual - g.threshold
		steps[k] = best
	}
	end := -1
	for k, s := range steps {
		if end < 0 || s.total > steps[end].total {
			end = k
		}
	}
	var marks []mark
	for k := end; k >= 0; k = steps[k].from {
		marks = append(marks, mark{peaks[k].at, peaks[k].match, steps[k].linked})
	}
	slices.Reverse(marks)
	return marks
}

// expectation returns the interval to expect before each peak: the median of those near it among earlier marks.
func expectation(peaks, marks []mark, points float64) []float64 {
	const neighbours, drift = 6, 1.5 // on either side; the most by which the rhythm may leave its clock
	var ends, intervals []float64
	for k, m := range marks {
		if m.linked {
			ends, intervals = append(ends, m.at), append(intervals, m.at-marks[k-1].at)
		}
	}
	expected, next, median := make([]float64, len(peaks)), 0, points
	for k, p := range peaks {
		for next < len(ends) && (next == 0 || ends[next-1] < p.at) {
			near := intervals[max(next-neighbours, 0):min(next+neighbours+1, len(intervals))]
			median, next = min(max(dsp.Median(near), points/drift), points*drift), next+1
		}
		expected[k] = median
	}
	return expected
}

// usualMatch returns the match of the better ones of some marks.
func usualMatch(marks []mark) float64 {
	matches := make([]float64, len(marks))
	for k, m := range marks {
		matches[k] = m.match
	}
	return dsp.Quantile(0.7, matches)
}

// refine alternates between a template and its marks, and returns them as a loose and as a strict rhythm would have them.
func refine(v view, points float64) [][]mark {
	m := newMatcher(v, points)
	found := peaks(m.match(m.seeds()))
	if len(found) < 2 {
		return nil
	}
	best := slices.Clone(found)
	slices.SortFunc(best, func(a, b mark) int { return cmp.Compare(b.match, a.match) })
	usual := usualMatch(best[:min(int(float64(len(v[0]))/points)+1, len(best))])
	marks := loose.track(found, usual, expectation(found, nil, points))
	found = peaks(m.match(positions(marks)))
	marks = loose.track(found, usual, expectation(found, marks, points))
	if usual = usualMatch(marks); len(marks) < 2 {
		return nil
	}
	expected := expectation(found, marks, points)
	return [][]mark{loose.track(found, usual, expected), strict.track(found, usual, expected)}
}
