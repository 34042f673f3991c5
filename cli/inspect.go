package cli

import (
	"io"

	"github.com/spf13/cobra"

	"flowtopo/cli/internal/show"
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
		write := show.WriteInspection
		if *asJSON {
			write = show.WriteInspectionJSON
		}
		if err := output.write(cmd, func(w io.Writer) error { return write(w, read) }); err != nil {
			return err
		}
		show.Warnings(cmd.ErrOrStderr(), read.Warnings)
		return output.plot(func() figure.Figure {
			return show.ChannelsFigure(titleOf(args[0]), read.Signal, read.Units)
		})
	}
	return cmd
}
