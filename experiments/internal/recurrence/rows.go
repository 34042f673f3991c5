package recurrence

import "flowtopo/experiments/internal/trial"

// The names of the tables.
const (
	ScoresTable  = "scores" // of [Score], for every draw
	lagsTable    = "lags"   // of [lag], for the examples
	summaryTable = "returns"
)

// Score is how well a method timed the returns at one scale. Undefined numbers are NaN here, and empty in the table.
type Score struct {
	Scale   string  `col:"scale,key"` // birth, mid, death, beyond or a number; empty for a method that has none
	Epsilon float64 `col:"epsilon"`   // the scale as a number

	// These are in % of the samples that have a true return, and need the true phase. The first five add up to 100.
	Right     float64 `col:"right"`  // within 15% of the truth or 2 samples, whichever is more
	Early     float64 `col:"early"`  // under 75% of the truth
	Short     float64 `col:"short"`  // between early and right
	Late      float64 `col:"late"`   // longer than right
	Missed    float64 `col:"missed"` // no return found
	WithinOne float64 `col:"within_one"`

	Found     float64 `col:"found"`      // in % of all samples
	MedianLag float64 `col:"median_lag"` // of the returns found, in samples
}

// lag is one sample's return time, in samples.
type lag struct {
	Scale string `col:"scale,key"`
	trial.Moment
	Lag   float64 `col:"lag"`
	Truth float64 `col:"true_lag"`
}
