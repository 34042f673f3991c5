package leaderboard

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/stat"

	"flowtopo/experiments/internal/summary"
	"flowtopo/experiments/internal/sweepplot"
	"flowtopo/runner"
)

// tie is the difference between scores that counts as none, so that rounding errors decide nothing.
const tie = 1e-6

// competitor is one method under one measure in one config.
type competitor struct {
	Config  string `col:"config,key"`
	Measure string `col:"measure,key"`
	Method  string `col:"method,key"`
}

// entry is a competitor's result in one case.
type entry struct {
	competitor
	Case   string  `col:"case,key"`
	Draws  int     `col:"draws"`
	Score  float64 `col:"score"`
	Least  float64 `col:"least"`
	Rank   int     `col:"rank"`
	Behind float64 `col:"behind"` // the winner's score less this one
	Origin string  `col:"origin"`

	brief  string // the case without the names of the axes
	winner string
}

// standing is a competitor's result over all cases.
type standing struct {
	competitor
	Cases    int     `col:"cases"`
	Wins     int     `col:"wins"`
	MeanRank float64 `col:"mean_rank"`
	Mean     float64 `col:"mean"`
	Worst    float64 `col:"worst"`
	Origin   string  `col:"origin"`

	entries []entry
}

// loss is the case in which a competitor is furthest behind.
type loss struct {
	competitor
	Case   string  `col:"case"`
	Score  float64 `col:"score"`
	Winner string  `col:"winner"`
	Behind float64 `col:"behind"`
	Harms  float64 `col:"harms"` // NaN unless the measure is a gain
	Origin string  `col:"origin"`
}

type ranking struct {
	measure
	results   runner.Results
	sources   []sweepplot.Source
	cases     [][]entry
	standings []standing // the best first
}

func newRanking(results runner.Results, m measure) (ranking, error) {
	r := ranking{measure: m, results: results}
	jobs, err := m.read(results)
	if err != nil {
		return r, err
	}
	for _, ofDataset := range summary.GroupBy(jobs, func(j summary.Job[float64]) string { return j.Dataset }) {
		source, before := sweepplot.SourceOf(results, ofDataset[0].Dataset), len(r.cases)
		point := func(j summary.Job[float64]) string { return fmt.Sprintf("%q", j.Point) }
		for _, ofCase := range summary.GroupBy(ofDataset, point) {
			if entries := r.score(ofCase, source); len(entries) > 0 {
				r.cases = append(r.cases, entries)
			}
		}
		if len(r.cases) > before {
			r.sources = append(r.sources, source)
		}
	}
	for _, entries := range summary.GroupBy(slices.Concat(r.cases...), func(e entry) string { return e.Method }) {
		r.standings = append(r.standings, standingOf(entries))
	}
	// A method that failed on the hard cases must not lead by the easy ones.
	slices.SortStableFunc(r.standings, func(a, b standing) int {
		return cmp.Or(b.Cases-a.Cases, cmp.Compare(a.MeanRank, b.MeanRank))
	})
	return r, nil
}

// score ranks the methods that have a score in one case.
func (r ranking) score(jobs []summary.Job[float64], source sweepplot.Source) []entry {
	name, brief, origin := jobs[0].Dataset, jobs[0].Dataset, "recorded"
	for i, value := range jobs[0].Point {
		if axis := r.results.Axes[i]; value != "" && len(axis.Values) != 1 {
			name, brief = name+", "+axis.Column+"="+value, brief+", "+value
		}
	}
	if source.Simulated {
		origin = "simulated"
	}
	var entries []entry
	for _, draws := range summary.GroupBy(jobs, func(j summary.Job[float64]) string { return j.Method }) {
		if parts := r.reduce(draws); len(parts) > 0 {
			entries = append(entries, entry{
				competitor: competitor{r.results.Config, r.name, draws[0].Method}, Case: name, brief: brief, Origin: origin,
				Draws: len(draws), Score: stat.Mean(parts, nil), Least: slices.Min(parts), Rank: 1,
			})
		}
	}
	for i := range entries {
		e := &entries[i]
		for _, rival := range entries {
			if lead := rival.Score - e.Score; lead > tie {
				e.Rank++
				if lead > e.Behind+tie {
					e.Behind, e.winner = lead, rival.Method
				}
			}
		}
	}
	return entries
}

// reduce returns a value for each channel that has one. A channel without noise has no finite gain.
func (r ranking) reduce(draws []summary.Job[float64]) []float64 {
	var parts []float64
	for part := range draws[0].Rows {
		var values []float64
		for _, draw := range draws {
			if v := draw.Rows[part]; !math.IsNaN(v) && !math.IsInf(v, 0) {
				values = append(values, v)
			}
		}
		if len(values) > 0 {
			parts = append(parts, r.overDraws(values))
		}
	}
	return parts
}

func standingOf(entries []entry) standing {
	scores := summary.Column(entries, func(e entry) float64 { return e.Score })
	s := standing{
		competitor: entries[0].competitor, Cases: len(entries), Origin: entries[0].Origin, entries: entries,
		MeanRank: stat.Mean(summary.Column(entries, func(e entry) float64 { return float64(e.Rank) }), nil),
		Mean:     stat.Mean(scores, nil), Worst: slices.Min(scores),
	}
	for _, e := range entries {
		if e.Rank == 1 {
			s.Wins++
		}
		if e.Origin != entries[0].Origin {
			s.Origin = "simulated and recorded"
		}
	}
	return s
}

// losses leaves out a method that wins every case and does no harm.
func (r ranking) losses() []loss {
	var losses []loss
	for _, s := range r.standings {
		worst := slices.MaxFunc(s.entries, func(a, b entry) int { return cmp.Compare(a.Behind, b.Behind) })
		l := loss{s.competitor, worst.Case, worst.Score, worst.winner, worst.Behind, math.NaN(), worst.Origin}
		if r.gain {
			l.Harms = float64(len(slices.DeleteFunc(slices.Clone(s.entries), func(e entry) bool { return e.Least > -tie })))
		}
		if l.Behind > 0 || l.Harms > 0 {
			losses = append(losses, l)
		}
	}
	return losses
}
