package cli

import (
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"flowtopo/cli/internal/output"
	"flowtopo/cli/internal/show"
	"flowtopo/datasets/recording"
	"flowtopo/internal/figure"
	"flowtopo/methods/phase"
)

func newCycles() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "cycles FILE",
		Short: "Cut a recording into cycles, and give its phase and its mean cycle",
		Long: `Cut a recording, or standard input if FILE is -, into strides, beats or whatever its cycles are.

The output is CSV with a row per complete cycle: cycle (from 0); start, end and samples, all in samples from
the first row read; if the rate is known, start_seconds and seconds, by the file's own times; and confidence,
the estimated chance that the row is one whole cycle of the right rhythm. A cycle starts at the larger extreme
of the first channel's mean cycle. Pauses belong to no cycle. The summary lists the other rhythms that the signal
has: --set period=N picks the one of about N samples.

--phase writes index, turns (the unwrapped phase) and phase (from 0 up to 1), which are empty in a pause.
--mean writes phase, channel, mean and sd over the complete cycles. Either takes - for standard output, which
then gets that table in place of the cycles.`,
		Example: `  flowtopo generate pedalling -o ride.csv
  flowtopo cycles ride.csv -o strokes.csv --phase phase.csv --mean stroke.csv --plot strokes.png`,
		Args: oneFile,
	}
	method, input := phase.New(), addInputFlags(cmd)
	outputs := cycleOutputs{spans: addOutputFlags(cmd)}
	cmd.Flags().StringVar(&outputs.phase.path, "phase", "", "write the phase of each sample to this `file`")
	cmd.Flags().StringVar(&outputs.mean.path, "mean", "", "write the mean cycle to this `file`")
	embed, _ := method.Params().Find("embed") // the method has it
	cmd.Flags().Var(paramFlag{embed, "auto|none|DIM,DELAY"}, embed.Name, "the states in which the loop is sought")
	set := cmd.Flags().StringArray("set", nil, "set a parameter of the method phase, as `KEY=VALUE`, such as period=300")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := applySettings("phase", method, *set); err != nil {
			return usageError{err}
		}
		if err := outputs.check(args[0]); err != nil {
			return err
		}
		read, err := input.read(cmd, args[0])
		if err != nil {
			return err
		}
		cycles, err := withProgress(cmd, args[0], read.Signal, method.Cycles)
		if err != nil {
			return err
		}
		show.Notes(cmd.ErrOrStderr(), cycles.Notes)
		fmt.Fprintf(cmd.ErrOrStderr(), "complete cycles: %d\n", len(cycles.Spans))
		if err := outputs.write(cmd, cycles, read); err != nil {
			return err
		}
		return outputs.spans.plot(func() figure.Figure {
			return show.CyclesFigure(titleOf(args[0]), read, cycles)
		})
	}
	return cmd
}

// cycleOutputs says where each of the three tables goes.
type cycleOutputs struct {
	spans       *outputFlags
	phase, mean outputFlags
}

func (o *cycleOutputs) check(inputPath string) error {
	return o.spans.check(inputPath,
		output.Destination{Flag: "--phase", Path: o.phase.path}, output.Destination{Flag: "--mean", Path: o.mean.path})
}

func (o *cycleOutputs) write(cmd *cobra.Command, cycles phase.Cycles, read *recording.Recording) error {
	if o.spans.path != "" || o.phase.path != "-" && o.mean.path != "-" {
		if err := o.spans.write(cmd, show.Spans(cycles, read).WriteCSV); err != nil {
			return err
		}
	}
	if o.phase.path != "" {
		if err := o.phase.write(cmd, func(w io.Writer) error { return show.WritePhase(w, cycles.Phase) }); err != nil {
			return err
		}
	}
	if o.mean.path != "" {
		return o.mean.write(cmd, show.MeanCycle(cycles).WriteCSV)
	}
	return nil
}
