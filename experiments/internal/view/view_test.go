package view

import (
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/mat"

	"flowtopo/signal"
)

func TestChannelsThatFitAreKept(t *testing.T) {
	x := signal.Signal{Channels: []string{"a", "b"}, Values: []float64{1, 2, 3, 4}}
	v, err := Of(x, []string{"g", "g"}, 3)
	if err != nil {
		t.Fatal(err)
	}
	if got := v.Project(x).Values; !slices.Equal(got, []float64{1, 2, 0, 3, 4, 0}) {
		t.Errorf("the projection is %v", got)
	}
	if v.Axes[1].Title() != "b (g)" || v.Axes[2].Name != "" || SharedUnit(v.Axes) != "g" {
		t.Errorf("the axes are %+v", v.Axes)
	}
}

func TestMoreChannelsGivePrincipalComponents(t *testing.T) {
	x := signal.New(40, "a", "b", "c")
	for i := range x.Len() { // an ellipse with its long axis along (0, 0.6, 0.8), and its short one along a
		sin, cos := math.Sincos(2 * math.Pi * float64(i) / 40)
		copy(x.At(i), []float64{sin, 3 * cos, 4 * cos})
	}
	v, err := Of(x, []string{"g", "g", "V"}, 2)
	if err != nil {
		t.Fatal(err)
	}
	projected := v.Project(x)
	if long, short := projected.At(0)[0], projected.At(10)[1]; math.Abs(long-5) > 1e-9 || math.Abs(short-1) > 1e-9 {
		t.Errorf("the half-axes are %g and %g, want 5 and 1", long, short)
	}
	if title := v.Axes[0].Title(); title != "component 1" {
		t.Errorf("a mixture of units is titled %q", title)
	}
	shadow := v.Shadow(mat.NewDiagDense(3, []float64{7, 1, 2}))
	if want := mat.NewDiagDense(2, []float64{0.36 + 2*0.64, 7}); !mat.EqualApprox(shadow, want, 1e-9) {
		t.Errorf("the shadow is\n%v", mat.Formatted(shadow))
	}
}
