package rhythm

import (
	"flag"
	"math"
	"math/rand/v2"
	"testing"

	"flowtopo/internal/fixture"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"gonum.org/v1/gonum/floats"
)

var refitted = flag.Bool("refitted", false, "record the features, after the weights were fitted to them")

// fingerprint is what the networks see of a signal: each feature, summed over all candidates.
type fingerprint struct {
	Candidates    int
	Rhythm, Cycle []float64
}

// probes are simulated: beats that are uneven, pause and fade, under hum and drift; and a chirp in two channels.
func probes() map[string][][]float64 {
	const n = 2400
	random := rand.New(rand.NewPCG(1, 1))
	beats, x, y := make([]float64, n), make([]float64, n), make([]float64, n)
	for at := 20.0; at < n; at += []float64{61, 58, 63, 60, 38, 82, 60, 59, 150}[random.IntN(9)] {
		for i := range beats {
			since := float64(i) - at
			beats[i] += 6 * math.Exp(-at/700) * (math.Exp(-since*since/4) + 0.3*math.Exp(-(since-15)*(since-15)/40))
		}
	}
	for i := range n {
		t := float64(i)
		beats[i] += 0.02*random.NormFloat64() + 0.1*math.Sin(t/1.1) + math.Sin(t/300)
		sin, cos := math.Sincos(t/30 + t*t/30_000)
		x[i], y[i] = sin+0.3*random.NormFloat64(), cos*cos*cos+0.1*random.NormFloat64()
	}
	return map[string][][]float64{"beats": {beats}, "chirp": {x, y}}
}

// The weights mean nothing for other features than those they were fitted to, however sensible the change.
func TestFeaturesAreThoseOfTheWeights(t *testing.T) {
	got := map[string]fingerprint{}
	for name, channels := range probes() {
		s := NewSearch(channels, fitted)
		s.KeepCycleFeatures = true
		candidates, err := s.Examine(t.Context(), s.Propose(Prior{}.bounds()), false)
		if err != nil {
			t.Fatal(err)
		}
		first := candidates[0]
		f := fingerprint{len(candidates), make([]float64, len(first.Features)), make([]float64, len(first.CycleFeatures[0]))}
		for _, c := range candidates {
			floats.Add(f.Rhythm, c.Features)
			for _, cycle := range c.CycleFeatures {
				floats.Add(f.Cycle, cycle)
			}
		}
		got[name] = f
	}
	want := fixture.Recorded(t, "testdata/features.json", got, *refitted)
	if diff := cmp.Diff(want, got, cmpopts.EquateApprox(1e-6, 1e-6)); diff != "" {
		t.Errorf("the features have changed, so run make weights:\n%s", diff)
	}
}
