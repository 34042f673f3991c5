package cli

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

// rqaReport is the output of rqa.
type rqaReport struct {
	Version    int                `json:"version"`
	Method     string             `json:"method"`
	Neighbours methods.Membership `json:"neighbours"`
	States     int                `json:"states"`
	Scale      float64            `json:"scale"`
	Theiler    int                `json:"theiler"`
	MinLine    int                `json:"min_line"`

	RR        rqaMeasure `json:"rr"`
	DET       rqaMeasure `json:"det"`
	L         rqaMeasure `json:"l"`
	Lmax      rqaMeasure `json:"lmax"`
	DIV       rqaMeasure `json:"div"`
	ENTR      rqaMeasure `json:"entr"`
	LAM       rqaMeasure `json:"lam"`
	TT        rqaMeasure `json:"tt"`
	Vmax      rqaMeasure `json:"vmax"`
	Asymmetry rqaMeasure `json:"asymmetry"`
	RPDE      rqaMeasure `json:"rpde"`

	Bins        int        `json:"bins"`
	ReturnTimes []lagCount `json:"return_times"` // the bins that are not empty
	Warnings    []string   `json:"warnings"`
}

type lagCount struct {
	Lag   int `json:"lag"`
	Count int `json:"count"`
}

// rqaMeasure is NaN where it is undefined.
type rqaMeasure float64

func (m rqaMeasure) MarshalJSON() ([]byte, error) {
	if math.IsNaN(float64(m)) {
		return []byte("null"), nil
	}
	return json.Marshal(float64(m))
}

func (m rqaMeasure) String() string {
	if math.IsNaN(float64(m)) {
		return "undefined"
	}
	return strconv.FormatFloat(float64(m), 'g', 6, 64)
}

func newRQAReport(method string, r rqa.Result, options rqa.Options) rqaReport {
	report := rqaReport{
		Version: 1, Method: method, Neighbours: options.Neighbours, States: r.Plot.Len(), Scale: r.Scale,
		Theiler: options.Theiler, MinLine: options.MinLine,
		RR: rqaMeasure(r.Rate), Asymmetry: rqaMeasure(r.Asymmetry), RPDE: rqaMeasure(r.RPDE),
		DET: rqaMeasure(r.Diagonal.Share), L: rqaMeasure(r.Diagonal.Mean), Lmax: rqaMeasure(r.Diagonal.Longest),
		DIV: rqaMeasure(1 / r.Diagonal.Longest), ENTR: rqaMeasure(r.Diagonal.Entropy),
		LAM: rqaMeasure(r.Vertical.Share), TT: rqaMeasure(r.Vertical.Mean), Vmax: rqaMeasure(r.Vertical.Longest),
		Bins: len(r.ReturnTimes), ReturnTimes: []lagCount{}, Warnings: append([]string{}, r.Notes.Warnings...),
	}
	for bin, count := range r.ReturnTimes {
		if count > 0 {
			report.ReturnTimes = append(report.ReturnTimes, lagCount{bin + 1, count})
		}
	}
	return report
}

func (r rqaReport) writeJSON(w io.Writer) error {
	out := json.NewEncoder(w)
	out.SetIndent("", "  ")
	return out.Encode(r)
}

func (r rqaReport) writeText(w io.Writer) error {
	out := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	row := func(name string, value rqaMeasure, meaning string) {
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
