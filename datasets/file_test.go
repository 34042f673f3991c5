package datasets

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

func saved(t *testing.T, dir, name, content string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
		t.Fatal(err)
	}
	return path
}

func TestEachFileGetsItsOwnNoise(t *testing.T) {
	noise := func(cycle string) []float64 {
		data := load(t, "file", "snr_db=0", "path="+saved(t, t.TempDir(), "imu.csv", "x\n"+strings.Repeat(cycle, 500)))
		return floats.SubTo(make([]float64, data.Clean.Len()), data.Observed.Values, data.Clean.Values)
	}
	// Of 1,500 independent pairs, the correlation has a standard deviation of 0.026.
	if r := stat.Correlation(noise("1\n2\n4\n"), noise("4\n2\n1\n"), nil); !(math.Abs(r) < 0.1) {
		t.Errorf("the noise on two files of one length has a correlation of %g", r)
	}
}

func TestAnErrorDoesNotQuoteTheFile(t *testing.T) {
	for _, content := range []string{
		"x,y\n1,2\n3,private\n5,6\n7,8\n", "private words\nand more of them\n", "private:x:0:0:private:/private:/bin/sh\n",
		"{\"private\": private}", "private,private2\n",
	} {
		_, err := build(t, "file", "path="+saved(t, t.TempDir(), "notes.csv", content)).Load(t.Context(), Draw{})
		if err == nil || !strings.Contains(err.Error(), "notes.csv") ||
			strings.Contains(err.Error()[strings.Index(err.Error(), "notes.csv"):], "private") {
			t.Errorf("%q: error %v", content, err)
		}
	}
}

func TestTheSignalFilesOfAHeaderAreInputs(t *testing.T) {
	dir := t.TempDir()
	header := saved(t, dir, "r.hea", "r 2 100 2\na.dat 16 200 16 0 0 0 0 I\nb.dat 16 200 16 0 0 0 0 II\n")
	want := []string{saved(t, dir, "a.dat", "\x01\x00\x02\x00"), saved(t, dir, "b.dat", "\x01\x00\x02\x00")}
	if got := newFile().Params()[0].Companions(header); !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
