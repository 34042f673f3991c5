package cli

import (
	"fmt"
	"io"
	"slices"
	"text/tabwriter"

	"github.com/spf13/cobra"

	"flowtopo/cli/internal/show"
	"flowtopo/datasets/recording"
	"flowtopo/internal/figure"
)

func newInspect() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "inspect FILE",
		Short: "Show how a file is understood",
		Long: `Show how the other commands understand a file, or standard input if FILE is -: its format, what each column
is, which columns are the channels and why, the rate, and any gaps.

Text with any common separator, JSON, .xlsx, .npy, .npz, MAT, Parquet, EDF, BDF, WFDB (the .hea file), C3D, WAV and
FLAC can be read, plain or gzipped.`,
		Example: `  flowtopo generate pedalling --time -o ride.csv
  flowtopo inspect ride.csv --plot ride.png
  flowtopo inspect ride.csv --columns acc_x,acc_y --rows 500:1500 --json`,
		Args: oneFile,
	}
	input, output := addInputFlags(cmd), addOutputFlags(cmd)
	asJSON := cmd.Flags().Bool("json", false, "write JSON")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := output.check(args[0]); err != nil {
			return err
		}
		read, err := input.load(cmd, args[0])
		if err != nil {
			return err
		}
		write := writeInspection
		if *asJSON {
			write = writeInspectionJSON
		}
		if err := output.write(cmd, func(w io.Writer) error { return write(w, read) }); err != nil {
			return err
		}
		printWarnings(cmd, read.Warnings)
		return output.plot(func(format string) ([]byte, error) {
			return show.ChannelsFigure(titleOf(args[0]), read.Signal, read.Units).Render(format)
		})
	}
	return cmd
}

func writeInspection(w io.Writer, read *recording.Recording) error {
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
