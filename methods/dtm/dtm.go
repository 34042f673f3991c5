// Package dtm is the ellipsoidal filtration weighted by the distance to measure, which makes it robust to outliers.
//
// A sample's distance to measure is the root mean square distance to its few nearest samples, and at least the
// distance to the nearer of its two neighbours in time: an outlier that lands on another part of the orbit is
// still an outlier. Fast parts of a flow are sparse without being wrong, so the distance is divided by its median
// over the samples near in time. That ratio is the sample's isolation.
//
// A sample whose isolation exceeds the tolerance counts for little in the ellipsoids of others, which it would
// otherwise blow up, and has no edges until the scale reaches the excess. With no such sample, the filtration is
// the plain one.
package dtm

import (
	"context"
	"math"
	"slices"

	"flowtopo/methods"
	"flowtopo/methods/internal/cloud"
	"flowtopo/methods/internal/dsp"
	"flowtopo/methods/internal/geometry"
	"flowtopo/methods/internal/nearest"
	"flowtopo/methods/internal/neighbourhood"
	"flowtopo/methods/internal/option"
	"flowtopo/methods/internal/parallel"
	"flowtopo/methods/persistence"
	"flowtopo/param"
	"flowtopo/signal"
)

// referenceSpan is the number of samples on each side whose median distance to measure is the local norm.
// It is short, because the speed of a flow can change several-fold within a few samples.
const referenceSpan = 3

// Method is a filtration. Make one with [New], and then change its fields.
type Method struct {
	K, Tau    int     // as for the plain ellipsoids
	Mass      int     // the number of nearest samples in the distance to measure
	Tolerance float64 // the isolation up to which a sample is fully trusted
	methods.Cloud
}

// New returns the method with its defaults.
func New() *Method {
	return &Method{K: methods.Auto, Tau: methods.Auto, Mass: 5, Tolerance: 2, Cloud: methods.DefaultCloud()}
}

// Params binds the method's parameters.
func (m *Method) Params() param.List {
	return slices.Concat(option.Flow(&m.K, &m.Tau), param.List{
		param.Int(&m.Mass, "mass", "nearest samples in the distance to measure").AtLeast(1),
		param.Float(&m.Tolerance, "tolerance", "distance to measure, over its local median, that is still trusted").AtLeast(1),
	}, m.Cloud.Params())
}

// Build returns a space that is also a [methods.Neighbourhoods].
func (m *Method) Build(ctx context.Context, x signal.Signal) (methods.Space, error) {
	points, err := cloud.New(ctx, x, m, m.Cloud)
	if err != nil {
		return nil, err
	}
	isolation, err := isolations(ctx, points, m.Mass)
	if err != nil {
		return nil, err
	}
	flow := points.Flow(m.K, m.Tau)
	flow.Trust = make([]float64, len(isolation))
	entry := make([]float64, len(isolation))
	for i, ratio := range isolation {
		// The fourth power outweighs the square with which a distance enters a covariance.
		flow.Trust[i] = math.Pow(m.Tolerance/max(ratio, m.Tolerance), 4)
		entry[i] = m.Grid.RoundUp(max(0, ratio-m.Tolerance))
	}
	ellipsoids, err := neighbourhood.Ellipsoids(points, methods.DefaultQuery(), flow.Fit)
	return space{ellipsoids, entry}, err
}

func isolations(ctx context.Context, points *cloud.Cloud, mass int) ([]float64, error) {
	n := points.Complete()
	distances := make([]float64, n)
	err := parallel.For(ctx, n, 256, func(from, to int) {
		var found []nearest.Neighbour
		for i := from; i < to; i++ {
			found = points.Index.Nearest(i, mass, found)
			for _, neighbour := range found {
				distances[i] += neighbour.Squared / float64(len(found))
			}
			distances[i] = math.Sqrt(max(distances[i], squaredStep(points.Points, i)))
		}
	})
	ratios := make([]float64, n)
	var near []float64
	for i := range ratios {
		near = append(near[:0], distances[max(0, i-referenceSpan):min(n, i+referenceSpan+1)]...)
		if norm := dsp.Select(near, len(near)/2); norm > 0 { // among repeated values there is nothing to compare with
			ratios[i] = distances[i] / norm
		}
	}
	return ratios, err
}

// squaredStep returns the squared distance from sample i to the nearer of its neighbours in time.
func squaredStep(x signal.Signal, i int) float64 {
	step := math.Inf(1)
	for _, j := range [...]int{i - 1, i + 1} {
		if 0 <= j && j < x.Len() {
			step = min(step, nearest.SquaredDistance(x.At(i), x.At(j)))
		}
	}
	return step
}

type space struct {
	*neighbourhood.Cover
	entry []float64 // the scale before which each sample has no edges
}

func (s space) Edges(ctx context.Context, samples []int) (*persistence.Edges, error) {
	source, err := s.Source(ctx, samples)
	if err != nil {
		return nil, err
	}
	return geometry.Store(ctx, source)
}

func (s space) Source(ctx context.Context, samples []int) (persistence.Source, error) {
	source, err := s.Cover.Source(ctx, samples)
	return geometry.Raised(source, func(scale float64, e persistence.Edge) float64 {
		return max(scale, s.entry[samples[e.U]], s.entry[samples[e.V]])
	}), err
}
