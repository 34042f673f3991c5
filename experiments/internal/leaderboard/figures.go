package leaderboard

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"flowtopo/experiments/internal/sweepplot"
	"flowtopo/internal/figure"
	"flowtopo/runner"
)

const (
	mostCases, mostMethods  = 40, 16
	cellWidth, cellHeight   = 30, 14 // in points
	leastWidth, leastHeight = 200, 60
	// mostGain ends the colours, in dB: one method's collapse would otherwise bleach all other cells.
	mostGain = 20
)

func figures(rankings []ranking) []runner.Figure {
	names := make([]string, len(rankings))
	for i, r := range rankings {
		names[i] = r.results.Config + " " + r.name
	}
	planned := make([]runner.Figure, len(rankings))
	for i, suffix := range sweepplot.Suffixes(names) {
		planned[i] = rankings[i].heatMap("leaderboard" + suffix)
	}
	return planned
}

// heatMap has a row for each case, from the top, and a column for each method, from the best.
func (r ranking) heatMap(name string) runner.Figure {
	cases, omittedCases := sweepplot.Capped(r.cases, mostCases, "cases")
	standings, omittedMethods := sweepplot.Capped(r.standings, mostMethods, "methods")
	heat := figure.Heat{Label: r.unit, Max: 100}
	if r.gain {
		heat = figure.Heat{Label: r.unit, Min: -mostGain, Max: mostGain, Diverging: true}
	}
	winners := figure.Polygons{Outline: figure.Style{Width: 1}, Label: "best of its row"}
	title, caseLabel := r.labels()
	panel := figure.Panel{Y: figure.Axis{Label: caseLabel}}
	for _, s := range standings {
		panel.X.Names = append(panel.X.Names, sweepplot.MethodTitle(s.Method))
	}
	for _, entries := range slices.Backward(cases) {
		row, y := slices.Repeat([]float64{math.NaN()}, len(standings)), float64(len(heat.Values))
		for _, e := range entries {
			column := slices.IndexFunc(standings, func(s standing) bool { return s.Method == e.Method })
			if column < 0 {
				continue
			}
			row[column] = e.Score
			if x := float64(column); e.Rank == 1 {
				winners.Polygons = append(winners.Polygons, figure.Rectangle(x-0.46, y-0.43, x+0.46, y+0.43))
			}
		}
		heat.Values, panel.Y.Names = append(heat.Values, row), append(panel.Y.Names, entries[0].brief)
	}
	panel.Marks = []figure.Mark{heat, winners}
	caption := fmt.Sprintf("%s (%s) in the config %s: %s. Draws per case: %d. Methods are in the order of their mean rank.%s%s",
		r.title, r.unit, r.results.Config, r.rule, r.results.Repeats, omittedCases, omittedMethods)
	return r.source().Figure(name, caption, figure.Figure{
		Title: title, Panels: []figure.Panel{panel},
		PanelWidth:  max(leastWidth, cellWidth*float64(len(standings))),
		PanelHeight: max(leastHeight, cellHeight*float64(len(cases))),
	})
}

// labels puts an axis that is the same in every case in the title, and any other in the label of the cases.
func (r ranking) labels() (title, cases string) {
	title, cases = r.title+", config "+r.results.Config, "data set"
	for _, axis := range r.results.Axes {
		if len(axis.Values) == 1 {
			title += ", " + axis.Column + "=" + axis.Values[0]
		} else {
			cases += ", " + axis.Column
		}
	}
	return title, cases
}

// source speaks for all of the ranking's data sets. It is simulated if any is.
func (r ranking) source() sweepplot.Source {
	var all sweepplot.Source
	var credits []string
	for _, s := range r.sources {
		all.Simulated = all.Simulated || s.Simulated
		if s.Credit != "" && !slices.Contains(credits, s.Credit) {
			credits = append(credits, s.Credit)
		}
	}
	all.Credit = strings.Join(credits, "; ")
	return all
}
