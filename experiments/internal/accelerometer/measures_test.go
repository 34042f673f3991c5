package accelerometer

import (
	"math"
	"math/rand/v2"
	"testing"

	"flowtopo/experiments/internal/view"
	"flowtopo/internal/figure"
	"flowtopo/signal"
)

// circle returns n samples that go round a circle about (5, 5) once in every 60.
func circle(n int, radius float64) signal.Signal {
	x := signal.New(n, "x", "y")
	for i := range n {
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / 60)
		copy(x.At(i), []float64{5 + radius*cos, 5 + radius*sin})
	}
	return x
}

func TestMeasuresOfACircle(t *testing.T) {
	x, halfSide := circle(60, 2), math.Sin(math.Pi/60)
	loop, err := loopLength(t.Context(), x)
	if err != nil {
		t.Fatal(err)
	}
	for name, pair := range map[string][2]float64{
		"amplitude": {amplitude(x), 2},
		"roughness": {roughness(x), 2 * 4 * halfSide * halfSide},
		"RMSE":      {rmse(x, circle(60, 3)), 1 / math.Sqrt2},
		"loop":      {loop, 2 * (math.Sqrt(3)/2 - halfSide)},
	} {
		if math.Abs(pair[0]-pair[1]) > 1e-9 {
			t.Errorf("%s is %g, want %g", name, pair[0], pair[1])
		}
	}
	if !math.IsNaN(rmse(x, signal.Signal{})) || !math.IsNaN(share(0, 0)) {
		t.Error("an RMSE without a truth, and a share of nothing, must be undefined")
	}
}

func TestFirstMotion(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, c := range []struct{ samples, rest, least, most int }{
		{5000, 0, 0, 0}, {5000, 100, 0, 0}, {5000, 1000, 1000, 1400}, {5000, 3000, 3000, 3500}, {5000, 5000, 0, 0},
		{600, 200, 0, 0}, {12, 0, 0, 0},
	} {
		x := circle(c.samples, 1)
		for at := range 2 * c.rest {
			x.Values[at] = 5 + 0.01*random.NormFloat64()
		}
		if got := firstMotion(x, paperLength); got < c.least || got > c.most {
			t.Errorf("%+v: the segment starts at %d", c, got)
		}
	}
}

func TestTheSlowPartOfACycleIsNoRest(t *testing.T) {
	x := signal.New(20000, "pulse")
	for i := range x.Values {
		x.Values[i] = math.Pow(math.Sin(math.Pi*float64(i)/1500), 8)
	}
	if got := firstMotion(x, paperLength); got != 0 {
		t.Errorf("the segment starts at %d", got)
	}
}

func TestDecorrelation(t *testing.T) {
	// A cosine falls under 1/e after 0.19 of its period.
	if got := decorrelation(circle(3000, 1).Channel(0)); got != 12 {
		t.Errorf("the delay of a period of 60 is %d, want 12", got)
	}
	if got := decorrelation(make([]float64, 100)); got != 1 {
		t.Errorf("the delay of a constant is %d, want 1", got)
	}
}

func TestNoFlatLoopIsSeenEdgeOn(t *testing.T) {
	axes := []view.Axis{{Name: "a"}, {Name: "b"}, {Name: "c"}}
	random := rand.New(rand.NewPCG(3, 4))
	least, leastUnturned := math.Inf(1), math.Inf(1)
	for range 200 {
		var channels [3][]float64
		for c := range channels { // equal sinusoids whose phases add up to nothing lie on a tilted plane
			phase := 2*math.Pi*float64(c)/3 + math.Pi*float64(random.IntN(2)) + 0.3*random.NormFloat64()
			for i := range 60 {
				channels[c] = append(channels[c], math.Sin(2*math.Pi*float64(i)/60+phase))
			}
		}
		loop := []figure.Trace{{X: channels[0], Y: channels[1], Z: channels[2]}}
		least = min(least, openness(sceneAround(axes, loop[0])("", loop)))
		leastUnturned = min(leastUnturned, openness(turnedScene(axes, [3]int{0, 1, 2}, cubeAround(loop[0]))("", loop)))
	}
	if !(least > 100*leastUnturned) {
		t.Errorf("the narrowest view has openness %g, and %g without turning", least, leastUnturned)
	}
}
