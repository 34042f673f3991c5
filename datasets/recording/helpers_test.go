package recording_test

import (
	"bytes"
	"compress/gzip"
	"fmt"
	"math"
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
