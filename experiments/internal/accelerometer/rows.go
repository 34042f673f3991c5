package accelerometer

// The names of the tables, besides those of package trial.
const (
	keptTable         = "kept"         // of [kept], for every draw
	trajectoriesTable = "trajectories" // of [position], for the pictures
	segmentTable      = "segment"      // of [segmentRow], for every draw
	summaryTable      = "kept_summary"
)

// unfiltered stands for the average and the scale of the raw trajectory.
const unfiltered = "none"

// segmentRow is the part of the recording that is filtered.
type segmentRow struct {
	First  int     `col:"first_sample"`
	Count  int     `col:"sample_count"`
	Period float64 `col:"period_samples"` // NaN if the segment does not repeat
}

// filter is one way to average over a filtration's neighbourhoods.
type filter struct {
	Average string `col:"average,key"` // mean or median
	Scale   string `col:"scale,key"`   // birth, mid, death or beyond
}

// kept is what is left of the signal after one filter. Ratios are of the filtered signal to the raw one.
// Undefined numbers are NaN here, and empty in the table.
type kept struct {
	filter
	Epsilon float64 `col:"epsilon"` // the scale as a number

	Amplitude   float64 `col:"amplitude_kept"`   // ratio of the RMS distances from the centroid
	Persistence float64 `col:"persistence_kept"` // ratio of the longest Rips H1 bars on the stretch
	Roughness   float64 `col:"roughness_kept"`   // ratio of the RMS second differences

	RMSE    float64 `col:"rmse"`     // against the clean signal, over all channels, if that is known
	RawRMSE float64 `col:"raw_rmse"` // likewise, with no filter
}

// position is one sample of a trajectory, along the axes of the pictures.
type position struct {
	filter
	Sample int     `col:"sample,key"`
	X      float64 `col:"x"`
	Y      float64 `col:"y"`
	Z      float64 `col:"z"`

	InStretch bool `col:"in_stretch"` // the sample lies in the part whose loop sets the scales
}
