package leaderboard

import (
	"gonum.org/v1/gonum/stat"

	"flowtopo/experiments/internal/cycles"
	"flowtopo/experiments/internal/denoising"
	"flowtopo/experiments/internal/filtrations"
	"flowtopo/experiments/internal/recurrence"
	"flowtopo/experiments/internal/summary"
	"flowtopo/internal/median"
	"flowtopo/runner"
)

// measure is a score of which more is better.
type measure struct {
	name, experiment string
	title, unit      string
	rule             string // how a case's score comes about
	// read gives each job's values: one per channel or scale.
	read      func(runner.Results) ([]summary.Job[float64], error)
	overDraws func([]float64) float64
	gain      bool // below zero is worse than doing nothing; otherwise the score is a percentage
}

var measures = []measure{
	{
		name: "gain_db", experiment: "denoising", title: "Gain over no filter", unit: "dB", gain: true,
		rule: "each channel's median over the draws, averaged over the channels", overDraws: median.Of,
		read: column(denoising.ErrorsTable, func(e denoising.Error) float64 { return e.GainDB }),
	},
	{
		name: "right", experiment: "recurrence", title: "Return times within 15% or 2 samples", unit: "% of samples",
		rule: "the median over the draws", overDraws: median.Of,
		read: column(recurrence.ScoresTable, func(s recurrence.Score) float64 { return s.Right }),
	},
	{
		name: "within_one", experiment: "recurrence", title: "Return times within one sample", unit: "% of samples",
		rule: "the median over the draws", overDraws: median.Of,
		read: column(recurrence.ScoresTable, func(s recurrence.Score) float64 { return s.WithinOne }),
	},
	{
		name: "f1", experiment: "cycles", title: "F1 of the cycles", unit: "%",
		rule: "the median over the draws", overDraws: median.Of,
		read: column(cycles.ScoresTable, func(s cycles.Score) float64 { return 100 * s.F1 }),
	},
	{
		name: "found", experiment: "filtrations", title: "The one loop is found", unit: "% of draws",
		rule: "the share of draws in which some range of scales shows just the true loop", overDraws: percentage,
		read: column(filtrations.LoopsTable, func(l filtrations.Loop) float64 { return summary.Indicator(l.Found) }),
	},
	{
		name: "wide", experiment: "filtrations", title: "The one loop is found over a wide range", unit: "% of draws",
		rule: "the share of draws in which the range that shows just the true loop spans a factor of 1.5", overDraws: percentage,
		read: column(filtrations.LoopsTable, func(l filtrations.Loop) float64 { return summary.Indicator(l.Wide) }),
	},
}

func column[Row any](name string, value func(Row) float64) func(runner.Results) ([]summary.Job[float64], error) {
	return func(results runner.Results) ([]summary.Job[float64], error) {
		jobs, err := summary.Jobs[Row](results, name)
		values := make([]summary.Job[float64], len(jobs))
		for i, job := range jobs {
			values[i] = summary.Job[float64]{Key: job.Key, Rows: summary.Column(job.Rows, value)}
		}
		return values, err
	}
}

func percentage(indicators []float64) float64 { return 100 * stat.Mean(indicators, nil) }
