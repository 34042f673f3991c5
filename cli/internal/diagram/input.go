// Package diagram takes a file's samples or matrix to their persistence diagram, and reads and writes the formats that
// other tools use for either.
package diagram

import (
	"context"

	"flowtopo/methods"
	"flowtopo/methods/persistence"
	"flowtopo/signal"
)

// Input is edge scales, and where they come from.
type Input struct {
	Edges  persistence.Source
	States signal.Signal // of the samples; none for a matrix
	Notes  methods.Notes
	kept   Subsampling
}

// FromSamples applies a filtration to x, or to its landmarks.
func FromSamples(ctx context.Context, filtration methods.Filtration, x signal.Signal, landmarks Landmarks) (Input, error) {
	space, in, err := build(ctx, filtration, x, landmarks)
	if err == nil {
		err = persistence.CheckSourceSize(len(in.kept.Samples))
	}
	if err == nil {
		in.Edges, err = methods.SourceOf(ctx, space, in.kept.Samples)
	}
	return in, err
}

// MatrixOf is [FromSamples] with the edges stored, as [persistence.Edges]. A matrix has no place to say that it is a
// subsample, so it is one only on request.
func MatrixOf(ctx context.Context, filtration methods.Filtration, x signal.Signal, landmarks Landmarks) (Input, error) {
	if landmarks == AutoLandmarks {
		landmarks = NoLandmarks
	}
	space, in, err := build(ctx, filtration, x, landmarks)
	if err == nil {
		in.Edges, err = space.Edges(ctx, in.kept.Samples)
	}
	return in, err
}

func build(ctx context.Context, f methods.Filtration, x signal.Signal, landmarks Landmarks) (methods.Space, Input, error) {
	space, err := f.Build(ctx, x)
	if err != nil {
		return nil, Input{}, err
	}
	n := space.Complete()
	in := Input{States: space.States().Slice(0, n), Notes: space.Notes()}
	in.kept = Subsampling{Samples: methods.AllSamples(space), Total: n}
	in.Notes.NoLoop = "" // that is about cycles in time; a cloud can have a loop without one
	err = in.subsample(ctx, space, landmarks)
	return space, in, err
}

// Compute returns the diagram up to a threshold, or 0 for none, with the samples that form so many of its longest loops.
func (in *Input) Compute(ctx context.Context, threshold float64, cycles int) (Result, error) {
	diagram, err := persistence.ComputeFrom(ctx, in.Edges, persistence.Options{Threshold: threshold})
	result := Result{Diagram: diagram, Subsampling: in.kept}
	if err == nil && cycles > 0 {
		result.Cycles, err = persistence.Cycles(ctx, in.Edges, diagram.H1[:min(cycles, len(diagram.H1))])
	}
	return result, err
}

// LongestLoop returns the vertices that form the result's longest loop, or nil if it has none or they have no places.
func (in *Input) LongestLoop(ctx context.Context, r Result) (_ []int, err error) {
	if in.States.Dim() < 2 || len(r.Diagram.H1) == 0 {
		return nil, nil
	}
	if len(r.Cycles) == 0 {
		if r.Cycles, err = persistence.Cycles(ctx, in.Edges, r.Diagram.H1[:1]); err != nil {
			return nil, err
		}
	}
	return r.Cycles[0], nil
}
