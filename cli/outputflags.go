package cli

import (
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"flowtopo/cli/internal/output"
	"flowtopo/cli/internal/show"
	"flowtopo/datasets/recording"
	"flowtopo/internal/figure"
	"flowtopo/signal"
)

// outputFlags says where a file command's data and picture go.
type outputFlags struct {
	path     string
	plotPath string
	content  output.Content // of path
}

func addOutputFlags(cmd *cobra.Command) *outputFlags {
	f := &outputFlags{}
	cmd.Flags().StringVarP(&f.path, "output", "o", "", "write to this `file` instead of standard output; .gz compresses it")
	cmd.Flags().StringVar(&f.plotPath, "plot", "", "draw the result in this .svg, .png or .pdf `file`")
	return f
}

// offerFormats lets the ending of -o choose the format of a signal.
func (f *outputFlags) offerFormats(cmd *cobra.Command) {
	f.content = output.Signal
	cmd.Flags().Lookup("output").Usage = "write to this `file`, in the format that its ending asks for; .gz compresses it"
}

// checkFormat tells, before any work is done, what the output's format cannot hold of a recording.
func (f *outputFlags) checkFormat(cmd *cobra.Command, read *recording.Recording) error {
	if f.content != output.Signal {
		return nil
	}
	format, _ := recording.OutputOf(f.path) // check has accepted it
	warnings, err := read.CheckOutput(format)
	if err != nil {
		return usageError{fmt.Errorf("-o %s: %w; see --rate", f.path, err)}
	}
	show.Warnings(cmd.ErrOrStderr(), warnings)
	return nil
}

// writeSignal writes x, which has a sample for each of the recording's.
func (f *outputFlags) writeSignal(cmd *cobra.Command, read *recording.Recording, x signal.Signal) error {
	format, _ := recording.OutputOf(f.path) // as above
	return f.write(cmd, func(w io.Writer) error { return read.Write(w, x, format) })
}

// check takes any further outputs that the command has.
func (f *outputFlags) check(inputPath string, more ...output.Destination) error {
	err := output.Check(inputPath, append([]output.Destination{
		{Flag: "-o", Path: f.path, Content: f.content}, {Flag: "--plot", Path: f.plotPath, Content: output.Picture},
	}, more...)...)
	if _, mistaken := errors.AsType[output.Mistake](err); mistaken {
		return usageError{err}
	}
	return err
}

func (f *outputFlags) write(cmd *cobra.Command, fill func(io.Writer) error) error {
	return output.Write(f.path, cmd.OutOrStdout(), fill)
}

// plot saves the figure, if one was asked for.
func (f *outputFlags) plot(picture func() figure.Figure) error {
	if f.plotPath == "" {
		return nil
	}
	return output.Draw(f.plotPath, picture())
}
