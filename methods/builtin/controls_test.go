package builtin_test

import (
	"context"
	"errors"
	"math"
	"slices"
	"sort"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/stat"

	"flowtopo/methods"
	"flowtopo/methods/internal/geometry"
	"flowtopo/signal"
)

// twin is a method written straight from its definition.
type twin struct {
	x      signal.Signal
	shapes []*mat.SymDense
	edge   func(i, j int) float64
}

// othersByDistance lists all samples but i, the nearest first.
func othersByDistance(x signal.Signal, i int) (others []int) {
	for j := range x.Len() {
		if j != i {
			others = append(others, j)
		}
	}
	distance := func(k int) float64 { return floats.Distance(x.At(i), x.At(others[k]), 2) }
	sort.SliceStable(others, func(a, b int) bool { return distance(a) < distance(b) })
	return others
}

func ball(dim int, radius float64) *mat.SymDense {
	shape := mat.NewSymDense(dim, nil)
	for c := range dim {
		shape.SetSym(c, c, radius*radius)
	}
	return shape
}

func slowCkNN(x signal.Signal, k int) twin {
	w, radii := twin{x: x}, make([]float64, x.Len())
	for i := range radii {
		radii[i] = floats.Distance(x.At(i), x.At(othersByDistance(x, i)[k-1]), 2)
		w.shapes = append(w.shapes, ball(x.Dim(), radii[i]))
	}
	w.edge = func(i, j int) float64 {
		return floats.Distance(x.At(i), x.At(j), 2) / (2 * math.Sqrt(radii[i]*radii[j]))
	}
	return w
}

func slowSlopes(x signal.Signal, span int) signal.Signal {
	return generate(x.Len(), x.Dim(), func(i, c int) float64 {
		window := x.Channel(c)[max(0, i-span):min(x.Len(), i+span+1)]
		_, slope := stat.LinearRegression(floats.Span(make([]float64, len(window)), 1, float64(len(window))), window, nil, false)
		return slope
	})
}

func slowTangent(x signal.Signal, k, tau int, degrees float64) twin {
	w, slopes := twin{x: x}, slowSlopes(x, max(tau, 1))
	for i := range x.Len() {
		members := slices.DeleteFunc(othersByDistance(x, i), func(j int) bool {
			u, v := slopes.At(i), slopes.At(j)
			return math.Acos(floats.Dot(u, v)/floats.Norm(u, 2)/floats.Norm(v, 2)) > degrees*math.Pi/180
		})
		members = members[:min(k, len(members))]
		for j := max(0, i-tau); j <= min(x.Len()-1, i+tau); j++ {
			if !slices.Contains(members, j) {
				members = append(members, j)
			}
		}
		shape := mat.NewSymDense(x.Dim(), nil)
		for _, j := range members {
			shape.SymRankOne(shape, 1/float64(len(members)), w.offset(i, j))
		}
		w.shapes = append(w.shapes, shape)
	}
	w.edge = w.contact
	return w
}

func (w twin) offset(i, j int) *mat.VecDense {
	return mat.NewVecDense(w.x.Dim(), floats.SubTo(make([]float64, w.x.Dim()), w.x.At(j), w.x.At(i)))
}

// norm returns √(vᵀΣ⁻¹v).
func norm(v *mat.VecDense, sigma mat.Matrix) float64 {
	var solved mat.VecDense
	if err := solved.SolveVec(sigma, v); err != nil {
		return math.NaN()
	}
	return math.Sqrt(mat.Dot(v, &solved))
}

// contact is tested against the paper's own search in geometry and in ellipsoid.
func (w twin) contact(i, j int) float64 {
	full := func(k int) []float64 { return mat.DenseCopyOf(w.shapes[k]).RawMatrix().Data }
	return geometry.Contact(w.offset(i, j).RawVector().Data, full(i), full(j))
}

func (w twin) holds(i, j int, scale float64) bool { return norm(w.offset(i, j), w.shapes[i]) <= scale }

func (w twin) filter(scale float64) signal.Signal {
	return generate(w.x.Len(), w.x.Dim(), func(i, c int) float64 {
		var inside []float64
		for j := range w.x.Len() {
			if w.holds(i, j, scale) {
				inside = append(inside, w.x.At(j)[c])
			}
		}
		return stat.Mean(inside, nil)
	})
}

func (w twin) returns(scale float64, minLag int) []int {
	lags := make([]int, w.x.Len())
	for i := range lags {
		for j := i + minLag; j < len(lags) && lags[i] == 0; j++ {
			if w.holds(i, j, scale) && !w.holds(i, j-1, scale) {
				lags[i] = j - i
			}
		}
	}
	return lags
}

var closely = cmpopts.EquateApprox(1e-7, 1e-9)

func (w twin) check(t *testing.T, name string, settings ...string) {
	t.Helper()
	settings = append(settings, "embed=none", "scale=0.9", "min_lag=15")
	edges := findLoop(t, name, w.x, settings...).Edges
	for i := range w.x.Len() {
		for j := i % 7; j < i; j += 7 {
			if got, want := edges.At(i, j), w.edge(i, j); !cmp.Equal(got, want, closely) {
				t.Fatalf("%s %v joins %d and %d at %v, want %v", name, settings, i, j, got, want)
			}
		}
	}
	if diff := cmp.Diff(w.filter(0.9).Values, denoise(t, name, w.x, settings...).Signal.Values, closely); diff != "" {
		t.Errorf("the filter of %s %v: %s", name, settings, diff)
	}
	want := w.returns(0.9, 15)
	if got := timeReturns(t, name, w.x, settings...).Lags; !slices.Equal(got, want) || slices.Max(want) == 0 {
		t.Errorf("the returns of %s %v are %v, want %v", name, settings, got, want)
	}
}

// twinInputs have a bottleneck, a crossing, and three dimensions.
func twinInputs(t *testing.T) []signal.Signal {
	return []signal.Signal{
		draw(t, "chirp", 0, "snr_db=20").Slice(350, 490),
		draw(t, "figure-eight", 1, "snr_db=15", "samples=130"),
		draw(t, "pedalling", 2, "rate=50", "samples=120", "bottleneck=0.8"),
	}
}

func TestCkNNMatchesItsSlowTwin(t *testing.T) {
	for _, x := range twinInputs(t) {
		slowCkNN(x, 20).check(t, "cknn")
		slowCkNN(x, 3).check(t, "cknn", "k=3")
	}
}

func TestTangentMatchesItsSlowTwin(t *testing.T) {
	for _, x := range twinInputs(t) {
		slowTangent(x, 20, 7, 90).check(t, "tangent", "k=20", "tau=7")
		slowTangent(x, 8, 0, 90).check(t, "tangent", "k=8", "tau=0")
		slowTangent(x, 40, 3, 20).check(t, "tangent", "k=40", "tau=3", "angle=20") // fewer than k agree
		slowTangent(x, 20, 7, 180).check(t, "tangent", "k=20", "tau=7", "angle=180")
	}
}

func TestRoundEllipsoidsAreBallsOfTheSameSize(t *testing.T) {
	for _, x := range twinInputs(t) {
		w := slowTangent(x, 20, 7, 180)
		for i, shape := range w.shapes {
			w.shapes[i] = ball(x.Dim(), math.Sqrt(shape.Trace()/float64(x.Dim())))
		}
		w.check(t, "ellipsoid", "k=20", "tau=7", "round=true")
	}
}

func TestStandardisedMethodsIgnoreEachChannelsUnit(t *testing.T) {
	x := twinInputs(t)[0]
	convert := func(x signal.Signal) signal.Signal {
		return generate(x.Len(), 2, func(i, c int) float64 { return x.At(i)[c]*[]float64{0.01, 300}[c] + 5 })
	}
	eachMethod(t, func(t *testing.T, method methods.Method) {
		if !slices.Contains(method.Params().Names(), "standardise") {
			return
		}
		set(t, method, append(paper, "standardise=true")...)
		if filtration, ok := method.(methods.Filtration); ok {
			if diff := cmp.Diff(h1(loopOf(t, filtration, x)), h1(loopOf(t, filtration, convert(x))), closely); diff != "" {
				t.Error(diff)
			}
		}
		if denoiser, ok := method.(methods.Denoiser); ok {
			want, got := denoised(t, denoiser, x).Signal, denoised(t, denoiser, convert(x)).Signal
			if diff := cmp.Diff(convert(want).Values, got.Values, closely); diff != "" {
				t.Error(diff)
			}
		}
	})
}

func TestVelocitiesWeighAsMuchAsPositions(t *testing.T) {
	x := twinInputs(t)[1]
	space, err := newMethod[methods.Filtration](t, "rips", "embed=none", "velocity=3").Build(t.Context(), x)
	if err != nil {
		t.Fatal(err)
	}
	slopes := slowSlopes(x, 3)
	spread := func(x signal.Signal) float64 {
		return math.Hypot(stat.StdDev(x.Channel(0), nil), stat.StdDev(x.Channel(1), nil))
	}
	floats.Scale(spread(x)/spread(slopes), slopes.Values)
	want := generate(x.Len(), 4, func(i, c int) float64 { return slices.Concat(x.At(i), slopes.At(i))[c] })
	if diff := cmp.Diff(want.Values, space.States().Values, closely); diff != "" {
		t.Error(diff)
	}
	if got := denoise(t, "rips", x, "embed=none", "velocity=3").Signal; got.Dim() != 2 {
		t.Errorf("the filter gives %d channels", got.Dim())
	}
}

func TestManyScalesAtOnceAreEachScaleAlone(t *testing.T) {
	type nested interface {
		methods.Neighbourhoods
		AtScales(context.Context, []float64) ([]signal.Signal, [][]int, error)
	}
	scales := []float64{0, 0, 0.1, 0.3, 0.9, 2, 50}
	for _, x := range twinInputs(t) {
		for _, name := range []string{"ellipsoid", "rips", "cknn"} {
			for _, setting := range []string{"min_lag=1", "horizon=60", "embed=2,3", "neighbours=intersect", "arrival=closest"} {
				built, err := newMethod[methods.Filtration](t, name, append(paper, setting)...).Build(t.Context(), x)
				if err != nil {
					t.Fatal(err)
				}
				space := built.(nested)
				filtered, lags, err := space.AtScales(t.Context(), scales)
				for s, scale := range scales {
					want, errFilter := space.Filter(t.Context(), scale, methods.Mean)
					wantLags, errLags := space.FirstReturns(t.Context(), scale)
					if err := errors.Join(err, errFilter, errLags); err != nil {
						t.Fatal(err)
					}
					if !floats.EqualApprox(filtered[s].Values, want.Values, 1e-12) || !slices.Equal(lags[s], wantLags) {
						t.Errorf("%s with %s differs at the scale %g", name, setting, scale)
					}
				}
			}
		}
	}
}
