package datasets

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// timed returns a table of so many samples at a rate, whose times jump by a gap after the tenth.
func timed(samples int, rate, gap float64, value func(seconds float64) float64) string {
	var text strings.Builder
	text.WriteString("time_s,x\n")
	for i := range samples {
		seconds := float64(i)/rate + gap*float64(min(i/10, 1))
		fmt.Fprintf(&text, "%.6f,%.6f\n", seconds, value(seconds))
	}
	return text.String()
}

func TestLabelsFindTheirSamples(t *testing.T) {
	dir := t.TempDir()
	steady := "path=" + saved(t, dir, "x.csv", timed(40, 10, 0, math.Sin))
	broken := "path=" + saved(t, dir, "gap.csv", timed(40, 10, 5, math.Sin))
	for _, c := range []struct {
		labels          string
		settings        []string
		events, periods []float64
	}{
		{"sample\n3\n13\n23\n99\n", []string{steady}, []float64{3, 13, 23}, nil},
		{"sample\n3\n13\n23\n", []string{steady, "rows=10:"}, []float64{3, 13}, nil},
		{"Beat;Seconds\r\nN;0,35\r\nV;1,3\r\nN;2,0\r\n", []string{steady}, []float64{3.5, 13, 20}, nil},
		{"seconds\n0.5\n6.5\n", []string{broken}, []float64{5, 15}, nil},
		{"sample,period\n1,8\n3,0\n", []string{steady, "rows=0:5"}, nil, []float64{0, 8, 8, 0, 0}},
		{"seconds,period\n0,0.5\n", []string{steady, "rows=0:3"}, nil, []float64{5, 5, 5}},
	} {
		data := load(t, "file", append(c.settings, "labels="+saved(t, dir, "labels.csv", c.labels))...)
		if !floats.EqualApprox(data.Events, c.events, 1e-6) || !floats.EqualApprox(data.Periods, c.periods, 1e-6) {
			t.Errorf("%q gives the events %v and the periods %v", c.labels, data.Events, data.Periods)
		}
	}
}

func TestBadLabelsNameTheirFault(t *testing.T) {
	dir := t.TempDir()
	path := "path=" + saved(t, dir, "x.csv", "x\n"+strings.Repeat("1\n3\n2\n", 10))
	for labels, want := range map[string]string{
		"beat\n3\n9\n":               "a column that is named sample or seconds",
		"sample\n9\n3\n12\n":         "label 2, at 3, comes before",
		"sample\n3\nNaN\n9\n":        "not a finite number (flowtopo inspect",
		"sample\n90\n95\n":           "no event lies within the 30 samples",
		"seconds\n0.5\n1.5\n":        "rate is unknown",
		"sample,period\n0,5\n9,-1\n": "label 2 is negative",
	} {
		_, err := build(t, "file", path, "labels="+saved(t, dir, "labels.csv", labels)).Load(t.Context(), Draw{})
		if err == nil || !strings.Contains(err.Error(), "labels.csv") || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", labels, err, want)
		}
	}
}

func TestRecordedNoiseKeepsItsPitchAndGetsItsLevel(t *testing.T) {
	tones := timed(4000, 200, 0, func(s float64) float64 { return 7 + math.Sin(2*math.Pi*5*s) + math.Sin(2*math.Pi*60*s) })
	path := "path=" + saved(t, t.TempDir(), "x.csv", timed(500, 50, 0, math.Sin))
	data := load(t, "file", path, "snr_db=6", "noise_from="+saved(t, t.TempDir(), "noise.csv", tones))
	added := residual(data, 0)
	near(t, "the noise's size", stat.PopStdDev(added, nil), stat.PopStdDev(data.Clean.Values, nil)*math.Pow(10, -0.3), 1e-9)
	// 5 Hz is reversed after five samples at 50 Hz. An alias of 60 Hz would repeat after them.
	near(t, "the correlation over half a period", stat.Correlation(added[5:], added[:495], nil), -1, 0.01)

	moved := load(t, "file", path, "snr_db=6", "noise_from="+saved(t, t.TempDir(), "other.csv", tones))
	if !slices.Equal(moved.Observed.Values, data.Observed.Values) {
		t.Error("the draw depends on where the noise is kept")
	}
	for settings, want := range map[string]string{"noise=0": "needs a level", "noise_colour=pink": "leave out noise_colour"} {
		_, err := build(t, "file", path, settings, "noise_from=noise.csv").Load(t.Context(), Draw{})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %q", settings, err, want)
		}
	}
}
