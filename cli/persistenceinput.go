package cli

import (
	"context"
	"fmt"
	"os"

	"github.com/spf13/cobra"

	"flowtopo/cli/internal/diagram"
	"flowtopo/cli/internal/show"
	"flowtopo/datasets/recording"
	"flowtopo/methods"
	"flowtopo/signal"
)

func (f *persistenceFlags) fromSamples(cmd *cobra.Command, path string) (diagram.Input, error) {
	filtration, err := f.method.method()
	if err != nil {
		return diagram.Input{}, err
	}
	f.input.options.Use = useOf(filtration)
	read, err := f.read(path)
	if err != nil {
		return diagram.Input{}, err
	} else if read.Distances {
		return f.fromSquare(cmd, path, read.Signal)
	}
	filter := diagram.FromSamples
	if f.format == lowerDistance {
		filter = diagram.MatrixOf
	}
	in, err := withProgress(cmd, path, read.Signal, func(ctx context.Context, x signal.Signal) (diagram.Input, error) {
		return filter(ctx, filtration, x, f.landmarks)
	})
	show.Notes(cmd.ErrOrStderr(), in.Notes)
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
func (f *persistenceFlags) fromSquare(cmd *cobra.Command, path string, matrix signal.Signal) (diagram.Input, error) {
	if f.landmarks.IsNumber() {
		err := fmt.Errorf("--landmarks is for samples, and %s is a matrix of distances", displayName(path))
		return diagram.Input{}, usageError{err}
	}
	show.Warnings(cmd.ErrOrStderr(), []string{"the table is a matrix of distances, so its values were taken as the edge " +
		"scales, and no method was applied; --columns all takes its rows as points"})
	return diagram.Input{Edges: diagram.FromSquare(matrix)}, nil
}

func (f *persistenceFlags) fromMatrix(cmd *cobra.Command, path string) (diagram.Input, error) {
	if err := f.output.check(path); err != nil {
		return diagram.Input{}, err
	}
	source := cmd.InOrStdin()
	if path != "-" {
		file, err := os.Open(path)
		if err != nil {
			return diagram.Input{}, err
		}
		defer file.Close()
		source = file
	}
	edges, err := diagram.ReadMatrix(cmd.Context(), source, displayName(path))
	if err != nil {
		return diagram.Input{}, err
	}
	fmt.Fprintf(cmd.ErrOrStderr(), "matrix: %d vertices\n", edges.Len())
	return diagram.Input{Edges: edges}, nil
}
