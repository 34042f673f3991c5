package phase

import (
	"cmp"
	"fmt"
	"slices"

	"gonum.org/v1/gonum/stat"

	"flowtopo/methods"
	"flowtopo/methods/internal/rhythm"
	"flowtopo/signal"
)

// The answer is in doubt if another rhythm or none has a fair chance, or if many of its cycles are likely to be wrong.
const sureChance, sureConfidence = 0.8, 0.75

// summary is what the notes say of a part.
type summary struct {
	notes         methods.Notes
	lengths       []float64 // of its cycles, in samples
	confidence    []float64 // of its cycles
	chance, rival float64   // of its rhythm
	others        []rhythm.Other
	outliers      int
	firstWild     *int
	followed      int // samples
	share         float64
	harmonics     int
}

func (p *part) summary() summary {
	s := summary{notes: p.notes, outliers: p.outliers, firstWild: p.firstWild}
	if p.model == nil {
		return s
	}
	s.share, s.harmonics = p.model.Share(), p.model.Harmonics()
	s.chance, s.rival, s.others = p.rhythm.Chance, p.rhythm.Rival, p.rhythm.Others
	for _, confidence := range p.confidence[p.from-p.low : p.to-p.low] {
		if confidence > 0 {
			s.followed++
		}
	}
	for _, c := range p.rhythm.Likely() {
		s.lengths, s.confidence = append(s.lengths, c.End-c.Start), append(s.confidence, c.Confidence)
	}
	return s
}

// describe joins the summaries of all parts.
func describe(parts []summary, whole rhythm.Outline, x signal.Signal) methods.Notes {
	notes, outliers := describeCycle(parts, whole, x), 0
	for _, s := range parts {
		outliers += s.outliers
	}
	if outliers > 0 {
		notes.Chose("outliers", "%d of the %d samples, replaced; set keep_outliers=true if they are signal", outliers, x.Len())
	}
	if i := slices.IndexFunc(parts, func(s summary) bool { return s.firstWild != nil }); i >= 0 {
		notes.Chose("wild values", "the first is in sample %d", *parts[i].firstWild)
		notes.Warn("some values lie far apart from all others, like a code for missing ones: straight lines bridge them")
	}
	return notes
}

// describeCycle takes the choices of a part that the cycle explains typically well, and adds what holds for all.
func describeCycle(parts []summary, whole rhythm.Outline, x signal.Signal) methods.Notes {
	cyclic := slices.DeleteFunc(slices.Clone(parts), func(s summary) bool { return s.notes.NoLoop != "" })
	if len(cyclic) == 0 {
		return methods.Notes{Choices: []methods.Choice{{Name: "period", Value: "none found"}}, NoLoop: parts[0].notes.NoLoop}
	}
	slices.SortStableFunc(cyclic, func(a, b summary) int { return cmp.Compare(a.share, b.share) })
	typical := cyclic[len(cyclic)/2]
	var lengths, confidence []float64
	followed := 0
	for _, s := range cyclic {
		lengths, confidence, followed = append(lengths, s.lengths...), append(confidence, s.confidence...), followed+s.followed
	}
	slices.Sort(lengths)

	var notes methods.Notes
	period := duration(lengths[len(lengths)/2], x.Rate)
	if short, long := lengths[len(lengths)/20], lengths[len(lengths)-1-len(lengths)/20]; long > 1.25*short {
		period += fmt.Sprintf(", varying between %.0f and %.0f", short, long)
	}
	notes.Chose("period", "%s", period)
	others := typical.others
	if whole.Found {
		others = whole.Others
	}
	for _, other := range others {
		notes.Chose("other rhythm", "%s, score %.1f; set period=%s to follow it", duration(other.Period, x.Rate), other.Score,
			rounded(other.Period))
	}
	if len(parts) > 1 {
		notes.Chose("parts", "%d, fitted one by one; the choices below are those of a typical one", len(parts))
	}
	notes.Choices = append(notes.Choices, typical.notes.Choices...)
	notes.Chose("mean cycle", "up to harmonic %d; it explains %.0f%% of the variance", typical.harmonics, 100*typical.share)
	if lost := x.Len() - followed; lost > 0 {
		notes.Chose("off the cycle", "%d of the %d samples, which have no phase and no return", lost, x.Len())
	}
	switch mean := stat.Mean(confidence, nil); {
	case typical.chance < sureChance && typical.rival > 0:
		notes.Warn("the rhythm is in doubt: one of %s may be the cycle; set period= to choose", duration(typical.rival, x.Rate))
	case typical.chance < sureChance:
		notes.Warn("the rhythm is in doubt: noise could repeat as well")
	case mean < sureConfidence:
		notes.Warn("the cycles are unclear: about %.0f%% of them are likely to be wrong", 100*(1-mean))
	}
	return notes
}

func duration(samples, rate float64) string {
	if rate > 0 {
		return fmt.Sprintf("%s samples (%.4g s)", rounded(samples), samples/rate)
	}
	return rounded(samples) + " samples"
}

// rounded keeps a decimal only where it matters.
func rounded(samples float64) string {
	if samples < 10 {
		return fmt.Sprintf("%.1f", samples)
	}
	return fmt.Sprintf("%.0f", samples)
}
