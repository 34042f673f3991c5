package neighbourhood

import (
	"context"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"flowtopo/methods"
	"flowtopo/methods/internal/cloud"
	"flowtopo/methods/internal/geometry"
	"flowtopo/methods/internal/rhythm"
	"flowtopo/signal"
)

// covered gives each of some points in the plane the same ellipse, with half-axes of 10 along x and 1 along y.
func covered(query methods.Query) func(context.Context, signal.Signal) (*Cover, error) {
	return func(ctx context.Context, x signal.Signal) (*Cover, error) {
		options := methods.DefaultCloud()
		options.Embed.Dim, options.Embed.Delay = 1, 1
		points, err := cloud.WithRhythm(ctx, x, options, rhythm.Outline{})
		if err != nil {
			return nil, err
		}
		return Ellipsoids(points, query, func(_ int, into *geometry.Ellipsoid) {
			copy(into.Sigma, []float64{100, 0, 0, 1})
			into.Finish(0)
		})
	}
}

func plane(values ...float64) signal.Signal {
	return signal.Signal{Channels: []string{"x", "y"}, Values: values}
}

func coverOf(t *testing.T, x signal.Signal) *Cover {
	t.Helper()
	c, err := covered(methods.DefaultQuery())(t.Context(), x)
	if err != nil {
		t.Fatal(err)
	}
	return c
}

func TestShapeAndReachDescribeTheSameNeighbourhood(t *testing.T) {
	ellipses := coverOf(t, plane(0, 0, 30, 4, 1, 0, 2, 0))
	for _, c := range []struct {
		cover *Cover
		shape []float64
		reach float64
	}{
		{ellipses, []float64{100, 0, 0, 1}, 5},
		{ScaledBalls(ellipses.Cloud, ellipses.query, []float64{2, 1, 1, 1}), []float64{4, 0, 0, 4}, math.Hypot(15, 2)},
	} {
		shape, reach := c.cover.Shape(0), c.cover.Reach(0, 1)
		if !mat.EqualApprox(shape, mat.NewSymDense(2, c.shape), 1e-12) || math.Abs(reach-c.reach) > 1e-12 {
			t.Errorf("got %v and %g, want %v and %g", shape, reach, c.shape, c.reach)
		}
	}
}

func TestFilterTakesTheAverageThatIsAskedFor(t *testing.T) {
	c := coverOf(t, plane(0, 0, 1, 0, 8, 0, 0, 2))
	for average, want := range map[methods.Average][]float64{methods.Mean: {3, 0}, methods.Median: {1, 0}} {
		if got, err := c.Filter(t.Context(), 1, average); err != nil || !floats.EqualApprox(got.At(0), want, 1e-7) {
			t.Errorf("the %s is %v, want %v; error %v", average, got.Values, want, err)
		}
	}
}

// In a long recording each ellipsoid is fitted where it is used, and none is kept.
func TestALongSignalIsFilteredWithEllipsoidsToo(t *testing.T) {
	x := plane(slices.Repeat([]float64{0, 0, 6, 0, 0, 2}, mostKept/2)...)
	got, err := coverOf(t, x).Filter(t.Context(), 1, methods.Mean)
	if err != nil || !floats.EqualApprox(got.Values, slices.Repeat([]float64{3, 0, 3, 0, 0, 2}, mostKept/2), 1e-9) {
		t.Errorf("got %v, %v", got.Values[:6], err)
	}
}

func TestImpossibleScalesAreRefused(t *testing.T) {
	c := coverOf(t, plane(0, 0, 1, 0, 8, 0, 0, 2))
	for _, scale := range []float64{-1, math.NaN()} {
		if _, err := c.Filter(t.Context(), scale, methods.Mean); err == nil || !strings.Contains(err.Error(), "negative") {
			t.Errorf("at %g: got %v", scale, err)
		}
	}
	for _, scales := range [][]float64{nil, {2, 1}, {-1, 1}} {
		if _, _, err := c.AtScales(t.Context(), scales); err == nil || !strings.Contains(err.Error(), "must rise") {
			t.Errorf("at %v: got %v", scales, err)
		}
	}
}

func TestWithoutALoopNothingIsFilteredOrTimed(t *testing.T) {
	line := plane(slices.Repeat([]float64{0, 0, 1, 0, 2, 0, 1, 0}, 20)...)
	filtered, err := Apply(t.Context(), line, covered(methods.DefaultQuery()), Scaled.Denoise)
	if err != nil || filtered.Notes.NoLoop == "" || !slices.Equal(filtered.Signal.Values, line.Values) {
		t.Errorf("got %+v, %v", filtered, err)
	}
	returns, err := Apply(t.Context(), line, covered(methods.DefaultQuery()), Scaled.Returns)
	if err != nil || returns.Notes.NoLoop == "" || !slices.Equal(returns.Lags, make([]int, line.Len())) {
		t.Errorf("got %+v, %v", returns, err)
	}
}
