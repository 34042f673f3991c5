package geometry

import (
	"fmt"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"flowtopo/methods/internal/nearest"
	"flowtopo/signal"
)

func hypersolidsOf(t *testing.T, x signal.Signal, shapes []float64) *hypersolids {
	t.Helper()
	source, err := sourceOf(x, shapes)
	if err != nil {
		t.Fatal(err)
	}
	return source.(*hypersolids)
}

func singleBracket(t *testing.T, p precision[float32], s *hypersolids) *bracket[float32] {
	t.Helper()
	usual, ok := usualFrame(s.x, s.factors)
	if !ok {
		t.Fatal("the mean shape has no factor")
	}
	return newShapes(p, usual, s.x, s.factors).newBracket()
}

// closeIn asks for the bounds of one row again and again, and holds each to the scale. It returns the last widths.
func closeIn(t *testing.T, name string, b bounder, s *hypersolids, v int) (widths []float64) {
	t.Helper()
	low, high, scales := make([]float64, v), make([]float64, v), make([]float64, v)
	exactRow(s, scales, 0, v)
	for range 12 {
		b.bounds(low, high, 0, v)
		for u, scale := range scales {
			if !(low[u] <= scale && scale <= high[u]) {
				t.Fatalf("%s: samples %d and %d meet at %v, outside %v to %v", name, u, v, scale, low[u], high[u])
			}
		}
	}
	return floats.DivTo(high, floats.SubTo(high, high, low), scales)
}

// Bounds that said nothing would be right, but of no use. The rows are longer than is worked on at once.
func TestBracketsOfEveryFormTighten(t *testing.T) {
	for _, d := range []int{4, 5, 8, 16} {
		x, shapes := ellipsoids(seeded(d), pairsAtOnce+40, d, 4, 4, 1)
		s := hypersolidsOf(t, x, shapes)
		for name, c := range map[string]struct {
			bounder
			widest float64
		}{
			"float64":       {newShapes(double(), givenFrame(d), x, s.factors).newBracket(), 1e-6},
			"plain float64": {newShapes(portable(&doubleLimits), givenFrame(d), x, s.factors).newBracket(), 1e-6},
			"float32":       {singleBracket(t, single(), s), 1e-3},
			"plain float32": {singleBracket(t, portable(&singleLimits), s), 1e-3},
		} {
			if widest := floats.Max(closeIn(t, name, c, s, x.Len()-1)); widest > c.widest {
				t.Errorf("%d-D in %s: a bracket stays %g wide", d, name, widest)
			}
		}
	}
}

// Once a bracket has closed in, only its margin is left. A quarter of that is enough, even on shapes for which float32
// would never be chosen.
func TestSinglePrecisionHasMarginToSpare(t *testing.T) {
	for _, d := range []int{4, 5, 8, 16, 33} {
		for seed, ratio := range []float64{1, 2, 10, 30, 100, 1e3, 1e5} {
			for _, wobble := range []float64{10, 0.1, 1e-3, 0} {
				x, shapes := ellipsoids(seeded(seed), 50-d, d, ratio, []float64{1, 10, 1e3}[(seed+d)%3], wobble)
				floats.AddConst([]float64{0, 1e4, 1e10}[seed%3], x.Values[:len(x.Values)/3])
				s := hypersolidsOf(t, x, shapes)
				b := singleBracket(t, single(), s)
				for i := range b.roundings {
					b.roundings[i] /= 4
				}
				for v := 1; v < x.Len(); v++ {
					closeIn(t, fmt.Sprintf("%d-D at ratio %g and wobble %g", d, ratio, wobble), b, s, v)
				}
			}
		}
	}
}

func TestVectorMomentsAreThePlainOnesButForRounding(t *testing.T) {
	for _, d := range []int{4, 5, 8, 16} {
		x, shapes := ellipsoids(seeded(d), 65, d, 30, 10, 1)
		s := hypersolidsOf(t, x, shapes)
		compareMoments(t, singleBracket(t, single(), s))
		compareMoments(t, newShapes(double(), givenFrame(d), x, s.factors).newBracket())
	}
}

func compareMoments[T float](t *testing.T, b *bracket[T]) {
	t.Helper()
	const first, place = 32, 64
	for i := range b.guesses {
		b.guesses[i] = T(1+i%7) / 3
	}
	b.setOwn(64)
	b.measure(b, first, place)
	got := slices.Clone(b.moments)
	b.measurePortable(first, place)
	for lane := range widthOf[T]() {
		most := b.moments[place+lane] * max(b.rounding, b.roundings[first+lane])
		for k := place + lane; k < len(got); k += pairsAtOnce {
			if want := b.moments[k]; !(want > 0 && math.Abs(float64(got[k]-want)) < float64(most)) {
				t.Errorf("%d-D: got %v, want %v to within %v", b.d, got[k], want, most)
			}
		}
	}
}

func TestMarginsCoverAnyErrorWithinTheRounding(t *testing.T) {
	for _, p := range []precision[float32]{single(), portable(&singleLimits)} {
		checkMargins(t, p)
	}
	for _, p := range []precision[float64]{double(), portable(&doubleLimits)} {
		checkMargins(t, p)
	}
}

// checkMargins takes pairs that share their axes, where h(t) is the sum of weight/(1 + t·ratio), and spoils their moments.
func checkMargins[T float](t *testing.T, p precision[T]) {
	t.Helper()
	random, told := seeded(1), 0
	b := (&shapes[T]{precision: p, roundings: make([]T, pairsAtOnce)}).newBracket()
	logNormal := func(deviation float64) float64 { return math.Exp(deviation * random.NormFloat64()) }
	const rounds = 200
	for range rounds {
		var scales, low, high [pairsAtOnce]float64
		for k := range scales {
			weights, ratios, common := make([]float64, 1+k%4), make([]float64, 1+k%4), logNormal(3)
			for i := range weights {
				weights[i], ratios[i] = logNormal(3), common*logNormal(float64(k%5))
			}
			moment := func(t, power float64) (sum float64) {
				for i, weight := range weights {
					sum += weight / math.Pow(1+t*ratios[i], power)
				}
				return sum
			}
			best := 0.0
			scales[k] = math.Sqrt(-goldenSection(-30, 30, 60, func(logT float64) float64 {
				best = math.Exp(logT)
				return -moment(best, 1) * best / (1 + best)
			}, func(float64) bool { return false }))
			b.guesses[k] = min(max(T(best*logNormal(math.Pow(10, 0.5-3*random.Float64()))), p.leastGuess), p.widestGuess)
			guess, rounding := float64(b.guesses[k]), math.Pow(10, -2-4*random.Float64())
			spoil := func() float64 { return rounding * float64(2*random.IntN(2)-1) }
			h := moment(guess, 1) * (1 + spoil())
			b.roundings[k], b.moments[k] = T(rounding), T(h)
			for power := 2; power <= 3; power++ {
				b.moments[(power-1)*pairsAtOnce+k] = T(h * (moment(guess, float64(power))/moment(guess, 1) + spoil()))
			}
		}
		b.radau(b, low[:], high[:], 0)
		for k, scale := range scales {
			if !(low[k] <= scale && scale <= high[k]) {
				t.Fatalf("with errors of %g, %v is outside %v to %v", b.roundings[k], scale, low[k], high[k])
			}
			if low[k] > 0 {
				told++
			}
		}
	}
	if told < rounds*pairsAtOnce/2 {
		t.Errorf("only %d brackets say anything", told)
	}
}

// The signal is simulated: a loop that turns in 16 dimensions.
func TestNoiseLetsBracketsTakeSinglePrecision(t *testing.T) {
	const n, d = 600, 16
	for noise, want := range map[float64]bool{0.1: vectors, 0: false} {
		x := gaussianCloud(seeded(1), n, d)
		for k, value := range x.Values {
			x.Values[k] = 1e6 + math.Exp(math.Sin(float64(k/d+10*(k%d))/31)) + noise*value
		}
		source, err := NewContacts(t.Context(), x, indices(n), NewFlow(x, nearest.New(x, n), 60, 30).Fit)
		if err != nil {
			t.Fatal(err)
		}
		if _, got := source.(*hypersolids).bounders()().(*bracket[float32]); got != want {
			t.Errorf("with noise of %g, float32 is chosen: %t", noise, got)
		}
		checkSource(t, fmt.Sprint("noise of ", noise), source)
	}
}
