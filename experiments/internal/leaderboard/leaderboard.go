// Package leaderboard ranks the methods that the configs of a result folder compare, and shows where each loses.
package leaderboard

import (
	"fmt"
	"slices"

	"flowtopo/experiments/internal/claims"
	"flowtopo/experiments/internal/summary"
	"flowtopo/runner"
	"flowtopo/runner/table"
)

// Conclude makes a ranking for each config and measure. It leaves out a config that has only one method, or that
// sweeps a method's parameter: picking the best setting by the truth would be unfair. A folder with the
// paper's configs gets no leaderboard, so that the reproduction stays apart.
func Conclude(all []runner.Results) (runner.Conclusion, error) {
	if slices.ContainsFunc(all, claims.NamesAReproduction) {
		return runner.Conclusion{}, nil
	}
	var rankings []ranking
	for _, m := range measures {
		for _, results := range all {
			if results.Experiment != m.experiment || !isContest(results) {
				continue
			}
			r, err := newRanking(results, m)
			if err != nil {
				return runner.Conclusion{}, fmt.Errorf("%s: %w", results.Config, err)
			}
			if len(r.cases) > 0 {
				rankings = append(rankings, r)
			}
		}
	}
	if len(rankings) == 0 {
		return runner.Conclusion{}, nil
	}
	return runner.Conclusion{Title: "Which method wins, and where?", Tables: tables(rankings), Figures: figures(rankings)}, nil
}

func isContest(results runner.Results) bool {
	return len(results.Methods) > 1 && !slices.ContainsFunc(results.Axes, summary.SweepsMethod)
}

func tables(rankings []ranking) []table.Table {
	var standings []standing
	var losses []loss
	var entries []entry
	for _, r := range rankings {
		standings, losses = append(standings, r.standings...), append(losses, r.losses()...)
		entries = append(entries, slices.Concat(r.cases...)...)
	}
	board := table.Of("leaderboard",
		"Each config's methods, by mean rank over its cases. A case is one data set at one point of the sweep. "+
			"Wins counts ties. Mean and worst are of the cases' scores; the figures say what each measure is.", standings)
	lost := table.Of("losses",
		"Where each method loses: the case in which it is furthest behind the winner. "+
			"Harms counts the cases in which a filter leaves some channel worse than no filter does.", losses)
	board.Summary, lost.Summary = true, true
	return []table.Table{board, lost, table.Of("cases",
		"Every method's score in every case. Least is that of its worst channel.", entries)}
}
