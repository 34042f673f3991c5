package rqa

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/mat"
	"pgregory.net/rapid"

	"flowtopo/internal/fixture"
	"flowtopo/methods"
	"flowtopo/methods/ellipsoid"
	"flowtopo/methods/fermat"
	"flowtopo/methods/rips"
	"flowtopo/signal"
)

var nearly = cmp.Options{
	cmpopts.EquateApprox(0, 1e-6), cmpopts.EquateNaNs(), cmpopts.IgnoreFields(Result{}, "Plot", "Notes"),
}

func analyse(t testing.TB, filtration methods.Filtration, x signal.Signal, change func(*Options)) Result {
	t.Helper()
	options := DefaultOptions()
	change(&options)
	result, err := Analyse(t.Context(), filtration, x, options)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func at(scale float64) func(*Options) {
	return func(o *Options) { o.Scale = methods.FixedScale(scale) }
}

func plainBalls() *rips.Method {
	m := rips.New()
	m.Embed, m.MinLag = methods.NoEmbedding, 1
	return m
}

func paperEllipsoids() *ellipsoid.Method {
	m := ellipsoid.New()
	m.K, m.Tau, m.Embed, m.MinLag = 20, 7, methods.NoEmbedding, 15
	return m
}

func single(values ...float64) signal.Signal {
	return signal.Signal{Channels: []string{"x"}, Values: values}
}

func whiteNoise(n int) signal.Signal {
	random, x := rand.New(rand.NewPCG(1, 2)), signal.New(n, "x", "y")
	for i := range x.Values {
		x.Values[i] = random.NormFloat64()
	}
	return x
}

// The values are those of PyRQA's manual.
func TestPublishedCheck(t *testing.T) {
	balls := rips.New()
	balls.Embed = methods.Embedding{Dim: 2, Delay: 2}
	got := analyse(t, balls, single(0.1, 0.5, 1.3, 0.7, 0.8, 1.4, 1.6, 1.2, 0.4, 1.1, 0.8, 0.2, 1.3), at(0.65))
	want := Result{
		Scale: 0.65, Rate: 45.0 / 121,
		Diagonal: Lines{Share: 14.0 / 34, Mean: 7.0 / 3, Longest: 3, Entropy: 0.636514},
		Vertical: Lines{Share: 0.4, Mean: 18.0 / 7, Longest: 4, Entropy: 0.955700},
	}
	if diff := cmp.Diff(want, got, nearly, cmpopts.IgnoreFields(Result{}, "ReturnTimes", "RPDE")); diff != "" {
		t.Error(diff)
	}
}

// slowLines spells out each lane of cells as text, and splits it at the gaps.
func slowLines(lanes map[int]string, minLine int) Lines {
	var all, long []float64
	for _, lane := range lanes {
		for run := range strings.FieldsSeq(lane) {
			if all = append(all, float64(len(run))); len(run) >= minLine {
				long = append(long, float64(len(run)))
			}
		}
	}
	want := Lines{Longest: math.NaN()}
	var cells, onLines float64
	for _, length := range all {
		cells, want.Longest = cells+length, slices.Max(all)
	}
	for _, length := range long {
		alike := slices.DeleteFunc(slices.Clone(long), func(other float64) bool { return other != length })
		onLines += length
		want.Entropy -= math.Log(float64(len(alike)) / float64(len(long)))
	}
	want.Share, want.Mean, want.Entropy = onLines/cells, onLines/float64(len(long)), want.Entropy/float64(len(long))
	return want
}

func TestMeasuresMatchTheirDefinitions(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n, density := rapid.IntRange(1, 70).Draw(t, "n"), rapid.Float64Range(0, 1).Draw(t, "density")
		options := Options{Theiler: rapid.IntRange(0, 5).Draw(t, "theiler"), MinLine: rapid.IntRange(1, 5).Draw(t, "line")}
		random := rand.New(rand.NewPCG(rapid.Uint64().Draw(t, "seed"), 0))
		cells, diagonals, verticals := map[[2]int]bool{}, map[int]string{}, map[int]string{}
		got := Result{Plot: emptyPlot(n)}
		for cell := range n * n {
			i, j, mark := cell/n, cell%n, " "
			if i == j || random.Float64() < density {
				cells[[2]int{i, j}], mark = true, "x"
				got.Plot.set(i, j)
			}
			if verticals[i] += mark; math.Abs(float64(i-j)) >= float64(options.Theiler) {
				diagonals[i-j] += mark
			}
		}
		oneWay := 0.0
		for cell := range cells {
			if !cells[[2]int{cell[1], cell[0]}] {
				oneWay++
			}
		}
		want := Result{
			Rate: float64(len(cells)) / float64(n*n), Asymmetry: oneWay / float64(len(cells)-n),
			Diagonal: slowLines(diagonals, options.MinLine), Vertical: slowLines(verticals, options.MinLine),
		}
		if err := got.measure(t.Context(), options); err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(want, got, nearly); diff != "" {
			t.Fatal(diff)
		}
	})
}

func TestEllipsoidsGiveADirectedPlotAndTheReferenceReturns(t *testing.T) {
	x := fixture.Reference(t, "chirp_20db.csv")
	got := analyse(t, paperEllipsoids(), x, func(*Options) {})
	space, _ := paperEllipsoids().Build(t.Context(), x)
	for i := range x.Len() {
		var inverse mat.Dense
		if err := inverse.Inverse(space.(methods.Neighbourhoods).Shape(i)); err != nil {
			t.Fatal(err)
		}
		for j := range x.Len() {
			v := mat.NewVecDense(2, []float64{x.At(j)[0] - x.At(i)[0], x.At(j)[1] - x.At(i)[1]})
			if want := mat.Inner(v, &inverse, v) <= got.Scale*got.Scale; got.Plot.At(i, j) != want {
				t.Fatalf("cell (%d, %d) should be %v", i, j, want)
			}
		}
	}
	if got.Asymmetry < 0.05 {
		t.Errorf("asymmetry %v", got.Asymmetry)
	}
	lags := fixture.Reference(t, "chirp_20db.returns.ellipsoid.csv").Values
	want := make([]int, 1+int(slices.Max(lags)))
	for _, lag := range lags {
		want[int(lag)]++
	}
	if diff := cmp.Diff(want[1:], got.ReturnTimes); diff != "" {
		t.Error(diff)
	}
}

// The signal spans several tiles.
func TestBallsIntersectWhereBallsOfTwiceTheRadiusContain(t *testing.T) {
	x := whiteNoise(2*tile + 70)
	contain := analyse(t, plainBalls(), x, at(0.5))
	intersect := analyse(t, plainBalls(), x, func(o *Options) {
		o.Scale, o.Neighbours = methods.FixedScale(0.25), methods.Intersect
	})
	if !slices.Equal(contain.Plot.words, intersect.Plot.words) || contain.Asymmetry != 0 {
		t.Errorf("rates %v and %v, asymmetry %v", contain.Rate, intersect.Rate, contain.Asymmetry)
	}
}

func TestRPDE(t *testing.T) {
	sawtooth := single()
	for i := range 100 {
		sawtooth.Values = append(sawtooth.Values, float64(i%10))
	}
	if got := analyse(t, plainBalls(), sawtooth, at(0.5)); got.RPDE != 0 || got.ReturnTimes[9] != 90 {
		t.Errorf("one period: RPDE %v of %v", got.RPDE, got.ReturnTimes)
	}
	for maxLag, want := range map[int]float64{0: math.Log(3) / math.Log(9), 50: math.Log(3) / math.Log(50), 8: 1.0 / 3} {
		var got Result
		got.countReturns([]int{4, 7, 9, 0, 9, 7, 4, 0}, maxLag)
		if math.Abs(got.RPDE-want) > 1e-12 || (maxLag == 8) != (len(got.Notes.Warnings) == 1) {
			t.Errorf("up to lag %d: RPDE %v, want %v; warnings %q", maxLag, got.RPDE, want, got.Notes.Warnings)
		}
	}
}

func TestUndefinedMeasuresAreNotZero(t *testing.T) {
	got, nan := analyse(t, plainBalls(), single(1, 2, 3, 4, 5), at(0.5)), math.NaN()
	want := Result{
		Scale: 0.5, Rate: 0.2, Asymmetry: nan, ReturnTimes: []int{}, RPDE: nan,
		Diagonal: Lines{nan, nan, nan, nan}, Vertical: Lines{Share: 0, Mean: nan, Longest: 1, Entropy: nan},
	}
	if diff := cmp.Diff(want, got, nearly); diff != "" {
		t.Error(diff)
	}
}

func TestRateSetsTheScale(t *testing.T) {
	for n, tolerance := range map[int]float64{300: 3e-5, rateSamples + 500: 0.004} {
		for _, rule := range []methods.Membership{methods.Inside, methods.Intersect} {
			got := analyse(t, plainBalls(), whiteNoise(n), func(o *Options) { o.Rate, o.Neighbours = 0.1, rule })
			if math.Abs(got.Rate-0.1) > tolerance {
				t.Errorf("%d samples, %s: rate %v", n, rule, got.Rate)
			}
		}
	}
}

func TestNoiseIsMeasuredWithAWarning(t *testing.T) {
	got := analyse(t, ellipsoid.New(), whiteNoise(600), func(*Options) {})
	if math.Abs(got.Rate-0.05) > 1e-5 || got.Diagonal.Share > 0.2 || got.RPDE < 0.6 ||
		!strings.Contains(strings.Join(got.Notes.Warnings, ""), "no loop found") {
		t.Errorf("RR %v, DET %v, RPDE %v, warnings %q", got.Rate, got.Diagonal.Share, got.RPDE, got.Notes.Warnings)
	}
}

func TestRefusals(t *testing.T) {
	for want, n := range map[string]int{"at most 30000": MaxSamples + 1, "needs balls or ellipsoids": 50} {
		if _, err := Analyse(t.Context(), fermat.New(), whiteNoise(n), DefaultOptions()); err == nil ||
			!strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestAMissedRateIsReported(t *testing.T) {
	levels := signal.New(400, "x") // ten levels: a tenth of the cells at the distance 0, and 28% up to 1
	for i := range levels.Values {
		levels.Values[i] = float64(i * 7 % 10)
	}
	for _, c := range []struct {
		x    signal.Signal
		rate float64
		want string
	}{
		{levels, 0.05, "is 0.1 and not 0.05: equal states tie"},
		{levels, 0.2, "is 0.28 and not 0.2: many distances tie at this scale, and any smaller one gives at most 0.1"},
		{levels, 0.28, ""},
		{whiteNoise(100), 0.001, "the main diagonal alone"},
		{whiteNoise(100), 0.05, ""},
	} {
		got := analyse(t, plainBalls(), c.x, func(o *Options) { o.Rate = c.rate })
		all := strings.Join(got.Notes.Warnings, "\n")
		if !strings.Contains(all, c.want) || c.want == "" && strings.Contains(all, "recurrence rate") {
			t.Errorf("rate %v: warnings %q, want %q", c.rate, all, c.want)
		}
	}
}
