package methods

import (
	"context"

	"gonum.org/v1/gonum/mat"

	"flowtopo/methods/persistence"
	"flowtopo/signal"
)

// Space is a filtration built on one signal. It is built once and queried at many scales.
type Space interface {
	// States returns the points that the filtration works on, one per sample: the signal or its embedding.
	States() signal.Signal
	// Complete returns the number of leading states that are whole. A delay embedding has no full window for
	// its last samples, which then take no part in anything.
	Complete() int
	// Stretch returns the samples, in rising order, whose persistence sets the scale.
	Stretch() []int
	// Edges returns the scale at which each pair of the given samples is joined. Vertex v is samples[v].
	Edges(ctx context.Context, samples []int) (*persistence.Edges, error)
	// Notes returns what was chosen while building.
	Notes() Notes
}

// AllSamples returns the samples whose states are complete, for the edges of the whole space.
func AllSamples(space Space) []int {
	all := make([]int, space.Complete())
	for i := range all {
		all[i] = i
	}
	return all
}

// Streamed is a Space that can give its edges without storing them, and so for more samples.
type Streamed interface {
	// Source gives the same scales as Edges.
	Source(ctx context.Context, samples []int) (persistence.Source, error)
}

// SourceOf returns the edges of the given samples, which it stores only if the space is not [Streamed].
func SourceOf(ctx context.Context, space Space, samples []int) (persistence.Source, error) {
	if streamed, ok := space.(Streamed); ok {
		return streamed.Source(ctx, samples)
	}
	return space.Edges(ctx, samples)
}

// Neighbourhoods is a Space in which each sample has a ball or an ellipsoid that grows with the scale.
type Neighbourhoods interface {
	Space
	// Shape returns the matrix Σ such that sample i's neighbourhood at scale ε is {x : (x-xi)ᵀΣ⁻¹(x-xi) ≤ ε²}.
	Shape(i int) *mat.SymDense
	// Reach returns the least scale at which sample j lies in sample i's neighbourhood. It is not symmetric.
	Reach(i, j int) float64
	// Filter replaces each sample of the signal by the average of its neighbours at the given scale.
	Filter(ctx context.Context, scale float64, average Average) (signal.Signal, error)
	// FirstReturns gives each sample's lag to the first later return into its neighbourhood, or 0 for none.
	FirstReturns(ctx context.Context, scale float64) ([]int, error)
}

// Fitted is a Space whose shapes were fitted to nearby samples.
type Fitted interface {
	// Support returns the samples near sample i in time and in space. A sample can be in both lists.
	Support(i int) (temporal, spatial []int)
}
