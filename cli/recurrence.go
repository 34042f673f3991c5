package cli

import (
	"fmt"
	"io"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"flowtopo/internal/median"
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
		printNotes(cmd, returns.Notes)
		summariseLags(cmd.ErrOrStderr(), returns.Lags, read.Signal.Rate)
		err = file.output.write(cmd, func(w io.Writer) error { return writeLags(w, returns.Lags, read.Signal.Rate) })
		if err != nil {
			return err
		}
		return file.output.plot(func(format string) ([]byte, error) {
			return lagPicture(args[0], file.method.name, read, returns.Lags).Render(format)
		})
	}
	return cmd
}

func summariseLags(w io.Writer, lags []int, rate float64) {
	found := slices.DeleteFunc(slices.Clone(lags), func(lag int) bool { return lag == 0 })
	if len(found) == 0 {
		fmt.Fprintln(w, "returns: none")
		return
	}
	usual, seconds := median.Upper(found), ""
	if rate > 0 {
		seconds = fmt.Sprintf(" (%.4g s)", float64(usual)/rate)
	}
	fmt.Fprintf(w, "returns: %d of %d samples, with a median lag of %d samples%s\n", len(found), len(lags), usual, seconds)
}

func writeLags(w io.Writer, lags []int, rate float64) error {
	line := []byte("index,lag\n")
	if rate > 0 {
		line = []byte("index,lag,seconds\n")
	}
	_, err := w.Write(line)
	for i := 0; i < len(lags) && err == nil; i++ {
		line = append(strconv.AppendInt(line[:0], int64(i), 10), ',')
		if lags[i] > 0 {
			line = strconv.AppendInt(line, int64(lags[i]), 10)
		}
		if rate > 0 {
			if line = append(line, ','); lags[i] > 0 {
				line = strconv.AppendFloat(line, float64(lags[i])/rate, 'g', 12, 64)
			}
		}
		line = append(line, '\n')
		_, err = w.Write(line)
	}
	return err
}
