package accelerometer

// The names of the tables that have a row for every draw.
const (
	LoopsTable = "loops" // of [Loop]
	KeptTable  = "kept"  // of [Kept]
)

// Loop is the dominant H1 bar of one filtration on one draw. Undefined numbers are NaN here, and empty in the table.
type Loop struct {
	Found       bool    `col:"found"`
	Birth       float64 `col:"birth"`
	Death       float64 `col:"death"`
	SecondBirth float64 `col:"second_birth"` // of the next longest bar
	SecondDeath float64 `col:"second_death"`
	// Rival is the next longest bar's length over the dominant one's: 0 for a lone loop, 1 for two alike.
	Rival  float64 `col:"rival"`
	Reason string  `col:"reason"` // why no loop was found, or nothing was filtered
}

// Kept is what is left of the signal after one filter. Ratios are of the filtered signal to the raw one.
type Kept struct {
	Average string  `col:"average,key"` // mean or median
	Scale   string  `col:"scale,key"`   // birth, mid, death or beyond
	Epsilon float64 `col:"epsilon"`     // the scale as a number

	Amplitude   float64 `col:"amplitude_kept"`   // ratio of the RMS distances from the centroid
	Persistence float64 `col:"persistence_kept"` // ratio of the longest Rips H1 bars on the stretch
	Roughness   float64 `col:"roughness_kept"`   // ratio of the RMS second differences

	RMSE    float64 `col:"rmse"`     // against the clean signal, over all channels; NaN if that is unknown
	RawRMSE float64 `col:"raw_rmse"` // likewise, with no filter
}
