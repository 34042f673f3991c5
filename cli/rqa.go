package cli

import (
	"context"
	"errors"
	"fmt"

	"github.com/spf13/cobra"

	"flowtopo/cli/internal/show"
	"flowtopo/internal/figure"
	"flowtopo/methods"
	"flowtopo/methods/rqa"
	"flowtopo/param"
	"flowtopo/signal"
)

// recurrenceMethod is a filtration whose neighbourhoods time returns: one of balls or of ellipsoids.
type recurrenceMethod interface {
	methods.Filtration
	methods.ReturnTimer
}

func newRQA() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "rqa FILE",
		Short: "Quantify the recurrence plot: RR, DET, LAM, asymmetry, return times and RPDE",
		Long: fmt.Sprintf(`Measure the recurrence plot of a recording, or of standard input if FILE is -.

Sample j recurs to sample i if it lies in i's ellipsoid (--method ellipsoid) or ball (--method rips). Each
ellipsoid has its own shape, so that plot is directed. The conventions are PyRQA's. A measure that is undefined
is null in JSON, never 0. The limit is %d samples; --rows takes a part of a longer recording.`, rqa.MaxSamples),
		Example: `  flowtopo generate chirp -o chirp.csv
  flowtopo rqa chirp.csv --plot plot.png
  flowtopo rqa chirp.csv --method rips --embed 2,10 --rr 0.05 --json`,
		Args: oneFile,
	}
	file := addFileFlags[recurrenceMethod](cmd, "ellipsoid")
	asJSON := cmd.Flags().Bool("json", false, "write JSON")
	options := addRQAFlags(cmd)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if cmd.Flags().Changed("rr") && cmd.Flags().Changed("scale") {
			return usageError{errors.New("--rr and --scale both set the scale: give one of them")}
		}
		method, read, err := file.open(args[0])
		if err != nil {
			return err
		}
		if err := takeQuery(options, method); err != nil {
			return err
		}
		result, err := withProgress(cmd, args[0], read.Signal, func(ctx context.Context, x signal.Signal) (rqa.Result, error) {
			return rqa.Analyse(ctx, method, x, *options)
		})
		if errors.Is(err, rqa.ErrTooLong) {
			return fmt.Errorf("%w: take a part with --rows, such as --rows 0:%d", err, rqa.MaxSamples)
		} else if err != nil {
			return err
		}
		show.Notes(cmd.ErrOrStderr(), result.Notes)
		report := show.NewRQA(file.method.name, result, *options)
		write := report.WriteText
		if *asJSON {
			write = report.WriteJSON
		}
		if err := file.output.write(cmd, write); err != nil {
			return err
		}
		return file.output.plot(func() figure.Figure {
			return show.RQAFigure(titleOf(args[0]), file.method.name, result)
		})
	}
	return cmd
}

func addRQAFlags(cmd *cobra.Command) *rqa.Options {
	o := rqa.DefaultOptions()
	for _, p := range (param.List{
		param.Float(&o.Rate, "rr", "choose the scale that gives this recurrence rate, such as 0.05").
			Between(1e-9, 1).Or("none", 0),
		param.Int(&o.Theiler, "theiler", "diagonals nearer than this to the main one hold no diagonal lines").AtLeast(0),
		param.Int(&o.MinLine, "min-line", "fewest cells in a diagonal or vertical line").AtLeast(1),
		param.Int(&o.MaxLag, "max-lag", "last bin of the return-time histogram and of RPDE; auto is the longest return").
			Between(2, rqa.MaxSamples).Or("auto", 0),
	}) {
		cmd.Flags().Var(paramFlag{p, "number"}, p.Name, p.Doc)
	}
	return &o
}

// takeQuery copies the method's own scale and kind of neighbours.
func takeQuery(options *rqa.Options, method methods.Method) error {
	query := methods.DefaultQuery()
	for _, setting := range method.Params().Settings() {
		if p, err := query.Params().Find(setting.Name); err == nil {
			if err := p.Set(setting.Value); err != nil {
				return err
			}
		}
	}
	options.Scale, options.Neighbours = query.Scale, query.Neighbours
	return nil
}
