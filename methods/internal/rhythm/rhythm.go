// Package rhythm finds the cycles of a signal of any kind, in three stages.
//
//  1. Propose how fast the cycles may pass: steady periods, the strongest narrow band, and the caller's loop.
//  2. Refine each proposal alike. Read the signal at its pace, split that into bands, and in each band alternate between
//     a template and the marks where it matches.
//  3. Rank all the candidates on one scale, on which "no cycle" scores 0. One small network judges each cycle, and
//     another the whole. They see only ratios, so the answer depends on no channel's sign, offset or units.
//
// The command in ./fit fits the networks. Time and memory are linear in the length of the signal.
package rhythm

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
)

// FewestSamples is the least length that can show a cycle.
const FewestSamples = 16

// Source says what proposed a rhythm.
type Source int

// The sources.
const (
	Steady Source = iota
	Ridge
	Loop
)

func (s Source) String() string {
	return [...]string{"a steady period", "strongest narrow band", "circular coordinate of the dominant loop"}[s]
}

// Cycle is the time from one mark to the next, in samples, and the chance that it is one cycle of its rhythm.
type Cycle struct{ Start, End, Confidence float64 }

// Rhythm is the best candidate, and how it stands among the others.
type Rhythm struct {
	Candidate
	Found  bool    // whether the chance of no cycle is below MostNone
	Chance float64 // that its period is the right one
	Rival  float64 // the period of the best candidate that has another, or 0 if that is no cycle at all
	Others []Other
}

// Other is a rhythm that the signal has too.
type Other struct{ Period, Score float64 }

// LoopProposer returns the phase of each sample round a loop of about the outlined period, in turns, or nil if no loop
// dominates.
type LoopProposer func(context.Context, Outline) ([]float64, error)

// Find returns the rhythm of some standardised channels. The loop may be nil.
func Find(ctx context.Context, channels [][]float64, prior Prior, loop LoopProposer) (Rhythm, error) {
	s := NewSearch(channels, fitted)
	survey, err := s.Examine(ctx, s.Propose(prior.bounds()), false)
	if err != nil {
		return Rhythm{}, err
	}
	if loop != nil {
		phase, err := loop(ctx, rank(compare(survey, survey, prior), prior).Outline())
		if err != nil {
			return Rhythm{}, err
		}
		if survey, err = s.addLoop(ctx, survey, phase); err != nil {
			return Rhythm{}, err
		}
	}
	whole, promising := Finalists(survey, prior)
	more, err := s.Examine(ctx, promising, true)
	r := rank(compare(append(whole, more...), survey, prior), prior)
	r.Others = r.others(prior.sorted(survey))
	return r, err
}

func (s *Search) addLoop(ctx context.Context, survey []Candidate, phase []float64) ([]Candidate, error) {
	if phase == nil {
		return survey, nil
	}
	proposal := drifting(Loop, phase)
	if proposal == nil {
		return survey, nil
	}
	more, err := s.Examine(ctx, []*Proposal{proposal}, false)
	return append(survey, more...), err
}

// samePeriod is the log ratio within which two periods are those of one rhythm.
const samePeriod = 0.3

// MostNone is the chance of no cycle from which none is found.
const MostNone = 1.0 / 3

// rank takes the softmax of the scores for the chance of each candidate, as the fit does.
func rank(candidates []Candidate, prior Prior) Rhythm {
	candidates = prior.sorted(candidates)
	if len(candidates) == 0 {
		return Rhythm{}
	}
	r, scores := Rhythm{Candidate: candidates[0]}, []float64{0}
	for _, c := range candidates {
		scores = append(scores, prior.score(c))
	}
	total := floats.LogSumExp(scores)
	for k, c := range candidates {
		if math.Abs(math.Log(c.Period/r.Period)) < samePeriod {
			r.Chance += math.Exp(scores[k+1] - total)
		} else if r.Rival == 0 && scores[k+1] > 0 {
			r.Rival = c.Period
		}
	}
	r.Found = math.Exp(-total) < MostNone
	return r
}

// others lists the distinct rhythms among sorted candidates.
func (r Rhythm) others(candidates []Candidate) []Other {
	const most = 3
	listed := []Other{{r.Period, r.Score}}
next:
	for _, c := range candidates {
		if c.Score <= 0 || len(listed) > most || !r.Found {
			break
		}
		for _, other := range listed {
			if math.Abs(math.Log(c.Period/other.Period)) < samePeriod || c.onlyRepeats(other.Period) {
				continue next
			}
		}
		listed = append(listed, Other{c.Period, c.Score})
	}
	return listed[1:]
}
