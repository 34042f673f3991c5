package trial

import (
	"math"

	"flowtopo/datasets"
	"flowtopo/runner"
	"flowtopo/runner/table"
	"flowtopo/signal"
)

// ChannelsTable is the name of the table of [Channel] rows, which only featured jobs give.
const ChannelsTable = "channels"

// Channel is what figures need to know of the data besides its values.
type Channel struct {
	Name   string `col:"channel,key"`
	Unit   string `col:"unit"`
	Count  int    `col:"sample_count"`
	Title  string `col:"title"`
	SNR    string `col:"added_snr_db"`
	Credit string `col:"credit"`
}

func channelsOf(data datasets.Data, choice runner.Choice) table.Table {
	rows := make([]Channel, data.Observed.Dim())
	for c, name := range data.Observed.Channels {
		rows[c] = Channel{
			Name: name, Count: data.Observed.Len(), Title: data.Title, SNR: Setting(choice, "snr_db"), Credit: data.Credit,
		}
		if c < len(data.Units) {
			rows[c].Unit = data.Units[c]
		}
	}
	return table.Of(ChannelsTable, "The data's channels and where they come from.", rows)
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
