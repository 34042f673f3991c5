package recording_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"math"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"flowtopo/datasets/recording"
)

func read(t testing.TB, content string, options recording.Options) *recording.Recording {
	t.Helper()
	r, err := recording.Read(t.Context(), strings.NewReader(content), "in.csv", options)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// refuse checks that reading fails with one line that holds all the parts.
func refuse(t *testing.T, content string, options recording.Options, parts ...string) error {
	t.Helper()
	r, err := recording.Read(t.Context(), strings.NewReader(content), "in.csv", options)
	if err == nil {
		t.Fatalf("read %d rows of %q with warnings %q, want an error", r.Signal.Len(), r.Signal.Channels, r.Warnings)
	}
	for _, part := range parts {
		if !strings.Contains(err.Error(), part) || strings.Contains(err.Error(), "\n") {
			t.Errorf("error %q, want one line with %q", err, part)
		}
	}
	return err
}

func equal[T any](t *testing.T, what string, got, want T) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Errorf("%s (-want +got):\n%s", what, diff)
	}
}

func checkRate(t *testing.T, r *recording.Recording, want, tolerance float64) {
	t.Helper()
	if got := r.Signal.Rate; !(math.Abs(got-want) <= tolerance*want) {
		t.Errorf("rate %v, want %v; warnings %q", got, want, r.Warnings)
	}
}

// checkWarning checks that some warning holds part, or that there is none if part is empty.
func checkWarning(t *testing.T, r *recording.Recording, part string) {
	t.Helper()
	if all := strings.Join(r.Warnings, "\n"); !strings.Contains(all, part) || part == "" && all != "" {
		t.Errorf("warnings %q, want %q", r.Warnings, part)
	}
}

// lines returns what row gives for 0 to n-1, a line each.
func lines(n int, row func(i int) string) string {
	var text strings.Builder
	for i := range n {
		fmt.Fprintln(&text, row(i))
	}
	return text.String()
}

// wave is a value of two decimals that neither rises nor repeats soon.
func wave(row, channel int) float64 {
	return math.Round(900*math.Sin(float64((row+1)*(channel+1)))) / 100
}

func gzipped(content string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = w.Write([]byte(content)) // into memory
	_ = w.Close()
	return packed.String()
}

func written(t *testing.T, r *recording.Recording) string {
	t.Helper()
	var out strings.Builder
	if err := r.WriteCSV(&out, r.Signal); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

// testFile returns a simulated file of testdata, which make.py there has written.
func testFile(t testing.TB, name string) string {
	content, err := os.ReadFile("testdata/" + name)
	must(t, err)
	return string(content)
}

func readFile(t *testing.T, name string, options recording.Options) *recording.Recording {
	t.Helper()
	r, err := recording.ReadFile(t.Context(), "testdata/"+name, options)
	must(t, err)
	return r
}

func refuseFile(t *testing.T, path, cause string) {
	t.Helper()
	_, err := recording.ReadFile(t.Context(), path, recording.Options{})
	if err == nil || !strings.Contains(err.Error(), cause) {
		t.Errorf("error %v, want %q", err, cause)
	}
}

// checkWaves checks that the channels are so many rows of the given waves.
func checkWaves(t *testing.T, r *recording.Recording, rows int, tolerance float64, waves ...int) {
	t.Helper()
	x := r.Signal
	if x.Len() != rows || x.Dim() != len(waves) {
		t.Fatalf("%d rows of %q, want %d of %d channels; warnings %q", x.Len(), x.Channels, rows, len(waves), r.Warnings)
	}
	for i, got := range x.Values {
		if want := wave(i/x.Dim(), waves[i%x.Dim()]); math.Abs(got-want) > tolerance {
			t.Fatalf("row %d of %s is %v, want %v", i/x.Dim(), x.Channels[i%x.Dim()], got, want)
		}
	}
}

// checkPair checks a file of testdata that holds the usual two channels.
func checkPair(t *testing.T, name string, tolerance float64, warning string) *recording.Recording {
	t.Helper()
	r := readFile(t, name, recording.Options{})
	t.Run(name, func(t *testing.T) {
		equal(t, "channels", r.Signal.Channels, []string{"left", "right"})
		checkWaves(t, r, 100, tolerance, 0, 1)
		checkRate(t, r, 50, 1e-9)
		checkWarning(t, r, warning)
	})
	return r
}
