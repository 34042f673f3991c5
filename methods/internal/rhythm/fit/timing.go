package main

import (
	"math"
	"sort"

	"flowtopo/internal/cyclescore"
)

// beat is when a simulated cycle happens.
type beat struct {
	at, length float64
	odd        bool // premature, and perhaps of another shape
	silent     bool // part of a rest
}

// schedule says how simulated cycles keep time.
type schedule struct {
	period, cycles float64
	jitter         float64 // of each interval, as a log ratio
	sway           float64 // of the period, over tens of cycles
	premature      float64 // the chance that a beat is
	rests          bool
}

func (d dice) beats(s schedule) (beats []beat, samples int) {
	count := int(s.cycles) + 3
	sway, breath, depth := d.wander(count, d.size(2, 15)), d.between(3, 6), s.jitter*d.between(0, 1.5)
	at, owed, resting, every := -s.period*d.between(1, 2), 0.0, s.rests && d.chance(0.5), 0
	if s.premature > 0 && d.chance(0.35) {
		every = max(1+d.IntN(4), 2)
	}
	always := d.between(-2, 0)
	early, made, bout, rest := d.between(0.55, 0.8), d.chance(0.6), d.size(6, 40), d.size(2, 15)
	left := d.size(1, 6)
	for k := range count {
		jitter := s.jitter * min(max(d.NormFloat64(), -2), 2.5)
		length := s.period * math.Exp(jitter+s.sway*sway[k]+depth*math.Sin(2*math.Pi*float64(k)/breath))
		b := beat{at: at, length: length + owed, odd: k > 0 && beats[k-1].length < 0, silent: resting}
		if owed = 0; b.odd {
			beats[k-1].length *= -1
		} else if k < count-1 && (every == 0 && d.chance(s.premature) || every > 0 && k%every == 0 && sway[count-1-k] > always) {
			b.length = -length * early * d.between(0.95, 1.05)
			if made {
				owed = length + b.length
			}
		}
		beats, at = append(beats, b), at+math.Abs(b.length)
		if left--; s.rests && left <= 0 {
			if resting, left = !resting, bout*d.between(0.6, 1.6); resting {
				left = rest * d.between(0.5, 1.5)
			}
		}
	}
	return beats, int(beats[count-1].at - s.period*d.Float64()/3)
}

// phases returns the phase of each sample in turns, whole at each beat.
func phases(beats []beat, samples int) []float64 {
	turns := make([]float64, samples)
	for i := range turns {
		k := sort.Search(len(beats), func(k int) bool { return beats[k].at > float64(i) }) - 1
		turns[i] = float64(k) + (float64(i)-beats[k].at)/beats[k].length
	}
	return turns
}

func eventsOf(beats []beat, samples int) (events cyclescore.Events) {
	for _, b := range beats {
		if !b.silent && 0 <= b.at && b.at < float64(samples) {
			events = append(events, b.at)
		}
	}
	return events
}

func periodsOf(beats []beat, turns []float64) cyclescore.Periods {
	periods := make(cyclescore.Periods, len(turns))
	for i, turn := range turns {
		if b := beats[int(turn)]; !b.silent {
			periods[i] = b.length
		}
	}
	return periods
}
