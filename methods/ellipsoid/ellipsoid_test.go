package ellipsoid_test

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"flowtopo/internal/fixture"
	"flowtopo/methods"
	"flowtopo/methods/ellipsoid"
)

func TestTheMethodIsThePapersEquations(t *testing.T) {
	p := newPaper(fixture.Reference(t, "chirp_20db.csv").Slice(350, 450), 10, 3, 8)
	method := ellipsoid.New()
	method.K, method.Tau, method.MinLag, method.Embed = p.k, p.tau, p.minLag, methods.NoEmbedding
	denoised, errDenoise := method.Denoise(t.Context(), p.x)
	returns, errReturns := method.Returns(t.Context(), p.x)
	if err := cmp.Or(errDenoise, errReturns); err != nil {
		t.Fatal(err)
	}
	scale := p.scale()
	if got := denoised.Notes.Loop.Bar.Death; math.Abs(got/scale-1) > 1e-9 || slices.Max(returns.Lags) == 0 {
		t.Fatalf("the loop dies at %v, want %v; the lags are %v", got, scale, returns.Lags)
	}
	for i := range p.x.Len() {
		if got, want := denoised.Signal.At(i), p.filter(i, scale); !floats.EqualApprox(got, want, 1e-9) {
			t.Errorf("sample %d becomes %v, want %v", i, got, want)
		}
		if got, want := returns.Lags[i], p.firstReturn(i, scale); got != want {
			t.Errorf("sample %d returns after %d, want %d", i, got, want)
		}
	}
}

func TestThePeriodIsNotedOnceIfOnlyTheLagNeedsIt(t *testing.T) {
	for _, k := range []int{20, methods.Auto} {
		method := ellipsoid.New()
		method.K, method.Tau, method.Embed = k, 7, methods.NoEmbedding
		returns, err := method.Returns(t.Context(), fixture.Reference(t, "chirp_20db.csv"))
		periods := slices.DeleteFunc(returns.Notes.Choices, func(c methods.Choice) bool { return c.Name != "period" })
		if err != nil || len(periods) != 1 {
			t.Errorf("with k = %d, the notes on the period are %v; error %v", k, periods, err)
		}
	}
}
