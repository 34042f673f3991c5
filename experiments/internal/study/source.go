package study

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"flowtopo/datasets"
	"flowtopo/internal/figure"
	"flowtopo/runner"
	"flowtopo/runner/table"
	"flowtopo/signal"
)

const channelsTable = "channels"

// channel is what figures need to know of the data besides its values.
type channel struct {
	Name   string `col:"channel,key"`
	Unit   string `col:"unit"`
	Count  int    `col:"sample_count"`
	Title  string `col:"title"`
	SNR    string `col:"added_snr_db"`
	Credit string `col:"credit"`
}

func channelsOf(data datasets.Data, choice runner.Choice) table.Table {
	rows := make([]channel, data.Observed.Dim())
	for c, name := range data.Observed.Channels {
		rows[c] = channel{
			Name: name, Count: data.Observed.Len(), Title: data.Title, SNR: Setting(choice, "snr_db"), Credit: data.Credit,
		}
		if c < len(data.Units) {
			rows[c].Unit = data.Units[c]
		}
	}
	return table.Of(channelsTable, "The data's channels and where they come from.", rows)
}

// Source describes a data set for titles, labels and captions.
type Source struct {
	Title     string
	Simulated bool
	Credit    string
	channels  []channel
}

// SourceOf describes the data set with a given label. Without a featured job it knows only that and the origin.
func SourceOf(results runner.Results, dataset string) Source {
	s := Source{Title: dataset, Simulated: originOf(results, dataset) == simulated}
	jobs := featuredOn(results, dataset)
	// The featured job speaks for no other file of a sweep over files.
	if jobs == nil || slices.ContainsFunc(results.Axes, sweepsFiles) {
		return s
	}
	s.channels = jobs[0].Rows
	first := s.channels[0]
	s.Credit = first.Credit
	if dataset == "file" {
		s.Title = first.Title
	}
	swept := slices.ContainsFunc(results.Axes, func(axis runner.Axis) bool { return parameter(axis) == "snr_db" })
	if first.SNR != "none" && first.SNR != "" && !swept {
		s.Title += ", " + describe(runner.Axis{Key: "snr_db"}, first.SNR)
	}
	return s
}

func featuredOn(results runner.Results, dataset string) []Job[channel] {
	jobs, _ := SomeJobs[channel](results, channelsTable, func(k Key) bool { return k.Dataset == dataset }) // our own table
	return jobs
}

// originOf looks in the short table of channels first.
func originOf(results runner.Results, dataset string) string {
	channels, _ := table.Find(results.Tables, channelsTable)
	for _, t := range append([]table.Table{channels}, results.Tables...) {
		if last := len(t.Columns) - 1; last > 0 && t.Columns[last] == originColumn {
			for row := range t.All() {
				if row[0].String() == dataset {
					return row[last].String()
				}
			}
		}
	}
	return ""
}

func sweepsFiles(axis runner.Axis) bool {
	return strings.HasPrefix(axis.Key, "dataset.") && (parameter(axis) == "path" || parameter(axis) == "url")
}

// Unit returns a channel's unit, if it is known. A model that has none is in arbitrary units.
func (s Source) Unit(name string) string {
	if i := slices.IndexFunc(s.channels, func(c channel) bool { return c.Name == name }); i >= 0 {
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

// Moment is the place of a row's sample in its signal.
type Moment struct {
	Index   int     `col:"index,key"`
	Seconds float64 `col:"seconds"` // from the first sample; NaN if the rate is unknown
}

// MomentOf returns the place of sample i of x.
func MomentOf(x signal.Signal, i int) Moment {
	if x.Rate == 0 {
		return Moment{i, math.NaN()}
	}
	return Moment{i, float64(i) / x.Rate}
}

// Time returns the moment in seconds if it can, and else in samples.
func (m Moment) Time() float64 {
	if math.IsNaN(m.Seconds) {
		return float64(m.Index)
	}
	return m.Seconds
}

// TimeAxis returns the axis for [Moment.Time].
func (m Moment) TimeAxis() figure.Axis {
	if math.IsNaN(m.Seconds) {
		return figure.Axis{Label: "sample"}
	}
	return figure.Axis{Label: "time (s)"}
}
