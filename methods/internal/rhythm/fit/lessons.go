package main

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"flowtopo/internal/cyclescore"
	"flowtopo/methods/internal/rhythm"
)

func spansOf(cycles []rhythm.Cycle) (spans []cyclescore.Span) {
	for _, c := range cycles {
		spans = append(spans, cyclescore.Span{Start: c.Start, End: c.End})
	}
	return spans
}

// near reports whether a period is within some factor of the labels'.
func (e example) near(period, factor float64) bool {
	return e.cyclic() && e.period/factor < period && period < factor*e.period*float64(max(len(e.labels), 1))
}

// cycleLessons asks of some cycles, from the candidates that have the right rhythm, whether they are right.
func (e example) cycleLessons(ctx context.Context) (lessons []choice, err error) {
	const most, rightRhythm = 150, 0.55
	s := rhythm.NewSearch(e.channels, &rhythm.Weights{})
	s.KeepCycleFeatures = true
	proposals := slices.DeleteFunc(s.Propose(0, math.Inf(1)), func(p *rhythm.Proposal) bool { return !e.near(p.Period, 1.3) })
	candidates, err := s.Examine(ctx, proposals, true)
	for _, c := range candidates {
		f1, verdicts := e.judge(spansOf(c.Cycles), 1)
		for k, verdict := range verdicts {
			if right := float64(verdict); f1 > rightRhythm && verdict != cyclescore.Unjudged {
				lessons = append(lessons, choice{weight: 1, options: []option{{features: c.CycleFeatures[k], merit: right}},
					none: 1 - right})
			}
		}
	}
	rand.New(rand.NewPCG(1, 1)).Shuffle(len(lessons), func(j, k int) { lessons[j], lessons[k] = lessons[k], lessons[j] })
	return slices.Clone(lessons[:min(most, len(lessons))]), err
}

// survey returns the candidates from excerpts, without what would only take up memory.
func (e example) survey(ctx context.Context, weights *rhythm.Weights) ([]rhythm.Candidate, error) {
	s := rhythm.NewSearch(e.channels, weights)
	all, err := s.Examine(ctx, s.Propose(0, math.Inf(1)), false)
	for k, c := range all {
		all[k] = rhythm.Candidate{Proposal: c.Proposal, Period: c.Period, Cycles: c.Likely(), Share: c.Share, Features: c.Features}
	}
	return all, err
}

// exam is what one example teaches the network that ranks, and what it is tested by.
type exam struct {
	plain, hinted choice
	more          []choice
}

// exam reads whole the proposals that a first network finds promising, and those near the labels' period.
func (e example) exam(ctx context.Context, survey []rhythm.Candidate, weights *rhythm.Weights, seed int) (exam, error) {
	for k, c := range survey {
		survey[k].Score = weights.Rhythm.Apply(c.Features)
	}
	whole, promising := rhythm.Finalists(survey, rhythm.Prior{})
	var excerpts []rhythm.Candidate
	for _, c := range survey {
		switch {
		case c.Share == 1 || slices.Contains(promising, c.Proposal):
		case e.near(c.Proposal.Period, 1.2):
			promising = append(promising, c.Proposal)
		default:
			excerpts = append(excerpts, c)
		}
	}
	more, err := rhythm.NewSearch(e.channels, weights).Examine(ctx, promising, true)
	whole = append(whole, more...)

	d, all := dice{rand.New(rand.NewPCG(2, uint64(seed)))}, slices.Concat(whole, excerpts)
	off := d.size(0.8, 1.25)
	if e.recorded && !e.varied {
		off = math.Pow(1.2, d.sign())
	}
	return exam{e.choose(whole, 0), e.choose(all, e.period*off), append(e.otherHints(d, all, off), e.choose(survey, 0))}, err
}

// otherHints asks for the rhythms that the signal has besides the labelled one, and for some that it has not.
func (e example) otherHints(d dice, candidates []rhythm.Candidate, off float64) (lessons []choice) {
	n, other := len(e.channels[0]), example{channels: e.channels}
	if !e.cyclic() {
		return []choice{e.choose(candidates, d.size(4, float64(n)/4))}
	}
	if fastest := e.period / 16; e.kind == "waves" && e.tone == 0 && fastest > 4 {
		lessons = append(lessons, other.choose(candidates, d.size(4, fastest)))
	}
	if e.labels != nil && d.chance(0.15) {
		if other.labels, other.period = e.labels[0].Pairs(), 2*e.period; other.labels != nil && other.usable() {
			lessons = append(lessons, other.choose(candidates, other.period*off))
		}
	}
	if e.tone > 0 && 4*e.tone < float64(n) {
		other.labels, other.period = []cyclescore.Labels{slices.Repeat(cyclescore.Periods{e.tone}, n)}, e.tone
		lessons = append(lessons, other.choose(candidates, e.tone*off))
	}
	return lessons
}

// choose asks which candidate is right, given a hint at the period or 0.
func (e example) choose(candidates []rhythm.Candidate, hint float64) choice {
	const closeF1, leastF1 = 0.08, 0.5 // what costs a candidate most of its merit; below which none is right
	c, best := choice{weight: 1}, 0.0
	for _, candidate := range candidates {
		o := option{features: candidate.Features, prior: rhythm.Prior{Wanted: hint}.LogOdds(candidate.Period)}
		likely := candidate.Likely()
		if math.IsInf(o.prior, -1) || len(likely) == 0 {
			continue
		}
		if e.near(candidate.Period, 1.8) {
			o.f1, _ = e.judge(spansOf(likely), candidate.Share)
		}
		c.options, best = append(c.options, o), max(best, o.f1)
	}
	if !e.cyclic() {
		c.none = 1
		return c
	}
	for k, o := range c.options {
		c.options[k].merit = math.Exp((o.f1 - best) / closeF1)
	}
	if best < leastF1 || e.count > 0 && best < 0.8 {
		c.weight = 0
	}
	return c
}
