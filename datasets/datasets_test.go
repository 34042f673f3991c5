package datasets

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"flowtopo/internal/fixture"
	"flowtopo/param"
)

// build makes a data set from its name and settings such as "snr_db=20".
func build(t *testing.T, name string, settings ...string) Dataset {
	t.Helper()
	var parsed []param.Setting
	for _, s := range settings {
		key, value, _ := strings.Cut(s, "=")
		parsed = append(parsed, param.Setting{Name: key, Value: value})
	}
	dataset, err := Registry().New(name, parsed...)
	if err != nil {
		t.Fatal(err)
	}
	return dataset
}

func draw(t *testing.T, dataset Dataset, d Draw) Data {
	t.Helper()
	data, err := dataset.Load(t.Context(), d)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func load(t *testing.T, name string, settings ...string) Data {
	t.Helper()
	return draw(t, build(t, name, settings...), Draw{Seed: 1})
}

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance) {
		t.Errorf("%s is %v, want %v ± %v", what, got, want, tolerance)
	}
}

func residual(data Data, c int) []float64 {
	values := data.Observed.Channel(c)
	floats.Sub(values, data.Clean.Channel(c))
	return values
}

func simulations() []string {
	return slices.DeleteFunc(Registry().Names(), func(name string) bool { return name == "file" })
}

func TestGeneratorsMatchTheReference(t *testing.T) {
	for _, name := range []string{"chirp", "hamiltonian"} {
		got, want := load(t, name).Observed, fixture.Reference(t, name+"_clean.csv")
		if !slices.Equal(got.Channels, want.Channels) || got.Len() != want.Len() {
			t.Fatalf("%s has %d samples of %q, want %d of %q", name, got.Len(), got.Channels, want.Len(), want.Channels)
		}
		near(t, name+"'s largest error", floats.Distance(got.Values, want.Values, math.Inf(1)), 0, 1e-10)
	}
}

func TestChirpPhaseGivesTheTrueReturns(t *testing.T) {
	phase := load(t, "chirp").Phase
	for i, want := range fixture.Reference(t, "chirp.returns.true.csv").Values {
		lag := max(slices.IndexFunc(phase[i:], func(p float64) bool { return p >= phase[i]+2*math.Pi }), 0)
		if float64(lag) != want {
			t.Fatalf("sample %d returns after %d samples, want %v", i, lag, want)
		}
	}
}

// Samples a true cycle apart must be far closer than samples half a cycle apart.
func TestSimulationsKnowTheirPhase(t *testing.T) {
	for _, name := range simulations() {
		data := load(t, name)
		x := data.Clean
		if !data.Simulated || len(data.Units) != x.Dim() || len(data.Phase) != x.Len() || !slices.IsSorted(data.Phase) {
			t.Fatalf("%s is not labelled as simulated, or lacks units or a rising phase", name)
		}
		distance := func(turn float64) (sum float64) {
			for i := range x.Len() / 2 {
				j, _ := slices.BinarySearch(data.Phase, data.Phase[i]+turn)
				sum += floats.Distance(x.At(i), x.At(j), 2)
			}
			return sum
		}
		near(t, name+"'s distance after a cycle over that after half", distance(2*math.Pi)/distance(math.Pi), 0, 0.35)
	}
}

func TestEveryBoundGivesFiniteSamples(t *testing.T) {
	for _, name := range simulations() {
		for _, p := range build(t, name).Params() {
			for _, bound := range []float64{p.Min, p.Max} {
				if p.Kind != param.KindFloat || math.IsInf(bound, 0) {
					continue
				}
				setting := p.Name + "=" + strconv.FormatFloat(bound, 'g', -1, 64)
				if err := load(t, name, "samples=3000", setting).Observed.Check(3000); err != nil {
					t.Errorf("%s with %s: %v", name, setting, err)
				}
			}
		}
		if err := load(t, name, "samples=2", "snr_db=0", "noise_colour=pink").Observed.Check(2); err != nil {
			t.Errorf("%s with two samples: %v", name, err)
		}
	}
}

func TestPedalling(t *testing.T) {
	data := load(t, "pedalling", "samples=35000")
	near(t, "the rate", data.Clean.Rate, 500, 0)
	near(t, "the period", 35000*2*math.Pi/data.Phase[34999], 350, 5)
	near(t, "the sensor's noise", stat.StdDev(residual(data, 0), nil), 0.2, 0.005)

	// Turning slowly, the sensor feels little but gravity.
	slow := load(t, "pedalling", "cadence=20").Clean
	for i := range slow.Len() {
		near(t, "the slow reading's length", floats.Norm(slow.At(i), 2), gravity, 1.2)
	}
}

func TestOscillatorsObeyTheirEquations(t *testing.T) {
	for name, c := range map[string]struct {
		setting string
		slope   func(s []float64) []float64
	}{
		"van-der-pol": {"period=5000", func(s []float64) []float64 { return []float64{s[1], 2*(1-s[0]*s[0])*s[1] - s[0]} }},
		"rossler": {"step=0.002", func(s []float64) []float64 {
			return []float64{-s[1] - s[2], s[0] + 0.2*s[1], 0.2 + s[2]*(s[0]-5.7)}
		}},
	} {
		x := load(t, name, c.setting, "samples=5000").Clean
		for i := 1; i < x.Len()-1; i += 50 {
			for k, want := range c.slope(x.At(i)) {
				near(t, name+"'s slope", (x.At(i + 1)[k]-x.At(i - 1)[k])*x.Rate/2, want, 5e-3)
			}
		}
	}
}

func TestNoise(t *testing.T) {
	for colour, correlation := range map[string][2]float64{"white": {0, 0.03}, "pink": {0.8, 0.12}, "brown": {1, 0.01}} {
		data := load(t, "chirp", "samples=20000", "snr_db=10", "noise_colour="+colour)
		for c := range 2 {
			noise := residual(data, c)
			near(t, colour+" SNR", 20*math.Log10(floats.Norm(data.Clean.Channel(c), 2)/floats.Norm(noise, 2)), 10, 0.15)
			near(t, colour+" correlation in time", stat.Correlation(noise[1:], noise[:19999], nil), correlation[0], correlation[1])
		}
	}
	ride := load(t, "pedalling", "samples=20000", "noise=0", "snr_db=0")
	near(t, "noise over variance, gravity apart",
		stat.Variance(residual(ride, 1), nil)/stat.Variance(ride.Clean.Channel(1), nil), 1, 0.04)

	moved := floats.Count(func(v float64) bool { return v != 0 }, residual(load(t, "chirp", "outliers=0.02"), 0))
	near(t, "the number of outliers", float64(moved), 10, 0)
}

func TestDraws(t *testing.T) {
	for _, name := range simulations() {
		dataset := build(t, name, "snr_db=20")
		first := draw(t, dataset, Draw{Seed: 1})
		for d, same := range map[Draw]bool{{Seed: 1}: true, {Seed: 2}: false, {Seed: 1, Repeat: 1}: false} {
			if slices.Equal(draw(t, dataset, d).Observed.Values, first.Observed.Values) != same {
				t.Errorf("%s: draw %+v is the same as the first: %v", name, d, !same)
			}
		}
		if !slices.Equal(load(t, name, "snr_db=0").Clean.Values, first.Clean.Values) {
			t.Errorf("%s: the clean signal depends on the noise", name)
		}
	}
}

// longerChirp is the chirp of a release that has added a parameter.
type longerChirp struct {
	model
	added int
}

func (c *longerChirp) Params() param.List {
	return append(param.List{param.Int(&c.added, "added", "")}, c.model.Params()...)
}

func TestDrawsSurviveANewParameter(t *testing.T) {
	later := simulated("chirp", "", func() (model, noise) {
		chirp, noise := newChirp()
		return &longerChirp{chirp, 7}, noise
	}).New()
	if err := later.Params().Apply(param.Setting{Name: "snr_db", Value: "20"}); err != nil {
		t.Fatal(err)
	}
	want := load(t, "chirp", "snr_db=20.0", "samples=500").Observed.Values
	if !slices.Equal(draw(t, later, Draw{Seed: 1}).Observed.Values, want) {
		t.Error("a new parameter changed the draw")
	}
	// Stored results depend on this draw staying as it is.
	near(t, "the first noisy value", want[0], 11.24702574284947, 1e-12)
}

func TestFile(t *testing.T) {
	write := func(name string) string {
		path := filepath.Join(t.TempDir(), name)
		if err := os.WriteFile(path, []byte("time (s);a (g);b\n0;1,5;1\n1;;2\n2;3,5;3\n4;0;5\n"), 0o666); err != nil {
			t.Fatal(err)
		}
		return "path=" + path
	}
	options := []string{`columns=["a"]`, "fill=linear", "resample=true", "rows=:4"}
	data := load(t, "file", append(options, write("ride.csv"))...)
	if !slices.Equal(data.Observed.Values, []float64{1.5, 2.5, 3.5, 1.75, 0}) || data.Clean.Len() != 0 || data.Simulated ||
		data.Title != "ride.csv" || data.Units[0] != "g" || len(data.Warnings) != 2 {
		t.Errorf("read %+v", data)
	}

	here := load(t, "file", append(options, "snr_db=10", write("here.csv"))...)
	there := load(t, "file", append(options, "snr_db=10", write("there.csv"))...)
	if !slices.Equal(here.Clean.Values, data.Observed.Values) || slices.Equal(here.Observed.Values, here.Clean.Values) ||
		!slices.Equal(here.Observed.Values, there.Observed.Values) {
		t.Error("noise must be added to the recording, and must not depend on where that is kept")
	}

	_, err := build(t, "file", write("bad.csv")).Load(t.Context(), Draw{})
	if err == nil || !strings.Contains(err.Error(), "line 3") || !strings.Contains(err.Error(), "dataset.fill") {
		t.Errorf("error %v, want the line and the key that helps", err)
	}
}
