package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"
	"sync"

	"github.com/spf13/cobra"

	"flowtopo/cli/internal/diagram"
	"flowtopo/cli/internal/output"
	"flowtopo/cli/internal/show"
	"flowtopo/methods"
	"flowtopo/methods/persistence"
	"flowtopo/signal"
)

const lowerDistance = "lower-distance"

// postponeCollection lets the heap reach about 100 MB before it is first collected. The collections up to there are a
// tenth of the time for a few thousand samples.
var postponeCollection = sync.OnceFunc(func() {
	before := debug.SetGCPercent(2400) // of the least heap, which is 4 MB
	runtime.AddCleanup(new([32]byte), func(percent int) { debug.SetGCPercent(percent) }, before)
})

var inputFormats, outputFormats = []string{"samples", lowerDistance}, []string{"csv", "gudhi", lowerDistance}

type persistenceFlags struct {
	fileFlags[methods.Filtration]
	inputFormat, format string
	threshold           float64
	landmarks           diagram.Landmarks
	cycles              int
}

func newPersistence() *cobra.Command {
	cmd := &cobra.Command{
		Use:   "persistence FILE",
		Short: "Compute the components (H0) and loops (H1) of a recording, a point cloud or a distance matrix",
		Long: fmt.Sprintf(`Compute the persistence diagram, in dimensions 0 and 1, of a file, or of standard input if FILE is -.
Give --embed none to take the rows as points, as they are.

The output is CSV with a row per bar, longest first within each dimension:

  dim, birth, death   death is inf for a bar that never dies
  birth_u, birth_v    the samples, counted from 0, whose edge starts the bar
  death_u, death_v    those whose edge ends it
  truncated           true if the bar was alive at --threshold, so that its death is only a lower bound
  subsample           with landmarks: how many samples were used, of how many
  cycle               with --cycles: the samples that form the loop at its birth, in order
  bound, bound_kind   with landmarks: the most by which a birth or death is off, and whether
                      that is proved (Rips) or an estimate (ellipsoids)

The Rips scale is a radius: half the distance, and half of what Ripser and GUDHI print for the same points.
The values of a matrix, read or written, are the scales themselves.

The diagram is exact up to %d samples (%d for Fermat). Above that, landmarks stand in for the samples,
and the output says so. --landmarks none refuses instead.`, persistence.MaxSourceVertices, persistence.MaxVertices),
		Example: `  flowtopo generate hamiltonian -o orbit.csv
  flowtopo persistence orbit.csv --embed none --cycles 1 -o bars.csv --plot bars.png
  flowtopo persistence orbit.csv --embed none --format lower-distance -o scales.txt
  flowtopo persistence scales.txt --input-format lower-distance --format gudhi -o orbit.pers`,
		Args: oneFile,
	}
	f := &persistenceFlags{fileFlags: addFileFlags[methods.Filtration](cmd, "ellipsoid", "scale", "min-lag")}
	flags := cmd.Flags()
	flags.StringVar(&f.inputFormat, "input-format", "samples",
		"the `kind` of FILE: samples, or lower-distance for Ripser's matrix")
	flags.StringVar(&f.format, "format", "csv", "the `kind` of output: csv, gudhi, or lower-distance for the edge scales")
	flags.Float64Var(&f.threshold, "threshold", 0, "leave out the edges above this `scale`")
	flags.Var(&f.landmarks, "landmarks",
		"use `N` samples spread over the states; auto does so only above the exact limit, and none never")
	offer(cmd, "landmarks", "auto", "none")
	flags.IntVar(&f.cycles, "cycles", 0, "list the samples that form each of the `N` longest loops")
	offer(cmd, "input-format", inputFormats...)
	offer(cmd, "format", outputFormats...)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := f.check(cmd); err != nil {
			return usageError{err}
		}
		postponeCollection()
		err := f.run(cmd, args[0])
		if errors.Is(err, persistence.ErrBudget) && f.inputFormat != lowerDistance {
			return fmt.Errorf("%w; take a subsample with --landmarks N, such as 2000, or a part with --rows", err)
		}
		return err
	}
	return cmd
}

func (f *persistenceFlags) check(cmd *cobra.Command) error {
	given := cmd.Flags().Changed
	switch {
	case !slices.Contains(inputFormats, f.inputFormat):
		return fmt.Errorf("--input-format %s: choose samples or lower-distance", f.inputFormat)
	case !slices.Contains(outputFormats, f.format):
		return fmt.Errorf("--format %s: choose csv, gudhi or lower-distance", f.format)
	case given("threshold") && !(f.threshold > 0):
		return fmt.Errorf("--threshold %v: it must be above 0", f.threshold)
	case f.cycles < 0:
		return fmt.Errorf("--cycles %d: it cannot be negative", f.cycles)
	case f.cycles > 0 && f.format != "csv":
		return fmt.Errorf("--format %s has no place for --cycles: use csv", f.format)
	case f.format == lowerDistance && (given("threshold") || given("plot")):
		return errors.New("--format lower-distance writes every edge scale and no bars, so it takes no --threshold or --plot")
	}
	if f.inputFormat == lowerDistance {
		for name := range strings.FieldsSeq("method embed k tau set columns rows rate resample fill landmarks") {
			if given(name) && (name != "landmarks" || f.landmarks.IsNumber()) {
				return fmt.Errorf("--%s is for samples, and a lower-distance matrix already holds the edge scales", name)
			}
		}
	}
	return nil
}

func (f *persistenceFlags) run(cmd *cobra.Command, path string) error {
	load := f.fromSamples
	if f.inputFormat == lowerDistance {
		load = f.fromMatrix
	}
	in, err := load(cmd, path)
	if err != nil {
		return err
	}
	if f.format == lowerDistance {
		stored := in.Edges.(*persistence.Edges)
		return f.output.write(cmd, func(w io.Writer) error { return diagram.WriteMatrix(cmd.Context(), w, stored) })
	}
	result, err := withProgress(cmd, path, in.States, func(ctx context.Context, _ signal.Signal) (diagram.Result, error) {
		return in.Compute(ctx, f.threshold, f.cycles)
	})
	if err != nil {
		return err
	}
	show.Notes(cmd.ErrOrStderr(), show.Loops(result.Diagram))
	write := result.WriteCSV
	if f.format == "gudhi" {
		write = result.WriteGUDHI
	}
	if err := f.output.write(cmd, write); err != nil {
		return err
	}
	if f.output.plotPath == "" {
		return nil
	}
	loop, err := in.LongestLoop(cmd.Context(), result)
	if err != nil {
		return err
	}
	method := f.method.name
	if result.Samples == nil {
		method = "" // a matrix has none
	}
	return output.Draw(f.output.plotPath, show.DiagramFigure(titleOf(path), method, result, in.States, loop))
}
