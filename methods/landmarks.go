package methods

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"flowtopo/methods/internal/nearest"
	"flowtopo/methods/internal/parallel"
	"flowtopo/methods/persistence"
	"flowtopo/signal"
)

// Subsample is the landmarks that stand in for all the samples of a space.
type Subsample struct {
	Samples []int   // in rising order
	Cover   float64 // the distance within which every state has a landmark
	// Bound is the bottleneck distance, in the filtration's scale, within which their diagram lies of that of all
	// samples. So no end of a bar is further off, and a bar over twice as long is really there. It is NaN if unknown.
	Bound  float64
	Proved bool // or else Bound is an estimate
}

// Stable is a Space that has a stability theorem.
type Stable interface {
	// Bound returns the most by which the diagram moves if every state lies within a distance of one that is kept.
	Bound(cover float64) float64
}

// ExactLimit returns the most samples of a space whose diagram is computed exactly.
func ExactLimit(space Space) int {
	if _, ok := space.(Streamed); ok {
		return persistence.MaxSourceVertices
	}
	return persistence.MaxVertices
}

// ChooseLandmarks returns up to count samples by [persistence.Landmarks], with a bound on what the rest would change. It
// is proved if the space is [Stable], and estimated if it is [Streamed]. In any other, such as Fermat's, an edge's scale
// may depend on which samples are there.
func ChooseLandmarks(ctx context.Context, space Space, count int) (s Subsample, err error) {
	states := space.States().Slice(0, space.Complete())
	stable, isStable := space.(Stable)
	streamed, isStreamed := space.(Streamed)
	atJumps := 0
	if isStreamed && !isStable {
		atJumps = count / jumpShare
	}
	s.Samples, s.Cover, err = persistence.Landmarks(ctx, states, count-atJumps)
	switch {
	case err != nil:
	case isStable:
		s.Bound, s.Proved = stable.Bound(s.Cover), true
	case isStreamed:
		s.Samples = withJumps(s.Samples, states, atJumps)
		s.Bound, err = estimateBound(ctx, streamed, s.Samples, states.Len())
	default:
		s.Bound = math.NaN()
	}
	return s, err
}

// jumpShare is the number of landmarks for each that is kept for a jump.
const jumpShare = 20

// withJumps adds count samples at the ends of the longest steps in time. An ellipsoid there reaches across the step and
// may fill a loop, although its sample lies among the others and so is no likelier than they to be a landmark.
func withJumps(samples []int, states signal.Signal, count int) []int {
	steps, order := make([]float64, states.Len()), make([]int32, states.Len()-1)
	for i := range order {
		steps[i], order[i] = nearest.SquaredDistance(states.At(i), states.At(i+1)), int32(i)
	}
	slices.SortFunc(order, func(i, j int32) int { return cmp.Or(cmp.Compare(steps[j], steps[i]), cmp.Compare(i, j)) })
	taken := make([]bool, states.Len())
	for _, i := range samples {
		taken[i] = true
	}
	total := len(samples) + count
	for _, start := range order {
		for i := int(start); i <= int(start)+1 && len(samples) < total; i++ {
			if !taken[i] {
				samples, taken[i] = append(samples, i), true
			}
		}
	}
	slices.Sort(samples)
	return samples
}

// probes is the number of other samples from which a bound is estimated.
const probes = 1000

// estimateBound returns twice the greatest scale at which one of some random samples first meets a landmark. For balls,
// and with all samples, that is the proved bound. Ellipsoids obey no triangle inequality, so for them it is not.
func estimateBound(ctx context.Context, space Streamed, landmarks []int, n int) (float64, error) {
	samples, random := slices.Clone(landmarks), rand.New(rand.NewPCG(2, 2))
	for _, i := range random.Perm(n) {
		if _, isLandmark := slices.BinarySearch(landmarks, i); !isLandmark {
			if samples = append(samples, i); len(samples) == len(landmarks)+probes {
				break
			}
		}
	}
	source, err := space.Source(ctx, samples)
	if err != nil {
		return 0, err
	}
	first := make([]float64, len(samples)-len(landmarks)+1)
	err = parallel.For(ctx, len(first)-1, 16, func(from, to int) {
		low, high := make([]float64, len(landmarks)), make([]float64, len(landmarks))
		for probe := from; probe < to; probe++ {
			first[probe] = firstContact(source, len(landmarks)+probe, low, high)
		}
	})
	return 2 * slices.Max(first), err
}

// firstContact returns the least scale of an edge from v to the first len(low) vertices.
func firstContact(source persistence.Source, v int, low, high []float64) float64 {
	if source.Bounds(low, high, 0, v) {
		return slices.Min(low)
	}
	var edges []persistence.Edge
	latest := slices.Min(high)
	for u, least := range low {
		if least <= latest {
			edges = append(edges, persistence.Edge{U: u, V: v})
		}
	}
	source.Scales(low[:len(edges)], edges)
	return slices.Min(low[:len(edges)])
}
