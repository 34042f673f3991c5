package cli

import (
	"github.com/spf13/cobra"

	"flowtopo/cli/internal/show"
	"flowtopo/internal/figure"
	"flowtopo/methods"
)

func newDenoise() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "denoise FILE",
		Short: "Remove noise from a recording",
		Long: `Remove noise from a recording, or from standard input if FILE is -.

The output is CSV with a row for each row of the input: its time column, if it has one, and then the channels.
The ending of -o may ask for another format: .tsv, .json, .jsonl, .parquet, or .npy and .wav, which hold no times.
What was read and what the method chose is told on standard error.

The default method removes noise of any colour, bursts of it and mains hum, and gives the size of each in each
channel, as a root mean square. It keeps drift that is slower than the cycle, unless --set drift=remove.
--plot shows the input, the output, what was removed, and the spectra before and after.`,
		Example: `  flowtopo generate pedalling -o ride.csv
  flowtopo denoise ride.csv -o clean.csv --plot clean.png
  flowtopo denoise ride.csv --method ellipsoid --embed none --k 20 --tau 7 --set average=median -o paper.csv`,
		Args: oneFile,
	}
	file := addFileFlags[methods.Denoiser](cmd, "phase", "min-lag")
	file.output.offerFormats(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		denoiser, read, err := file.open(args[0])
		if err != nil {
			return err
		}
		denoised, err := withProgress(cmd, args[0], read.Signal, denoiser.Denoise)
		if err != nil {
			return err
		}
		show.Notes(cmd.ErrOrStderr(), denoised.Notes)
		if err := file.output.writeSignal(cmd, read, denoised.Signal); err != nil {
			return err
		}
		return file.output.plot(func() figure.Figure {
			return show.DenoisedFigure(titleOf(args[0]), file.method.name, read, denoised.Signal)
		})
	}
	return cmd
}
