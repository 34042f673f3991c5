package sweepplot

import (
	"fmt"
	"slices"
	"strings"

	"flowtopo/experiments/internal/summary"
	"flowtopo/experiments/internal/trial"
	"flowtopo/internal/figure"
	"flowtopo/runner"
	"flowtopo/runner/table"
)

// Source describes a data set for titles, labels and captions.
type Source struct {
	Title     string
	Simulated bool
	Credit    string
	channels  []trial.Channel
}

// SourceOf describes the data set with a given label. Without a featured job it knows only that and the origin.
func SourceOf(results runner.Results, dataset string) Source {
	s := Source{Title: dataset, Simulated: originOf(results, dataset) == trial.Simulated}
	jobs := featuredOn(results, dataset)
	// The featured job speaks for no other file of a sweep over files.
	if jobs == nil || slices.ContainsFunc(results.Axes, summary.SweepsFiles) {
		return s
	}
	s.channels = jobs[0].Rows
	first := s.channels[0]
	s.Credit = first.Credit
	if dataset == "file" {
		s.Title = first.Title
	}
	swept := slices.ContainsFunc(results.Axes, func(axis runner.Axis) bool { return summary.Parameter(axis) == "snr_db" })
	if first.SNR != "none" && first.SNR != "" && !swept {
		s.Title += ", " + describe(runner.Axis{Key: "snr_db"}, first.SNR)
	}
	return s
}

func featuredOn(results runner.Results, dataset string) []summary.Job[trial.Channel] {
	isOn := func(k summary.Key) bool { return k.Dataset == dataset }
	jobs, _ := summary.SomeJobs[trial.Channel](results, trial.ChannelsTable, isOn) // our own table
	return jobs
}

// originOf looks in the short table of channels first.
func originOf(results runner.Results, dataset string) string {
	channels, _ := table.Find(results.Tables, trial.ChannelsTable)
	for _, t := range append([]table.Table{channels}, results.Tables...) {
		if last := len(t.Columns) - 1; last > 0 && t.Columns[last] == trial.OriginColumn {
			for row := range t.All() {
				if row[0].String() == dataset {
					return row[last].String()
				}
			}
		}
	}
	return ""
}

// Unit returns a channel's unit, if it is known. A model that has none is in arbitrary units.
func (s Source) Unit(name string) string {
	if i := slices.IndexFunc(s.channels, func(c trial.Channel) bool { return c.Name == name }); i >= 0 {
		if s.channels[i].Unit == "" && s.Simulated {
			return "a.u."
		}
		return s.channels[i].Unit
	}
	return ""
}

// Excerpt returns a sentence for the caption of a figure that shows fewer samples than the data have.
func (s Source) Excerpt(shown int) string {
	if len(s.channels) == 0 || shown >= s.channels[0].Count {
		return ""
	}
	return fmt.Sprintf(" Only the first %d samples are drawn.", shown)
}

// Figure plans a figure of this data, which says in the picture and in the caption if the data are simulated.
func (s Source) Figure(name, caption string, f figure.Figure) runner.Figure {
	f.Simulated = s.Simulated
	if s.Simulated {
		caption += " Simulated data."
	}
	if s.Credit != "" {
		caption += " Data: " + strings.TrimSuffix(s.Credit, ".") + "."
	}
	return runner.Figure{Name: name, Caption: caption, Render: f.Render}
}
