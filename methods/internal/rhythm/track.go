package rhythm

import (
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

func (s *workspace) positions(marks []mark) []float64 {
	all := s.values.take(len(marks))
	for k, m := range marks {
		all[k] = m.at
	}
	return all
}

func (s *workspace) matches(marks []mark) []float64 {
	all := s.values.take(len(marks))
	for k, m := range marks {
		all[k] = m.match
	}
	return all
}

// peaks returns the positive local maxima of a match, each at the top of the parabola through three points.
func (s *workspace) peaks(match []float64) []mark {
	tops, count := s.indices.take(len(match)/2+1), 0
	for k := 1; k < len(match)-1; k++ { // with no branch, since in noise it is a toss-up
		top := match[k]
		tops[count] = k
		count += bit(top > 0) & bit(top > match[k-1]) & bit(top >= match[k+1])
	}
	found := s.places.take(count)
	for i, k := range tops[:count] {
		before, top, after := match[k-1], match[k], match[k+1]
		shift := (before - after) / (2 * (before - 2*top + after))
		found[i] = mark{at: float64(k) + shift, match: top - (before-after)*shift/4}
	}
	return found
}

func bit(holds bool) int {
	if holds {
		return 1
	}
	return 0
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

// oddness is 1 for an interval of the expected length, and rises with the square of the change.
func (g tempo) oddness(length, expected float64) float64 {
	change := 2 * (length - expected) / ((length + expected) * g.spread)
	return 1 + change*change
}

// path is the best sequence of marks that ends at some peak.
type path struct {
	total  float64
	from   int // the peak before, or -1
	linked bool
}

// track chooses the peaks that match best and keep to the expected interval, by dynamic programming (Ellis 2007). The
// charge for an odd interval grows only as its logarithm, which lets premature beats and pauses through.
func (g tempo) track(s *workspace, peaks []mark, usual float64, expected []float64) []mark {
	const short, long = 0.4, 2.2 // the range of an interval, in expected ones
	steps := s.paths.take(len(peaks))
	rest, behind := path{from: -1}, 0 // the best path that has ended, among the peaks before behind
	from, to := 0, 0                  // the peaks from which a cycle may lead to this one
	for k, p := range peaks {
		interval := expected[k]
		for ; peaks[behind].at < p.at-interval; behind++ {
			if steps[behind].total > rest.total {
				rest = path{total: steps[behind].total, from: behind}
			}
		}
		from, to = seek(peaks, from, p.at-long*interval), seek(peaks, to, p.at-short*interval)
		best := path{total: rest.total - g.gap, from: rest.from}
		if j, gain := g.bestLink(peaks[from:to], steps[from:to], p.at, interval, best.total); gain > 0 {
			best = path{best.total + gain, from + j, true}
		}
		best.total += p.match/usual - g.threshold
		steps[k] = best
	}
	end := -1
	for k, step := range steps {
		if end < 0 || step.total > steps[end].total {
			end = k
		}
	}
	marks := s.places.room(len(peaks))
	for k := end; k >= 0; k = steps[k].from {
		marks = append(marks, mark{peaks[k].at, peaks[k].match, steps[k].linked})
	}
	slices.Reverse(marks)
	return marks
}

// seek returns the first peak at or after a position, from a guess at it. There must be one.
func seek(peaks []mark, k int, at float64) int {
	for k > 0 && peaks[k-1].at >= at {
		k--
	}
	for peaks[k].at < at {
		k++
	}
	return k
}

// bestLink returns the peak from which a cycle to a position gains most over a total, and the gain, or else 0. Gains are
// compared as integers, which takes no branches.
func (g tempo) bestLink(peaks []mark, steps []path, at, interval, total float64) (best int, gain float64) {
	var most int64
	for j, step := range steps[:len(peaks)] {
		gain := step.total - total - g.charge*quickLog(g.oddness(at-peaks[j].at, interval))
		if bits := int64(math.Float64bits(gain)); bits >= most {
			best, most = j, bits
		}
	}
	return best, math.Float64frombits(uint64(most))
}

// expectation returns the interval to expect before each peak: the median of those near it among earlier marks.
func (s *workspace) expectation(peaks, marks []mark, points float64) []float64 {
	const neighbours, drift = 6, 1.5 // on either side; the most by which the rhythm may leave its clock
	ends, intervals := s.values.room(len(marks)), s.values.room(len(marks))
	for k, m := range marks {
		if m.linked {
			ends, intervals = append(ends, m.at), append(intervals, m.at-marks[k-1].at)
		}
	}
	expected, next, median := s.values.take(len(peaks)), 0, points
	for k, p := range peaks {
		for next < len(ends) && (next == 0 || ends[next-1] < p.at) {
			near := intervals[max(next-neighbours, 0):min(next+neighbours+1, len(intervals))]
			median, next = min(max(dsp.Median(near), points/drift), points*drift), next+1
		}
		expected[k] = median
	}
	return expected
}

// usualMatch returns one of the better matches.
func usualMatch(matches []float64) float64 { return dsp.Quantile(0.7, matches) }

// refine alternates between a template and its marks, and returns them as a loose and as a strict rhythm would have them.
func (s *workspace) refine(v view, points float64) [][]mark {
	m := newMatcher(s, v, points)
	found := s.peaks(m.match(m.seeds()))
	if len(found) < 2 {
		return nil
	}
	matches, cycles := s.matches(found), min(int(float64(len(v[0]))/points)+1, len(found))
	dsp.Select(matches, len(found)-cycles)
	usual := usualMatch(matches[len(found)-cycles:]) // of the best peaks, one for each cycle
	marks := loose.track(s, found, usual, s.expectation(found, nil, points))
	found = s.peaks(m.match(s.positions(marks)))
	marks = loose.track(s, found, usual, s.expectation(found, marks, points))
	if usual = usualMatch(s.matches(marks)); len(marks) < 2 {
		return nil
	}
	expected := s.expectation(found, marks, points)
	return [][]mark{loose.track(s, found, usual, expected), strict.track(s, found, usual, expected)}
}
