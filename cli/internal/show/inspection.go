package show

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"text/tabwriter"

	"flowtopo/datasets/recording"
	"flowtopo/internal/figure"
)

// Reading says in brief what was taken from a file.
func Reading(w io.Writer, read *recording.Recording) {
	fmt.Fprintf(w, "columns: %s (%d rows)\nrate: %s\n", listSome(chosenHeadings(read)), read.Signal.Len(), describeRate(read))
	Warnings(w, read.Warnings)
}

// WriteInspection says how a file was understood, column by column.
func WriteInspection(w io.Writer, read *recording.Recording) error {
	x := read.Signal
	out := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintf(out, "format:\t%s\n", read.Format)
	if read.Preamble > 0 {
		fmt.Fprintf(out, "preamble:\tup to line %d\n", read.Preamble)
	}
	fmt.Fprintf(out, "rows:\t%d\nrate:\t%s\n", x.Len(), describeRate(read))
	if x.Rate > 0 {
		fmt.Fprintf(out, "duration:\t%.6g s\n", float64(x.Len())/x.Rate)
	}
	fmt.Fprintf(out, "channels:\t%s; choose with --columns\n\nposition\tcolumn\tread as\n", read.Reason)
	for c, column := range read.Columns {
		use := column.Role + ", not used"
		if channel := slices.Index(read.Chosen, c); channel >= 0 {
			values := x.Channel(channel)
			use = fmt.Sprintf("channel, from %.6g to %.6g", slices.Min(values), slices.Max(values))
			use = figure.WithUnit(use, read.Units[channel])
		} else if c == read.TimeColumn {
			use = "time"
		}
		if column.Rate > 0 {
			use += fmt.Sprintf(", at %.6g Hz", column.Rate)
		}
		fmt.Fprintf(out, "%d\t%s\t%s\n", c, column.Heading, use)
	}
	return out.Flush()
}

func chosenHeadings(read *recording.Recording) (headings []string) {
	for _, c := range read.Chosen {
		headings = append(headings, read.Columns[c].Heading)
	}
	return headings
}

func listSome(names []string) string {
	const most = 30
	if len(names) > most {
		return fmt.Sprintf("%s and %d more", strings.Join(names[:most], ", "), len(names)-most)
	}
	return strings.Join(names, ", ")
}

func describeRate(read *recording.Recording) string {
	if read.Signal.Rate == 0 {
		return "unknown, so times are in samples; --rate gives it"
	}
	return fmt.Sprintf("%.6g Hz, from %s", read.Signal.Rate, read.RateSource)
}
