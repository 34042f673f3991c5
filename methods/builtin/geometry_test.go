package builtin_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/mat"

	"flowtopo/internal/fixture"
	"flowtopo/methods"
	"flowtopo/signal"
)

// move rotates x at random, multiplies it by factor and shifts it.
func move(x signal.Signal, random *rand.Rand, factor float64) signal.Signal {
	d := x.Dim()
	var qr mat.QR
	qr.Factorize(mat.NewDense(d, d, generate(d, d, func(int, int) float64 { return random.NormFloat64() }).Values))
	var rotation mat.Dense
	qr.QTo(&rotation)
	moved := x.Clone()
	mat.NewDense(x.Len(), d, moved.Values).Mul(mat.NewDense(x.Len(), d, x.Values), &rotation)
	for at, v := range moved.Values {
		moved.Values[at] = factor * (v + 100*float64(1+at%d))
	}
	return moved
}

func TestEllipsoidBarsIgnoreRotationShiftAndScale(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 5))
	for _, input := range []string{"chirp_20db.csv", "loop_3d.csv"} {
		x := fixture.Reference(t, input)
		want := h1(findLoop(t, "ellipsoid", x, paper...))
		for _, factor := range []float64{1e-6, 1, 37, 1e6} {
			got := h1(findLoop(t, "ellipsoid", move(x, random, factor), paper...))
			if diff := cmp.Diff(want, got, cmpopts.EquateApprox(1e-8, 0)); diff != "" {
				t.Errorf("%s times %g: %s", input, factor, diff)
			}
		}
	}
}

func TestDeadAxesChangeNoBar(t *testing.T) {
	x := fixture.Reference(t, "chirp_20db.csv")
	want := h1(findLoop(t, "ellipsoid", x, paper...))
	for channels := 3; channels <= 4; channels++ {
		padded := generate(x.Len(), channels, func(i, c int) float64 {
			if c < x.Dim() {
				return x.At(i)[c]
			}
			return 9.81
		})
		got := h1(findLoop(t, "ellipsoid", padded, paper...))
		if diff := cmp.Diff(want, got, cmpopts.EquateApprox(1e-8, 0)); diff != "" {
			t.Errorf("%d channels: %s", channels, diff)
		}
	}
}

func TestGridGivesThePapersPrintedScales(t *testing.T) {
	bar := findLoop(t, "ellipsoid", fixture.Reference(t, "chirp_clean.csv"), append(paper, "grid=0.001:2:20")...).Bar
	if math.Abs(bar.Birth-0.211) > 5e-4 || math.Abs(bar.Death-0.948) > 5e-4 {
		t.Errorf("got %g to %g, and the paper prints 0.211 to 0.948", bar.Birth, bar.Death)
	}
}

func TestIntersectingNeighboursAreThoseJoinedByAnEdge(t *testing.T) {
	x := fixture.Reference(t, "loop_3d.csv").Slice(0, 150)
	for _, name := range []string{"ellipsoid", "rips", "cknn", "tangent"} {
		settings := append(paper, "neighbours=intersect", "scale=0.6")
		space, err := newMethod[methods.Filtration](t, name, settings...).Build(t.Context(), x)
		if err != nil {
			t.Fatal(err)
		}
		edges, err := space.Edges(t.Context(), space.Stretch())
		if err != nil {
			t.Fatal(err)
		}
		want := generate(x.Len(), x.Dim(), func(i, c int) float64 {
			var sum, count float64
			for j := range x.Len() {
				if edges.At(i, j) <= 0.6 {
					sum, count = sum+x.At(j)[c], count+1
				}
			}
			return sum / count
		})
		got := denoise(t, name, x, settings...).Signal
		if diff := cmp.Diff(want.Values, got.Values, cmpopts.EquateApprox(0, 1e-9)); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
}

func TestCanovaWithEqualAxesIsRips(t *testing.T) {
	x := fixture.Reference(t, "loop_3d.csv")
	want := h1(findLoop(t, "rips", x, paper...))
	round, long := h1(findLoop(t, "canova", x, "embed=none", "ratio=1")), h1(findLoop(t, "canova", x, "embed=none"))
	if diff := cmp.Diff(want, round, cmpopts.EquateApprox(1e-8, 0)); diff != "" {
		t.Error(diff)
	}
	if long[1] < 1.5*round[1] {
		t.Errorf("thin ellipsoids close the loop at %g, and balls at %g", long[1], round[1])
	}
}

func TestWeightingKeepsTheHamiltoniansLoopDespiteOutliers(t *testing.T) {
	for repeat := range 3 {
		clean := findLoop(t, "ellipsoid", draw(t, "hamiltonian", repeat, "noise=0.02"), paper...).Bar
		x := draw(t, "hamiltonian", repeat, "noise=0.02", "outliers=0.02")
		plain, weighted := findLoop(t, "ellipsoid", x, paper...).Bar, findLoop(t, "dtm", x, paper...).Bar
		if weighted.Length() < 0.7*clean.Length() || weighted.Length() <= plain.Length() {
			t.Errorf("draw %d: the bar is %.2f long without outliers; with them %.2f plain and %.2f weighted",
				repeat, clean.Length(), plain.Length(), weighted.Length())
		}
	}
}
