package show

import (
	"encoding/json"
	"io"

	"flowtopo/datasets/recording"
)

// inspection is the JSON form. What is unknown is null.
type inspection struct {
	Version    int               `json:"version"`
	Rows       int               `json:"rows"`
	Columns    []string          `json:"columns"`
	Positions  []int             `json:"columns_from_0"`
	Units      []string          `json:"units"`
	Rate       *float64          `json:"rate_hz"`
	RateSource *string           `json:"rate_source"`
	First      []float64         `json:"first"`
	Last       []float64         `json:"last"`
	Time       *string           `json:"time_column"`
	Gaps       int               `json:"gaps"`
	Format     string            `json:"format"`
	Preamble   int               `json:"preamble_lines"`
	Reason     string            `json:"reason"`
	All        []inspectedColumn `json:"all_columns"`
	Warnings   []string          `json:"warnings"`
}

type inspectedColumn struct {
	Heading string  `json:"name"`
	Role    string  `json:"role"`
	Rate    float64 `json:"rate_hz,omitempty"`
}

// WriteInspectionJSON is [WriteInspection] for scripts.
func WriteInspectionJSON(w io.Writer, read *recording.Recording) error {
	x := read.Signal
	report := inspection{
		Version: 1, Rows: x.Len(), Columns: chosenHeadings(read), Positions: read.Chosen, Units: read.Units,
		First: x.At(0), Last: x.At(x.Len() - 1), Gaps: read.Gaps, Format: read.Format, Preamble: read.Preamble,
		Reason: read.Reason, Warnings: append([]string{}, read.Warnings...),
	}
	if x.Rate > 0 {
		report.Rate, report.RateSource = &x.Rate, &read.RateSource
	}
	if read.TimeColumn >= 0 {
		report.Time = &read.Columns[read.TimeColumn].Heading
	}
	for _, column := range read.Columns {
		report.All = append(report.All, inspectedColumn(column))
	}
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(report)
}
