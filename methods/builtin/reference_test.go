package builtin_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"flowtopo/internal/fixture"
	"flowtopo/methods"
	"flowtopo/methods/builtin"
	"flowtopo/param"
	"flowtopo/signal"
)

// paper holds the settings with which the reference files were computed.
var paper = []string{"embed=none", "k=20", "tau=7", "min_lag=15"}

// newMethod makes a method with those of the KEY=VALUE settings that it has a parameter for.
func newMethod[T any](t testing.TB, name string, settings ...string) T {
	t.Helper()
	method, err := builtin.Registry().New(name)
	if err != nil {
		t.Fatal(err)
	}
	set(t, method, settings...)
	return method.(T)
}

func set(t testing.TB, method methods.Method, settings ...string) {
	t.Helper()
	for _, setting := range settings {
		if key, value, _ := strings.Cut(setting, "="); slices.Contains(method.Params().Names(), key) {
			if err := method.Params().Apply(param.Setting{Name: key, Value: value}); err != nil {
				t.Fatal(err)
			}
		}
	}
}

func findLoop(t testing.TB, name string, x signal.Signal, settings ...string) methods.Loop {
	t.Helper()
	return loopOf(t, newMethod[methods.Filtration](t, name, settings...), x)
}

func loopOf(t testing.TB, filtration methods.Filtration, x signal.Signal) methods.Loop {
	t.Helper()
	space, err := filtration.Build(t.Context(), x)
	if err != nil {
		t.Fatal(err)
	}
	loop, err := methods.FindLoop(t.Context(), space)
	if err != nil {
		t.Fatal(err)
	}
	return loop
}

func denoise(t testing.TB, name string, x signal.Signal, settings ...string) methods.Denoised {
	t.Helper()
	return denoised(t, newMethod[methods.Denoiser](t, name, settings...), x)
}

func denoised(t testing.TB, denoiser methods.Denoiser, x signal.Signal) methods.Denoised {
	t.Helper()
	result, err := denoiser.Denoise(t.Context(), x)
	if err != nil {
		t.Fatal(err)
	}
	return result
}

func timeReturns(t testing.TB, name string, x signal.Signal, settings ...string) methods.Returns {
	t.Helper()
	returns, err := newMethod[methods.ReturnTimer](t, name, settings...).Returns(t.Context(), x)
	if err != nil {
		t.Fatal(err)
	}
	return returns
}

// h1 lists the births and deaths of the bars that the reference files list: those above rounding error.
func h1(loop methods.Loop) []float64 {
	var values []float64
	for _, bar := range loop.Diagram.H1 {
		if bar.Length() > 1e-9*bar.Death {
			values = append(values, bar.Birth, bar.Death)
		}
	}
	return values
}

func TestBarsMatchTheReference(t *testing.T) {
	for _, input := range []string{"chirp_clean", "chirp_20db", "hamiltonian_noisy", "loop_3d"} {
		for _, name := range []string{"ellipsoid", "rips", "fermat"} {
			t.Run(input+"/"+name, func(t *testing.T) {
				got := h1(findLoop(t, name, fixture.Reference(t, input+".csv"), paper...))
				want := fixture.Reference(t, fmt.Sprintf("%s.h1.%s.csv", input, name)).Values
				if diff := cmp.Diff(want, got, cmpopts.EquateApprox(1e-6, 0)); diff != "" {
					t.Error(diff)
				}
			})
		}
	}
}

func TestFiltersMatchTheReference(t *testing.T) {
	for _, file := range []string{
		"chirp_20db.denoised.ellipsoid", "chirp_20db.denoised.rips", "chirp_20db.denoised.knn",
		"loop_3d.denoised.ellipsoid", "loop_3d.denoised.rips",
	} {
		t.Run(file, func(t *testing.T) {
			input, name, _ := strings.Cut(file, ".denoised.")
			got := denoise(t, name, fixture.Reference(t, input+".csv"), paper...).Signal
			if diff := cmp.Diff(fixture.Reference(t, file+".csv"), got, cmpopts.EquateApprox(1e-6, 1e-10)); diff != "" {
				t.Error(diff)
			}
		})
	}
}

func referenceLags(t testing.TB, file string) []int {
	t.Helper()
	var lags []int
	for _, lag := range fixture.Reference(t, file).Values {
		lags = append(lags, int(lag))
	}
	return lags
}

func TestReturnsMatchTheReference(t *testing.T) {
	for _, input := range []string{"chirp_20db", "loop_3d"} {
		for _, name := range []string{"ellipsoid", "rips"} {
			t.Run(input+"/"+name, func(t *testing.T) {
				got := timeReturns(t, name, fixture.Reference(t, input+".csv"), paper...).Lags
				if diff := cmp.Diff(referenceLags(t, fmt.Sprintf("%s.returns.%s.csv", input, name)), got); diff != "" {
					t.Error(diff)
				}
			})
		}
	}
}
