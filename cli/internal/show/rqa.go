package show

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strconv"
	"text/tabwriter"

	"flowtopo/methods"
	"flowtopo/methods/rqa"
)

// RQA is a recurrence quantification, as text or JSON.
type RQA struct {
	Version    int                `json:"version"`
	Method     string             `json:"method"`
	Neighbours methods.Membership `json:"neighbours"`
	States     int                `json:"states"`
	Scale      float64            `json:"scale"`
	Theiler    int                `json:"theiler"`
	MinLine    int                `json:"min_line"`

	RR        measure `json:"rr"`
	DET       measure `json:"det"`
	L         measure `json:"l"`
	Lmax      measure `json:"lmax"`
	DIV       measure `json:"div"`
	ENTR      measure `json:"entr"`
	LAM       measure `json:"lam"`
	TT        measure `json:"tt"`
	Vmax      measure `json:"vmax"`
	Asymmetry measure `json:"asymmetry"`
	RPDE      measure `json:"rpde"`

	Bins        int        `json:"bins"`
	ReturnTimes []lagCount `json:"return_times"` // the bins that are not empty
	Warnings    []string   `json:"warnings"`
}

type lagCount struct {
	Lag   int `json:"lag"`
	Count int `json:"count"`
}

// measure is NaN where it is undefined.
type measure float64

func (m measure) MarshalJSON() ([]byte, error) {
	if math.IsNaN(float64(m)) {
		return []byte("null"), nil
	}
	return json.Marshal(float64(m))
}

func (m measure) String() string {
	if math.IsNaN(float64(m)) {
		return "undefined"
	}
	return strconv.FormatFloat(float64(m), 'g', 6, 64)
}

// NewRQA reports a result that the named method gave with these options.
func NewRQA(method string, r rqa.Result, options rqa.Options) RQA {
	report := RQA{
		Version: 1, Method: method, Neighbours: options.Neighbours, States: r.Plot.Len(), Scale: r.Scale,
		Theiler: options.Theiler, MinLine: options.MinLine,
		RR: measure(r.Rate), Asymmetry: measure(r.Asymmetry), RPDE: measure(r.RPDE),
		DET: measure(r.Diagonal.Share), L: measure(r.Diagonal.Mean), Lmax: measure(r.Diagonal.Longest),
		DIV: measure(1 / r.Diagonal.Longest), ENTR: measure(r.Diagonal.Entropy),
		LAM: measure(r.Vertical.Share), TT: measure(r.Vertical.Mean), Vmax: measure(r.Vertical.Longest),
		Bins: len(r.ReturnTimes), ReturnTimes: []lagCount{}, Warnings: append([]string{}, r.Notes.Warnings...),
	}
	for bin, count := range r.ReturnTimes {
		if count > 0 {
			report.ReturnTimes = append(report.ReturnTimes, lagCount{bin + 1, count})
		}
	}
	return report
}

// WriteJSON writes null for a measure that is undefined.
func (r RQA) WriteJSON(w io.Writer) error {
	out := json.NewEncoder(w)
	out.SetIndent("", "  ")
	return out.Encode(r)
}

// WriteText writes each measure with its meaning, and then the return times.
func (r RQA) WriteText(w io.Writer) error {
	out := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	row := func(name string, value measure, meaning string) {
		fmt.Fprintf(out, "%s\t%v\t%s\n", name, value, meaning)
	}
	row("RR", r.RR, fmt.Sprintf("recurrence rate, among %d × %[1]d cells", r.States))
	row("DET", r.DET, "determinism: share of recurrences on diagonal lines")
	row("L", r.L, "mean diagonal line")
	row("Lmax", r.Lmax, "longest diagonal line")
	row("DIV", r.DIV, "divergence: 1/Lmax")
	row("ENTR", r.ENTR, "entropy of the diagonal lines' lengths")
	row("LAM", r.LAM, "laminarity: share of recurrences on vertical lines")
	row("TT", r.TT, "trapping time: mean vertical line")
	row("Vmax", r.Vmax, "longest vertical line")
	row("asymmetry", r.Asymmetry, "share of recurrences that are one-way")
	row("RPDE", r.RPDE, fmt.Sprintf("recurrence period density entropy, over %d bins", r.Bins))
	if len(r.ReturnTimes) > 0 {
		fmt.Fprint(out, "\nlag\tfirst returns\n")
	}
	for _, bin := range r.ReturnTimes {
		fmt.Fprintf(out, "%d\t%d\n", bin.Lag, bin.Count)
	}
	return out.Flush()
}
