package recording_test

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"flowtopo/datasets/recording"
)

func TestWFDB(t *testing.T) {
	for _, name := range strings.Fields("format16 format24 format32 format212 format516 format524 two-files joined") {
		r := checkPair(t, "wfdb/"+name+".hea", 1e-12, "")
		equal(t, name, r.Units, []string{"mV", "mV"})
	}
	checkPair(t, "wfdb/format80.hea", 0.051, "")
	checkPair(t, "wfdb/format508.hea", 0.051, "")
	checkWaves(t, readFile(t, "wfdb/odd.hea", recording.Options{}), 99, 1e-12, 0)

	fast := readFile(t, "wfdb/rates.hea", recording.Options{Columns: []string{"fast"}})
	checkWaves(t, fast, 400, 1e-12, 2)
	checkRate(t, fast, 200, 0)
	refuseFile(t, "testdata/wfdb/hole.hea", `row 40, column "left": the value is missing`)
}

// folderOf writes files, given as a name and a content each, and returns the path of the first.
func folderOf(t testing.TB, files ...string) string {
	folder := t.TempDir()
	for i := 0; i < len(files); i += 2 {
		must(t, os.WriteFile(filepath.Join(folder, files[i]), []byte(files[i+1]), 0o666))
	}
	return filepath.Join(folder, files[0])
}

// wfdbRecords are headers with a file r.dat each. The bytes follow signal(5), and the wfdb package reads them the same.
var wfdbRecords = []struct {
	header, data string
	want         []float64
	warning      string
}{
	{"r 1 50 3\nr.dat 8 1 8 0 10\n", "\x00\x05\xfe", []float64{10, 15, 13}, ""},
	{"r 1 50 2\nr.dat 61 1\n", "\x01\x02\xff\xfe", []float64{258, -2}, ""},
	{"r 1 50 2\nr.dat 160 1\n", "\x02\x81\xfe\x7f", []float64{258, -2}, ""},
	{"r 1 50 3\nr.dat 310 1\n", "\x0a\x18\xfc\x0f", []float64{5, -2, 35}, ""},
	{"r 1 50 3\nr.dat 311 1\n", "\x05\xf8\x3f\x02", []float64{5, -2, 35}, ""},
	{"# note\r\n\r\nr 1 50/1000(3)\r\nr.dat 16+3 2(1)/uV 12 9 0 0 0 lead, two\r\n", "abc\x05\x00\x07\x00", []float64{2, 3}, ""},
	{"r 1 50 2 10:00:00 01/01/2024\nr.dat 80 2 8 1\n", "\x85\x87\x89", []float64{2, 3}, ""},
	{"r 1 50\nr.dat 16\n", "\xc8\x00", []float64{1}, "no gain"},
	{"r 2 50 3\nr.dat 80 1\nr.dat 80:1 1\n", "\x81\x82\x83\x84\x85\x86", []float64{1, 4, 3, 6}, "skewed"},
	{"r 1 50 2\nr.dat 80 1 8 0 1 4 0 a\n", "\x81\x82", []float64{1, 2}, "checksum"},
}

func TestWFDBHeaders(t *testing.T) {
	for _, c := range wfdbRecords {
		r, err := recording.ReadFile(t.Context(), folderOf(t, "r.hea", c.header, "r.dat", c.data), recording.Options{})
		must(t, err)
		equal(t, c.header, r.Signal.Values, c.want)
		checkRate(t, r, 50, 0)
		checkWarning(t, r, c.warning)
	}
	for header, cause := range map[string]string{
		"r 1 50 9\nr.dat 16\n":                "holds 2 of the 9 rows",
		"r 1 50 1\nr.dat 16x999999999\n":      "cut short",
		"r 1 50 1\nr.dat 16+999999\n":         "cut short",
		"r 2 50 1\nr.dat 16\n":                "announces 2 signals",
		"r 2 50 1\nr.dat 16\nr.dat 80\n":      "differ in format",
		"r 1 -50 1\nr.dat 16\n":               "no rate",
		"r 1 50 1\nr.dat 17\n":                "format 17",
		"r 1 50 1\nr.dat 516\n":               "FLAC",
		"r 1 50 1\nlost.dat 16\n":             `"lost.dat"`,
		"r 1 50 1\n../r.dat 16\n":             "outside its folder",
		"r 1 50 1\n/r.dat 16\n":               "outside its folder",
		"r/1 1 50 1\n../r 1\n":                "outside its folder",
		"r/1 1 50 1\nr 1\n":                   "does not fit",
		"r/1 1 50 19000000\n~ 19000000\n":     "gaps",
		"r 1 50 1\nr.dat 16 many/mV 12 0 0\n": "damaged in the line",
	} {
		refuseFile(t, folderOf(t, "r.hea", header, "r.dat", "1234"), cause)
	}
	_ = refuse(t, "r 1 50 1\nr.dat 16\n", recording.Options{}, "must be given by its path")
}

func TestNoLinkLeadsOutOfARecordsFolder(t *testing.T) {
	header := folderOf(t, "r.hea", "r 1 50 1\nr.dat 16\n")
	if err := os.Symlink(folderOf(t, "other", "1234"), filepath.Join(filepath.Dir(header), "r.dat")); err != nil {
		t.Skip(err)
	}
	refuseFile(t, header, `cannot read the file "r.dat"`)
	if _, err := recording.Files(t.Context(), header); err == nil {
		t.Error("the link was listed")
	}
}

func TestSegmentsOfVaryingLayout(t *testing.T) {
	path := folderOf(t, "r.hea", "r/4 2 50 5\nlayout 0\none 2\n~ 1\ntwo 2\n",
		"layout.hea", "layout 2 50 0\n~ 0 1/mV 8 0 0 0 0 a\n~ 0 1/mV 8 0 0 0 0 b\n",
		"one.hea", "one 1 50 2\none.dat 80 1/mV 8 0 0 0 0 b\n", "one.dat", "\x81\x82",
		"two.hea", "two 2 50 2\ntwo.dat 80 2/mV 8 0 0 0 0 b\ntwo.dat 80 1/mV 8 0 0 0 0 a\n", "two.dat", "\x88\x87\x8a\x89")
	r, err := recording.ReadFile(t.Context(), path, recording.Options{Fill: recording.FillLinear})
	must(t, err)
	equal(t, "values", r.Signal.Values, []float64{7, 1, 7, 2, 7, 3, 7, 4, 9, 5})
}

func TestFiles(t *testing.T) {
	for name, want := range map[string]string{
		"format16.hea": "format16.hea format16.dat",
		"joined.hea":   "joined.hea part1.dat part1.hea part2.dat part2.hea",
		"rates.atr":    "rates.atr",
	} {
		folder := filepath.Join("testdata", "wfdb")
		paths, err := recording.Files(t.Context(), filepath.Join(folder, name))
		must(t, err)
		equal(t, name, strings.ReplaceAll(strings.Join(paths, " "), folder+string(filepath.Separator), ""), want)
	}
}

func TestEvents(t *testing.T) {
	for _, c := range []struct {
		name    string
		options recording.EventOptions
		want    string
	}{
		{"rates.atr", recording.EventOptions{}, "[{20 N } {45 V } {90000 A }]"},
		{"rates.atr", recording.EventOptions{All: true}, "[{3 + (AFIB} {20 N } {45 V } {2000 ~ odd} {90000 A }]"},
		{"rates.atr", recording.EventOptions{Rate: 200}, "[{80 N } {180 V } {360000 A }]"},
		{"rates.fine", recording.EventOptions{Rate: 50}, "[{1 N } {2.25 V } {4500 A }]"},
		{"rates.fine", recording.EventOptions{All: true}, "[{3 + (AFIB} {20 N } {45 V } {2000 ~ odd} {90000 A }]"},
	} {
		events, err := recording.ReadEvents(t.Context(), "testdata/wfdb/"+c.name, c.options)
		must(t, err)
		equal(t, c.name, fmt.Sprint(events), c.want)
	}
	whole := testFile(t, "wfdb/rates.atr")
	for _, content := range []string{"sample\n253\n574\n", "", whole[:len(whole)-2], testFile(t, "wfdb/format16.dat")} {
		if _, err := recording.ReadEvents(t.Context(), folderOf(t, "in", content), recording.EventOptions{}); !errors.Is(err,
			recording.ErrNoEvents) {
			t.Errorf("%q: error %v", content, err)
		}
	}
}

func TestEachSampleKeepsItsTime(t *testing.T) {
	const gap = "time (ms),a\n1000,3\n1020,1\n1040,4\n1060,1\n3000,5\n3020,9\n"
	for _, c := range []struct {
		content        string
		options        recording.Options
		position, want float64
	}{
		{gap, recording.Options{}, 1.5, 0.03},
		{gap, recording.Options{}, 4.5, 2.01},
		{gap, recording.Options{}, 6, 2.04},
		{gap, recording.Options{}, -1, -0.02},
		{gap, recording.Options{Rows: recording.Rows{From: 1}}, 3, 1.98},
		{gap, recording.Options{Rate: 100}, 4, 1},
		{gap, recording.Options{Resample: true}, 4, 0.08},
		{"a\n3\n1\n", recording.Options{Rate: 4}, 1, 0.25},
	} {
		if got := read(t, c.content, c.options).Time(c.position); !(math.Abs(got-c.want) < 1e-12) {
			t.Errorf("%+v: position %v is at %v s, want %v", c.options, c.position, got, c.want)
		}
	}
	equal(t, "without a rate", math.IsNaN(read(t, "a\n3\n1\n", recording.Options{}).Time(1)), true)
}
