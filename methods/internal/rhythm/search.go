package rhythm

import (
	"cmp"
	"context"
	"math"
	"slices"

	"flowtopo/methods/internal/parallel"
)

// Search proposes rhythms for some standardised channels, and turns them into scored candidates.
type Search struct {
	KeepCycleFeatures bool // for the fit. They would be most of a candidate's memory.

	channels []pyramid
	samples  int
	weights  *Weights
}

// NewSearch prepares to search at least one channel.
func NewSearch(channels [][]float64, weights *Weights) *Search {
	s := &Search{samples: len(channels[0]), weights: weights}
	for _, values := range Principal(channels) {
		s.channels = append(s.channels, newPyramid(values))
	}
	return s
}

// Propose returns steady periods a third of an octave apart, and the strongest narrow band, within a range of periods.
func (s *Search) Propose(shortest, longest float64) []*Proposal {
	const (
		first, perOctave = 1.1 * shortestPeriod, 3
		mostForRidge     = 1 << 19 // samples: it takes much memory, and no period drifts so far within an excerpt
	)
	var all []*Proposal
	shortest, longest = max(shortest, shortestPeriod), min(longest, float64(s.samples)/fewestTurns)
	for period := first; period <= longest; period *= math.Pow(2, 1.0/perOctave) {
		if period >= shortest {
			all = append(all, steady(s.samples, period))
		}
	}
	if longest = min(longest, float64(s.samples)/2); shortest <= longest && s.samples <= mostForRidge {
		if p := drifting(Ridge, ridge(s.channels, shortest, longest)); p != nil {
			all = append(all, p)
		}
	}
	return all
}

// Examine returns the candidates of some proposals, from the whole signal or from excerpts of it.
func (s *Search) Examine(ctx context.Context, proposals []*Proposal, whole bool) ([]Candidate, error) {
	found := make([][]Candidate, len(proposals))
	err := parallel.For(ctx, len(proposals), 1, func(k, _ int) {
		w := workspaces.Get().(*workspace)
		defer workspaces.Put(w)
		defer w.restore(*w)
		found[k] = newReading(w, s.channels, proposals[k].clock(whole)).candidates(s)
	})
	return slices.Concat(found...), err
}

// Finalists parts the candidates of a survey into those that were read whole, and the few proposals whose excerpts
// promise enough to be read whole too.
func Finalists(survey []Candidate, prior Prior) (whole []Candidate, promising []*Proposal) {
	const most, within = 4, 8 // proposals; log odds
	survey = prior.sorted(survey)
	for _, c := range survey {
		switch {
		case c.Share == 1:
			whole = append(whole, c)
		case len(promising) < most && prior.score(c) > max(prior.score(survey[0]), 0)-within &&
			!slices.Contains(promising, c.Proposal):
			promising = append(promising, c.Proposal)
		}
	}
	return whole, promising
}

// Prior is what is known of the period before the search, in samples. Zero is nothing.
type Prior struct {
	Wanted float64 // by the user, to within about a third
	Usual  float64 // in the rest of the recording, from which it may have drifted
}

// unlikely is the log of a prior too small to search.
const unlikely = -7

// LogOdds returns what the prior adds to the score of a candidate with some period.
func (p Prior) LogOdds(period float64) float64 {
	odds := 0.0
	switch {
	case p.Wanted > 0:
		odds = -math.Pow(math.Log(period/p.Wanted)/0.25, 4)
	case p.Usual > 0:
		odds = -3 * math.Pow(math.Log2(period/p.Usual), 2)
	}
	if odds < unlikely {
		return math.Inf(-1)
	}
	return odds
}

// bounds returns the range of periods that the prior allows.
func (p Prior) bounds() (shortest, longest float64) {
	switch {
	case p.Wanted > 0:
		return p.Wanted / 1.7, p.Wanted * 1.5
	case p.Usual > 0:
		return p.Usual / 2.9, p.Usual * 2.9
	}
	return 0, math.Inf(1)
}

func (p Prior) score(c Candidate) float64 {
	if p.Wanted > 0 { // where short and long cycles alternate, the user may mean either
		return c.Score + max(p.LogOdds(c.Period), p.LogOdds(c.longer)-1)
	}
	return c.Score + p.LogOdds(c.Period)
}

// sorted returns the candidates that have a likely cycle, the best first.
func (p Prior) sorted(candidates []Candidate) []Candidate {
	var order []int // a candidate is too large to move about
	scores := make([]float64, len(candidates))
	for k, c := range candidates {
		if scores[k] = p.score(c); scores[k] > math.Inf(-1) && slices.ContainsFunc(c.Cycles, Cycle.isLikely) {
			order = append(order, k)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(scores[b], scores[a]) })
	sorted := make([]Candidate, len(order))
	for place, k := range order {
		sorted[place] = candidates[k]
	}
	return sorted
}
