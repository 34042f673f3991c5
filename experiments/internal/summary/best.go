package summary

import (
	"cmp"
	"crypto/sha256"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"

	"flowtopo/experiments/internal/trial"
	"flowtopo/runner"
	"flowtopo/runner/table"
)

// BestTable is the name of the table of each method's best setting.
const BestTable = "best"

// bestColumns follow those of the method and the axes.
var bestColumns = []string{
	"measure", "rank", "score", "score" + LowEnding, "score" + HighEnding, "score_when_chosen", "settings",
	"split", "chosen_on", "scored_on", "note", trial.OriginColumn,
}

// Measure is the column by which settings are compared.
type Measure struct {
	Column string
	Lower  bool // less is better
}

// best chooses each method's setting on one half of the data and scores it on the other, since the score that won a
// search is biased upwards (Cawley and Talbot, 2010). The axes of the data and the options are conditions, and each
// condition has its own choice.
func (s scores) best(m Measure) table.Table {
	better := "more"
	if m.Lower {
		better = "less"
	}
	t := table.Table{
		Name: BestTable, Summary: slices.ContainsFunc(s.results.Axes, SweepsMethod), Keys: 1 + len(s.results.Axes),
		Columns: slices.Concat([]string{"method"}, axisColumns(s.results), bestColumns),
		Caption: fmt.Sprintf("Each method's best setting by %s, of which %s is better. It is chosen on half of the "+
			"recordings, or of the draws if there is one data set. Its score is the mean on the other half, with a 95%% "+
			"interval; the score when chosen flatters it.", m.Column, better),
	}
	conditions := GroupBy(s.settings, func(one *setting) string {
		condition := Texts(one.point)
		for a, axis := range s.results.Axes {
			if SweepsMethod(axis) {
				condition[a] = ""
			}
		}
		return joined(condition...)
	})
	t.Stream = func(yield func([]table.Cell) bool) {
		for _, rivals := range conditions {
			for _, row := range s.ranking(rivals, m) {
				if !yield(row) {
					return
				}
			}
		}
	}
	return t
}

// split divides recordings or draws into two halves.
type split struct {
	kind               string
	unit               func(score) int32
	chooses            map[int32]bool
	chosenOn, scoredOn string
}

func (s scores) split(rivals []*setting) split {
	units := func(unit func(score) int32) []int32 {
		found := map[int32]bool{}
		for _, rival := range rivals {
			for _, job := range rival.jobs {
				if job.isDefined() {
					found[unit(job)] = true
				}
			}
		}
		return slices.Sorted(maps.Keys(found))
	}
	sp, all, name := split{kind: "recordings", unit: byRecording}, units(byRecording), s.nameRecordings
	// Files in the order of their names often come in groups, such as patients and then controls.
	luck := func(i int32) string { return fmt.Sprintf("%x", sha256.Sum256([]byte(s.recordings[i]))) }
	slices.SortFunc(all, func(a, b int32) int { return strings.Compare(luck(a), luck(b)) })
	if len(all) < 2 {
		sp, all, name = split{kind: "draws", unit: byDraw}, units(byDraw), nameDraws
	}
	if len(all) < 2 {
		sp.kind = "none"
	}
	half := (len(all) + 1) / 2
	sp.chooses, sp.chosenOn, sp.scoredOn = map[int32]bool{}, name(all[:half]), name(all[half:])
	for _, unit := range all[:half] {
		sp.chooses[unit] = true
	}
	return sp
}

func (s scores) nameRecordings(units []int32) string {
	names := make([]string, len(units))
	for i, unit := range slices.Sorted(slices.Values(units)) {
		names[i] = s.recordings[unit]
	}
	return strings.Join(names, "; ")
}

func nameDraws(units []int32) string {
	switch len(units) {
	case 0:
		return ""
	case 1:
		return fmt.Sprintf("repeat %d", units[0])
	}
	return fmt.Sprintf("repeats %d to %d", units[0], units[len(units)-1])
}

// standing is how a setting did on one half.
type standing struct {
	Estimate
	jobs int
}

func (sp split) standing(one *setting, choosing bool) standing {
	jobs := Filtered(one.jobs, func(job score) bool { return sp.chooses[sp.unit(job)] == choosing })
	means, count := meansBy(jobs, sp.unit)
	return standing{Mean(means), count}
}

// compare is negative if a is the better. What fails on the hard recordings must not win on the easy ones.
func (m Measure) compare(a, b standing) int {
	if m.Lower {
		return cmp.Or(b.jobs-a.jobs, cmp.Compare(a.Mean, b.Mean))
	}
	return cmp.Or(b.jobs-a.jobs, cmp.Compare(b.Mean, a.Mean))
}

// winner is a method's best setting.
type winner struct {
	*setting
	among          []*setting
	chosen, scored standing
	passedOver     int // settings that lack some score which this one has
}

// ranking returns a row for each method under one condition, the best first.
func (s scores) ranking(rivals []*setting, m Measure) (rows [][]table.Cell) {
	sp := s.split(rivals)
	var winners []winner
	for _, own := range GroupBy(rivals, func(one *setting) string { return one.method }) {
		w, standings := winner{among: own}, make([]standing, len(own))
		for i, one := range own {
			if standings[i] = sp.standing(one, true); i == 0 || m.compare(standings[i], w.chosen) < 0 {
				w.setting, w.chosen = one, standings[i]
			}
		}
		w.passedOver = len(slices.DeleteFunc(standings, func(other standing) bool { return other.jobs == w.chosen.jobs }))
		w.scored = sp.standing(w.setting, false)
		winners = append(winners, w)
	}
	slices.SortStableFunc(winners, func(a, b winner) int { return m.compare(a.scored, b.scored) })
	for _, w := range winners {
		point, rank := slices.Clone(w.point), math.NaN()
		for a, axis := range s.results.Axes {
			if SweepsMethod(axis) && w.chosen.jobs == 0 {
				point[a] = table.Cell{}
			}
		}
		if w.chosen.jobs == 0 { // nothing was chosen, so nothing is scored
			w.scored = standing{Estimate: Mean(nil)}
		} else if w.scored.jobs > 0 {
			rank = float64(1 + slices.IndexFunc(winners, func(other winner) bool { return m.compare(other.scored, w.scored) == 0 }))
		}
		rows = append(rows, slices.Concat([]table.Cell{table.Text(w.method)}, point, []table.Cell{table.Text(m.Column)},
			numbers(rank, w.scored.Mean, w.scored.Low, w.scored.High, w.chosen.Mean, float64(len(w.among))),
			[]table.Cell{
				table.Text(sp.kind), table.Text(sp.chosenOn), table.Text(sp.scoredOn),
				table.Text(s.note(w, winners[0], sp, m)), table.Text(w.origin),
			}))
	}
	return rows
}

func (s scores) note(w, first winner, sp split, m Measure) string {
	if w.chosen.jobs == 0 {
		return "no setting has a value of " + m.Column + " to choose by"
	}
	var notes []string
	if sp.kind == "none" {
		notes = append(notes, "nothing is left to score on: add repeats or recordings")
	} else if w.scored.jobs < first.scored.jobs {
		notes = append(notes, fmt.Sprintf("scored on only %d of %d jobs", w.scored.jobs, first.scored.jobs))
	}
	if w.passedOver > 0 {
		notes = append(notes, fmt.Sprintf("%d settings with missing results were passed over", w.passedOver))
	}
	for a, axis := range s.results.Axes {
		if isAtEnd(w, a) {
			notes = append(notes, axis.Column+" is at an end of its range")
		}
	}
	return strings.Join(notes, "; ")
}

// isAtEnd reports whether the best of three or more numbers is the least or the greatest, so a better may lie beyond.
func isAtEnd(w winner, axis int) bool {
	values := Column(w.among, func(s *setting) float64 { return s.point[axis].Float() })
	values = slices.Compact(slices.Sorted(slices.Values(values)))
	own := w.point[axis].Float()
	return len(values) > 2 && !math.IsNaN(values[0]) && (own == values[0] || own == values[len(values)-1])
}

// Conclude joins the best settings of all configs that sweep a method's parameter.
func Conclude(all []runner.Results) (runner.Conclusion, error) {
	joint := table.Table{
		Name: BestTable, Caption: "The best settings of every config.", Columns: []string{"config", "method"},
	}
	var parts []table.Table
	var configs []string
	for _, results := range all {
		if t, ok := table.Find(results.Tables, BestTable); ok && t.Summary {
			parts, configs = append(parts, t), append(configs, results.Config)
			for _, column := range t.Columns[:t.Keys] {
				if !slices.Contains(joint.Columns, column) {
					joint.Columns = append(joint.Columns, column)
				}
			}
		}
	}
	if parts == nil {
		return runner.Conclusion{}, nil
	}
	joint.Keys, joint.Columns = len(joint.Columns), append(joint.Columns, bestColumns...)
	for i, t := range parts {
		for row := range t.All() {
			keys := make([]table.Cell, joint.Keys)
			keys[0] = table.Text(configs[i])
			for c, column := range t.Columns[:t.Keys] {
				keys[slices.Index(joint.Columns, column)] = row[c]
			}
			joint.Rows = append(joint.Rows, append(keys, row[t.Keys:]...))
		}
	}
	return runner.Conclusion{Tables: []table.Table{joint}}, nil
}
