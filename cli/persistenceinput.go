package cli

import (
	"context"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"flowtopo/cli/internal/exchange"
	"flowtopo/datasets/recording"
	"flowtopo/methods"
	"flowtopo/methods/persistence"
	"flowtopo/signal"
)

// filtered is the edge scales of a file, and where they come from.
type filtered struct {
	edges   persistence.Source // stored, if they are to be written
	samples []int              // the sample that each vertex is; nil for a matrix
	total   int
	bound   float64 // on the error of a subsample; NaN if there is none
	proved  bool
	method  string        // empty for a matrix
	states  signal.Signal // without samples for a matrix
	notes   methods.Notes
}

func (f *persistenceFlags) fromSamples(cmd *cobra.Command, path string) (filtered, error) {
	filtration, err := f.method.method()
	if err != nil {
		return filtered{}, err
	}
	f.input.options.Use = useOf(filtration)
	read, err := f.read(path)
	if err != nil {
		return filtered{}, err
	} else if read.Distances {
		return f.fromSquare(cmd, path, read.Signal)
	}
	in, err := withProgress(cmd, path, read.Signal, func(ctx context.Context, x signal.Signal) (filtered, error) {
		return f.filter(ctx, filtration, x)
	})
	printNotes(cmd, in.notes)
	return in, err
}

// useOf takes the rows for points if they are not to be embedded, and for samples if an embedding is given.
func useOf(filtration methods.Filtration) recording.Use {
	switch embed, err := filtration.Params().Find("embed"); {
	case err != nil || embed.String() == "auto":
		return recording.SeriesOrCloud
	case embed.String() == "none":
		return recording.Cloud
	}
	return recording.Series
}

// fromSquare takes the rows of a matrix of distances as the edge scales.
func (f *persistenceFlags) fromSquare(cmd *cobra.Command, path string, matrix signal.Signal) (filtered, error) {
	if f.landmarks > 0 {
		return filtered{}, usageError{fmt.Errorf("--landmarks is for samples, and %s is a matrix of distances", displayName(path))}
	}
	printWarnings(cmd, []string{"the table is a matrix of distances, so its values were taken as the edge scales, " +
		"and no method was applied; --columns all takes its rows as points"})
	return filtered{edges: exchange.FromSquare(matrix)}, nil
}

func (f *persistenceFlags) filter(ctx context.Context, filtration methods.Filtration, x signal.Signal) (filtered, error) {
	space, err := filtration.Build(ctx, x)
	if err != nil {
		return filtered{}, err
	}
	n := space.Complete()
	in := filtered{
		samples: methods.AllSamples(space), total: n,
		method: f.method.name, states: space.States().Slice(0, n), notes: space.Notes(),
	}
	in.notes.NoLoop = "" // that is about cycles in time; a cloud can have a loop without one
	if err := f.subsample(ctx, space, &in); err != nil {
		return in, err
	}
	if f.format == lowerDistance {
		in.edges, err = space.Edges(ctx, in.samples)
	} else if err = persistence.CheckSourceSize(len(in.samples)); err == nil {
		in.edges, err = methods.SourceOf(ctx, space, in.samples)
	}
	return in, err
}

func (f *persistenceFlags) fromMatrix(cmd *cobra.Command, path string) (filtered, error) {
	if err := f.output.check(path); err != nil {
		return filtered{}, err
	}
	source := cmd.InOrStdin()
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return filtered{}, err
		}
		defer file.Close()
		source = file
	}
	edges, err := exchange.ReadMatrix(cmd.Context(), source, displayName(path))
	if err != nil {
		return filtered{}, err
	}
	fmt.Fprintf(cmd.ErrOrStderr(), "matrix: %d vertices\n", edges.Len())
	return filtered{edges: edges}, nil
}
