package cli

import (
	"io"

	"github.com/spf13/cobra"

	"flowtopo/cli/internal/show"
	"flowtopo/internal/figure"
	"flowtopo/methods"
)

func newRecurrence() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "recurrence FILE",
		Short: "Give each sample's return time: how long the cycle that starts there takes",
		Long: `Give each sample of a recording, or of standard input if FILE is -, the time until the signal comes back
to that sample's state.

The output is CSV with a row per sample: index (from 0), lag (in samples) and, if the rate is known, seconds.
The lag is empty where there is no return, as in the last cycle, and everywhere if the signal has no cycle.
What was read and what the method chose is told on standard error.`,
		Example: `  flowtopo generate pedalling -o ride.csv
  flowtopo recurrence ride.csv -o lags.csv --plot lags.png
  flowtopo recurrence ride.csv --method rips --embed none --scale beyond --min-lag 100 -o balls.csv`,
		Args: oneFile,
	}
	file := addFileFlags[methods.ReturnTimer](cmd, "phase")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		timer, read, err := file.open(args[0])
		if err != nil {
			return err
		}
		returns, err := withProgress(cmd, args[0], read.Signal, timer.Returns)
		if err != nil {
			return err
		}
		show.Notes(cmd.ErrOrStderr(), returns.Notes)
		show.SummariseLags(cmd.ErrOrStderr(), returns.Lags, read.Signal.Rate)
		err = file.output.write(cmd, func(w io.Writer) error { return show.WriteLags(w, returns.Lags, read.Signal.Rate) })
		if err != nil {
			return err
		}
		return file.output.plot(func() figure.Figure {
			return show.LagsFigure(titleOf(args[0]), file.method.name, read, returns.Lags)
		})
	}
	return cmd
}
