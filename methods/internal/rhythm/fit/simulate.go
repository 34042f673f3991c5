package main

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"flowtopo/internal/cyclescore"
)

// simulations are families of signals with known cycles, or with none.
var simulations = []struct {
	kind string
	make func(dice) example
}{
	{"spikes", spikes}, {"pulses", pulses}, {"waves", waves}, {"strides", strides}, {"repetitions", repetitions},
	{"voices", voices}, {"bursts", noiseBursts}, {"sweeps", sweeps}, {"breaths", breaths}, {"noise", noise}, {"steps", steps},
	{"waves", waves}, {"noise", noise}, {"noise", event},
}

// bump is a Gaussian, placed and sized in periods.
type bump struct{ at, width, height float64 }

func addBumps(values []float64, bumps []bump, at, period, size float64) {
	for _, b := range bumps {
		centre, width := at+b.at*period, max(b.width*period, 0.6)
		for i := max(int(centre-4*width), 0); i < min(int(centre+4*width)+2, len(values)); i++ {
			z := (float64(i) - centre) / width
			values[i] += size * b.height * math.Exp(-z*z/2)
		}
	}
}

// train adds up a shape at each beat. Its size sways, and its bumps vary by so much from beat to beat.
func (d dice) train(beats []beat, samples int, period, variation float64, usual, odd []bump) []float64 {
	values, sway, depth := make([]float64, samples), d.wander(len(beats), d.size(0.7, 5)), d.size(0.02, 0.25)
	for k, b := range beats {
		shape := usual
		if b.odd && odd != nil {
			shape = odd
		}
		varied := make([]bump, len(shape))
		for j, u := range shape {
			varied[j] = bump{u.at + variation*u.width*d.NormFloat64(), u.width, u.height * (1 + variation*d.NormFloat64())}
		}
		if !b.silent {
			addBumps(values, varied, b.at, period, math.Exp(depth*sway[k]))
		}
	}
	return values
}

func (d dice) heartSchedule(period float64) schedule {
	s := schedule{period: period, cycles: d.size(12, 110), jitter: d.size(0.004, 0.05), sway: d.size(0.005, 0.08)}
	if d.chance(0.2) {
		s.jitter = d.between(0.1, 0.27)
	}
	if d.chance(0.4) {
		s.premature = d.size(0.03, 0.35)
	}
	return s
}

// spikes are sharp events with slower waves round them, as in an electrocardiogram.
func spikes(d dice) example {
	s := d.heartSchedule(d.size(60, 400))
	beats, n := d.beats(s)
	e := example{labels: []cyclescore.Labels{eventsOf(beats, n)}}
	bare := d.chance(0.1)
	width, late, other := d.size(0.008, 0.035), d.between(0.22, 0.42), d.chance(0.75)
	for range 1 + d.IntN(2) {
		usual := []bump{
			{-d.between(0.15, 0.25), 0.03, d.between(0, 0.2)}, {-2 * width, width, -d.size(0.02, 0.3)}, {0, width, 1},
			{2.2 * width, width * d.between(1, 1.6), -d.size(0.05, 1.3)}, {late, d.between(0.04, 0.08), d.sign() * d.size(0.08, 0.7)},
		}
		if bare {
			usual = usual[2:3]
		}
		var odd []bump
		if height, wide := d.sign()*d.size(0.6, 2.2), d.between(0.025, 0.05); other {
			odd = []bump{{0, wide, height}, {2 * wide, wide, -height * d.between(0, 0.6)},
				{late, 0.08, -height * d.between(0.2, 0.5)}}
		}
		e.channels = append(e.channels, d.train(beats, n, s.period, d.size(0.01, 0.08), usual, odd))
	}
	return e
}

// pulses are smooth beats with an echo, as in blood pressure. A premature one is weaker.
func pulses(d dice) example {
	s := d.heartSchedule(d.size(25, 200))
	beats, n := d.beats(s)
	width := d.between(0.045, 0.13)
	usual := []bump{{0, width, 1}, {d.between(0.4, 0.52), width * d.between(0.9, 1.5), d.between(0.3, 0.75)}}
	if d.chance(0.75) { // a steep rise and a slow fall
		usual = []bump{
			usual[0], {1.5 * width, 1.3 * width, d.between(0.1, 0.7)},
			{d.between(0.28, 0.5), d.between(0.06, 0.14), d.size(0.05, 0.6)}, {0.45, 0.2, d.between(0, 0.3)},
		}
	}
	odd, size := slices.Clone(usual), d.between(0.3, 0.9)
	for j := range odd {
		odd[j].height *= size
	}
	return example{
		channels: [][]float64{d.train(beats, n, s.period, d.size(0.01, 0.08), usual, odd)},
		labels:   []cyclescore.Labels{eventsOf(beats, n)},
	}
}

// steps come in pairs that differ, and either they or the pairs are the cycle.
func steps(d dice) example {
	s := schedule{period: d.size(30, 200), cycles: d.size(12, 80), jitter: d.size(0.005, 0.03), sway: d.size(0.005, 0.05)}
	beats, n := d.beats(s)
	turns := phases(beats, n)
	halves := periodsOf(beats, turns)
	floats.Scale(0.5, halves)
	e := example{labels: append([]cyclescore.Labels{halves}, halves.Pairs()...)}
	for range 1 + d.IntN(3) {
		sizes, uneven := make([]float64, 4+d.IntN(16)), d.size(0.05, 1.5)
		for k := range sizes {
			sizes[k] = d.size(0.4, 1.5) / float64(1+k/2) * []float64{uneven, 1}[k%2]
		}
		e.channels = append(e.channels, d.harmonics(turns, s.period, sizes, d.size(0.1, 0.5)))
	}
	return e
}

// harmonics returns a random Fourier series in the phase, whose terms sway by so much over a few cycles.
func (d dice) harmonics(turns []float64, period float64, sizes []float64, variation float64) []float64 {
	values, width := make([]float64, len(turns)), period*d.size(0.5, 4)
	for k, size := range sizes {
		if float64(k+1) > period/2.2 {
			break
		}
		offset, sway, slip := d.Float64(), d.wander(len(turns), width), d.wander(len(turns), width)
		for i, turn := range turns {
			values[i] += size * (1 + variation*sway[i]) * math.Cos(2*math.Pi*(float64(k+1)*turn+offset)+variation*slip[i])
		}
	}
	return values
}

// spectrum returns the sizes of some harmonics. The fundamental may be weak.
func (d dice) spectrum() []float64 {
	sizes, slope := make([]float64, int(d.size(1, 12))), d.between(0.5, 2.5)
	for k := range sizes {
		sizes[k] = math.Pow(float64(k+1), -slope) * d.size(0.5, 1.5)
	}
	if len(sizes) > 1 && d.chance(0.35) {
		sizes[1] = 1
		sizes[0] = d.size(0.13, 0.8)
		for k := 2; k < len(sizes); k += 2 {
			sizes[k] *= sizes[0]
		}
	}
	return sizes
}

// waves are steady oscillations of any shape.
func waves(d dice) example {
	s := schedule{period: d.size(3.5, 300), cycles: d.size(2, 250), jitter: d.size(2e-4, 0.04), sway: d.size(2e-4, 0.1)}
	s.cycles, s.rests = min(max(s.cycles, 60/s.period), 20000/s.period), s.cycles > 25 && d.chance(0.25)
	variation, sizes, rest := d.size(0.002, 0.2), d.spectrum(), max(d.between(-1, 1), 0)
	if d.chance(0.25) { // as from a generator
		s.period, s.jitter, s.sway, variation = math.Round(2*s.period)/2, 0, 0, 0
	}
	beats, n := d.beats(s)
	turns := phases(beats, n)
	periods := periodsOf(beats, turns)
	e := example{labels: []cyclescore.Labels{periods}}
	for range 1 + d.IntN(3) {
		values, clip := d.harmonics(turns, s.period, sizes, variation), d.size(0.01, 20)
		for i, v := range values {
			if len(sizes) == 1 && s.period > 15 {
				values[i] = math.Tanh(clip * v)
				if clip < 0.1 { // a slow rise and a quick fall
					values[i] = min(math.Mod(turns[i], 1), (1-math.Mod(turns[i], 1))/clip/4)
				}
			}
			if periods[i] == 0 {
				values[i] = rest
			}
		}
		switch e.channels = append(e.channels, values); {
		case s.period > 12 && d.chance(0.2): // a figure of eight
			sizes = []float64{0, 1}
		case d.chance(0.5):
			sizes = d.spectrum()
		}
	}
	return e
}

// sweeps are oscillations whose frequency changes several-fold.
func sweeps(d dice) example {
	period, ratio, cycles, bend := d.size(10, 100), math.Pow(d.size(1.5, 10), d.sign()), d.size(6, 80), d.chance(0.3)
	n := int(period * cycles)
	turns, periods := make([]float64, n), make(cyclescore.Periods, n)
	for i := range turns {
		along := float64(i) / float64(n)
		if bend {
			along = math.Pow(math.Sin(math.Pi*along), 2)
		}
		periods[i] = period * (1 + ratio) / 2 / (1 + (ratio-1)*along)
		turns[i] = turns[max(i-1, 0)] + 1/periods[i]
	}
	e := example{labels: []cyclescore.Labels{periods}}
	for range 1 + d.IntN(2) {
		e.channels = append(e.channels, d.harmonics(turns, period/2, append([]float64{1}, d.spectrum()[1:]...),
			d.size(0.002, 0.1)))
	}
	return e
}

// movements draws each channel as a few random bumps at each beat, with tremor that comes and goes with them.
func (d dice) movements(s schedule, variation, narrowest float64) example {
	beats, n := d.beats(s)
	if d.chance(0.4) { // waiting before and after
		for k := range beats {
			beats[k].silent = beats[k].silent || k < 3 || k > len(beats)-3 && len(beats) > 10
		}
	}
	e := example{labels: []cyclescore.Labels{eventsOf(beats, n)}}
	busy := d.between(0.2, 0.45)
	for range []int{1, 2, 3, 3, 3}[d.IntN(5)] {
		var shape []bump
		for range 2 + d.IntN(5) {
			shape = append(shape, bump{d.between(-busy, busy), d.size(narrowest, 0.15), d.sign() * d.size(0.3, 1)})
		}
		values := unit(d.train(beats, n, s.period, variation, shape, nil))
		tremor := d.train(beats, n, s.period, 0.2, []bump{{d.between(-busy, busy), d.size(0.03, 0.2), d.size(0.05, 1)}}, nil)
		floats.Mul(tremor, d.ringing(n, s.period*d.size(0.04, 0.15), 1))
		floats.Add(values, tremor)
		e.channels = append(e.channels, values)
	}
	return e
}

func strides(d dice) example {
	s := schedule{period: d.size(25, 220), cycles: d.size(14, 80), jitter: d.size(0.01, 0.06), sway: d.size(0.01, 0.08),
		rests: d.chance(0.6)}
	return d.movements(s, d.size(0.05, 0.3), 0.012)
}

// repetitions are few, slow and uneven.
func repetitions(d dice) example {
	s := schedule{period: d.size(18, 90), cycles: d.size(5, 16), jitter: d.size(0.03, 0.16), sway: d.size(0.01, 0.1)}
	e := d.movements(s, d.size(0.08, 0.35), 0.03)
	for _, values := range e.channels { // the posture shifts too
		floats.AddScaled(values, d.size(0.1, 0.8), d.coloured(len(values)))
	}
	return e
}

// breaths are single slow humps of uneven length and depth, with the ripple of a faster rhythm.
func breaths(d dice) example {
	s := schedule{period: d.size(40, 500), cycles: d.size(10, 50), jitter: d.size(0.01, 0.18), sway: d.size(0.01, 0.15)}
	beats, n := d.beats(s)
	width := d.between(0.1, 0.2)
	values := unit(d.train(beats, n, s.period, d.size(0.03, 0.25),
		[]bump{{0, width, 1}, {width * d.between(0, 1.5), width, d.between(0, 0.7)}}, nil))
	fast := s.period / d.between(3, 8)
	ripple, _ := d.beats(schedule{period: fast, cycles: 2 * float64(n) / fast, jitter: d.size(0.005, 0.05), sway: 0.02})
	floats.AddScaled(values, d.size(0.02, 0.4), unit(d.harmonics(phases(ripple, n), fast,
		[]float64{1, d.between(0, 0.5), d.between(0, 0.2)}, 0.15)))
	return example{channels: [][]float64{values}, labels: []cyclescore.Labels{eventsOf(beats, n)}}
}

// voices are pulses through resonances that change, in stretches with hiss or silence between them.
func voices(d dice) example {
	s := schedule{period: d.size(35, 220), jitter: d.size(0.003, 0.02), sway: d.size(0.02, 0.2), rests: d.chance(0.85)}
	s.cycles = min(d.size(60, 300), 22000/s.period)
	beats, n := d.beats(s)
	turns := phases(beats, n)
	periods, values := periodsOf(beats, turns), make([]float64, n)
	slowly := func() []float64 { return d.wander(n, s.period*d.size(3, 8)) }
	loudness, hiss, nasal, open := slowly(), slowly(), slowly(), d.between(0.4, 0.8)
	for i, turn := range turns {
		if u := (turn - math.Floor(turn)) / open; periods[i] > 0 && u < 1 {
			values[i] = 2*u - 3*u*u // the slope of a glottal pulse (Klatt and Klatt 1990)
		}
	}
	source := slices.Clone(values)
	for _, harmonic := range []float64{d.size(2, 6), d.size(7, 14), d.size(15, 25)} {
		r, shift, quality := resonator{}, slowly(), d.size(3, 12)
		for i, v := range values {
			values[i] = r.step(v, s.period/harmonic*math.Exp(0.25*shift[i]), quality)
		}
	}
	unit(values)
	breath, dynamics := d.ringing(n, d.size(3, 12), 1), d.size(0.2, 0.9)
	for i := range values {
		mix := 1 / (1 + math.Exp(3-3*nasal[i]))
		values[i] = math.Exp(dynamics*loudness[i])*((1-mix)*values[i]+mix*source[i]) + 0.01*breath[i]
		if periods[i] == 0 {
			values[i] += min(0.1*math.Exp(1.5*hiss[i]), 1) * breath[i]
		}
	}
	return example{channels: [][]float64{values}, labels: []cyclescore.Labels{periods}}
}

// noiseBursts repeat only in their loudness, as a muscle's activity or a knocking machine does.
func noiseBursts(d dice) example {
	s := schedule{period: d.size(60, 600), jitter: d.size(0.002, 0.06), sway: d.size(0.002, 0.05)}
	s.cycles = min(d.size(10, 100), 22000/s.period)
	beats, n := d.beats(s)
	shape := []bump{{0, d.size(0.02, 0.15), 1}}
	if d.chance(0.4) {
		shape = append(shape, bump{d.between(0.28, 0.42), d.size(0.02, 0.08), d.between(0.2, 0.7)})
	}
	values := d.train(beats, n, s.period, 0.1, shape, nil)
	floats.AddConst(d.size(0.02, 0.3), values)
	floats.Mul(values, d.ringing(n, d.size(2.5, s.period/15), d.size(0.7, 5)))
	return example{channels: [][]float64{values}, labels: []cyclescore.Labels{eventsOf(beats, n)}}
}
