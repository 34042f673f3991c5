// Package period estimates how long a signal's cycle is, also where that drifts several-fold.
package period

import (
	"cmp"
	"math"
	"slices"

	"flowtopo/signal"
)

const (
	shortestFrame = 32
	longestFrame  = 1 << 16
	mostFrames    = 24 // per frame length, which makes the cost independent of the signal's length
	// leastScore is the mean evidence below which a signal has no cycle. Noise of any colour stays near 0.
	leastScore = 0.12
	// longerFrameShare lets longer frames win with a little less evidence: short ones can lock on a ringing
	// within the cycle.
	longerFrameShare = 0.8
	widestGap        = 1.7 // between the periods of frames, as a ratio
)

// Result describes a signal's cycle. Periods are in samples.
type Result struct {
	Found             bool
	Samples           float64 // the typical period
	Shortest, Longest float64 // the range over which it drifts
	Strength          float64 // how well a cycle repeats the one before it, from 0 to 1
	Steadiest         int     // a sample round which the cycles repeat best
}

// Drifts reports whether the period strays so far that no one value describes it.
func (r Result) Drifts() bool { return r.Longest > 1.25*r.Shortest }

// Estimate looks for repetition in frames of every length from the whole signal down, by halves, and keeps the
// length at which the evidence is best: long frames see through noise, short ones through drift.
func Estimate(x signal.Signal) Result {
	var levels [][]frame
	best := 0.0
	for length := min(x.Len(), longestFrame); length >= shortestFrame || levels == nil; length /= 2 {
		levels = append(levels, scan(x, length))
		best = max(best, score(levels[len(levels)-1]))
	}
	if best < leastScore {
		return Result{}
	}
	chosen := slices.IndexFunc(levels, func(frames []frame) bool { return score(frames) >= longerFrameShare*best })
	result := summarise(levels[chosen])
	// Frames of a few cycles tell where the signal is steady, and how far the period strays.
	if length := int(4 * result.Samples); length < x.Len() {
		result.refine(scan(x, max(length, min(shortestFrame, x.Len()))))
	}
	return result
}

// scan examines evenly spread frames of one length, which overlap by half or more unless there would be too many.
func scan(x signal.Signal, length int) []frame {
	spare := x.Len() - length
	count := min(mostFrames, 1+(3*spare+length-1)/max(length, 1))
	examiner := newExaminer(length)
	frames := make([]frame, count)
	for f := range frames {
		start := spare / 2
		if count > 1 {
			start = f * spare / (count - 1)
		}
		frames[f] = examiner.examine(x.Slice(start, start+length))
		frames[f].centre = start + length/2
	}
	return frames
}

// score is the frames' mean evidence. Weighting by amplitude lets pauses count for little.
func score(frames []frame) float64 {
	var sum, weight float64
	for _, f := range frames {
		sum += f.amplitude * f.evidence
		weight += f.amplitude
	}
	if !(weight > 0) {
		return 0
	}
	return sum / weight
}

// convincing returns the frames that carry a good share of the best one's evidence and of the usual amplitude.
func convincing(frames []frame) []frame {
	var amplitude, best float64
	for _, f := range frames {
		amplitude += f.amplitude / float64(len(frames))
	}
	loud := slices.DeleteFunc(slices.Clone(frames), func(f frame) bool { return f.amplitude < amplitude/3 })
	for _, f := range loud {
		best = max(best, f.evidence)
	}
	return slices.DeleteFunc(loud, func(f frame) bool { return f.evidence < best/2 || f.evidence == 0 })
}

func summarise(frames []frame) Result {
	frames = convincing(frames)
	if len(frames) == 0 {
		return Result{}
	}
	slices.SortStableFunc(frames, func(a, b frame) int { return cmp.Compare(a.period, b.period) })
	frames = frames[len(frames)/10 : len(frames)-len(frames)/10] // one odd beat is no drift
	middle := frames[len(frames)/2]
	// A drifting period passes through the values between its extremes. A frame past a gap has locked on a
	// multiple or a harmonic.
	first, last := len(frames)/2, len(frames)/2
	for first > 0 && frames[first].period < widestGap*frames[first-1].period {
		first--
	}
	for last < len(frames)-1 && frames[last+1].period < widestGap*frames[last].period {
		last++
	}
	return Result{
		Found: true, Samples: middle.period, Strength: middle.strength, Steadiest: middle.centre,
		Shortest: frames[first].period, Longest: frames[last].period,
	}
}

// refine takes the steadiest place from frames of a few cycles.
func (r *Result) refine(frames []frame) {
	best := 0.0
	for _, f := range convincing(frames) {
		if math.Abs(f.period-r.Samples) < r.Samples/4 && f.evidence > best {
			best, r.Steadiest = f.evidence, f.centre
		}
	}
}
