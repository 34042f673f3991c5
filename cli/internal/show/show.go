// Package show presents what the commands found: as summaries, tables and figures.
package show

import (
	"fmt"

	"flowtopo/signal"
)

const (
	mostPictured = 6   // channels
	closeUp      = 800 // samples; more cannot be told apart across a page
)

// timeUnit returns the length of a sample in seconds, or in samples if the rate is unknown.
func timeUnit(x signal.Signal) (perSample float64, unit string) {
	if x.Rate > 0 {
		return 1 / x.Rate, "s"
	}
	return 1, "samples"
}

// timeline returns the place of each sample along an axis in that unit.
func timeline(x signal.Signal) (places []float64, perSample float64, unit string) {
	perSample, unit = timeUnit(x)
	places = make([]float64, x.Len())
	for i := range places {
		places[i] = float64(i) * perSample
	}
	return places, perSample, unit
}

// omittedChannels is the end of the title of a picture that has no room for all channels.
func omittedChannels(x signal.Signal) string {
	if x.Dim() <= mostPictured {
		return ""
	}
	return fmt.Sprintf(", the first %d of %d channels", mostPictured, x.Dim())
}
