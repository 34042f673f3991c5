package denoising

import "flowtopo/experiments/internal/trial"

// The names of the tables.
const (
	ErrorsTable  = "errors"  // of [Error], for every draw
	samplesTable = "samples" // of [sample], for the examples
	summaryTable = "rmse"
)

// Error is how one channel came out of a filter. Undefined numbers are NaN here, and empty in the table: all but
// Change need the clean signal.
type Error struct {
	Channel string  `col:"channel,key"`
	RMSE    float64 `col:"rmse"`     // of the output against the clean channel
	RawRMSE float64 `col:"raw_rmse"` // of the input
	GainDB  float64 `col:"gain_db"`  // 20 log10(RawRMSE / RMSE)
	Change  float64 `col:"change"`   // the RMS of output minus input

	// Amplitude is the least-squares slope of the output on the clean channel: 1 if the amplitude is kept.
	Amplitude       float64 `col:"amplitude"`
	AmplitudeFirst  float64 `col:"amplitude_first"` // in the first third of the record
	AmplitudeMiddle float64 `col:"amplitude_middle"`
	AmplitudeLast   float64 `col:"amplitude_last"`
	// AmplitudeNeck is taken where the clean first channel is in the middle half of its range: the chirp's bottleneck.
	AmplitudeNeck float64 `col:"amplitude_neck"`
	Shift         float64 `col:"shift"` // the output's delay in samples, to first order
}

// sample is one value of one channel.
type sample struct {
	Channel string `col:"channel,key"`
	trial.Moment
	Clean    float64 `col:"clean"`
	Observed float64 `col:"observed"`
	Denoised float64 `col:"denoised"`
}
