package recording_test

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"log"
	"maps"
	"math"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"
	"gonum.org/v1/gonum/floats"

	"flowtopo/datasets/recording"
)

const otherRates = "--columns chooses others"

// pairFiles are the files of testdata that hold the usual two channels, with a warning that each must give.
var pairFiles = map[string]string{
	"edf/plain.edf": "", "edf/plus.edf": "", "edf/plus.bdf": "", "edf/status.bdf": "", "edf/rates.edf": `"slow" (5 Hz)`,

	"mat/v4.mat": "", "mat/v6.mat": "", "mat/v7.mat": "", "mat/timed.mat": otherRates, "mat/labels.mat": "",
	"mat/struct.mat": "each row was taken as a channel",
	"mat/cells.mat":  `"z" (complex numbers), "s" (a sparse matrix), "cube" (more than two dimensions)`,

	"npz/plain.npz": "", "npz/timed.npz": `"peaks" (5 rows)`, "npz/labels.npz": `"info" (the type "|O")`,
	"npz/fortran.npz": "", "npz/records.npz": "",

	"parquet/none.parquet": "", "parquet/snappy.parquet": "", "parquet/gzip.parquet": "", "parquet/brotli.parquet": "",
	"parquet/zstd.parquet": "", "parquet/lz4.parquet": "", "parquet/index.parquet": "", "parquet/shuffled-index.parquet": "",
	"parquet/int96.parquet": "", "parquet/pages.parquet": "", "parquet/decimal.parquet": `lists or unknown types: "more"`,
	"parquet/duration.parquet": "taken as us",

	"json/records.json": "", "json/columns.json": "", "json/index.json": "", "json/split.json": "", "json/table.json": "",
	"json/dated-columns.json": "", "json/dated-split.json": "", "json/lines.jsonl": "",
}

func TestFilesOfOtherWriters(t *testing.T) {
	for name, warning := range pairFiles {
		r := checkPair(t, name, 1e-6, warning)
		streamed := read(t, gzipped(testFile(t, name)), recording.Options{})
		equal(t, name+" through gzip", streamed.Signal, r.Signal)
	}
	for _, name := range []string{"edf/plus.bdf", "mat/labels.mat"} {
		equal(t, name, readFile(t, name, recording.Options{}).Units, []string{"mV", "mV"})
	}
	refuseFile(t, "testdata/parquet/hole.parquet", `row 40, column "left": the value is missing`)
	refuseFile(t, "testdata/wfdb/format16.dat", "open its header")
	refuseFile(t, "testdata/wfdb/rates.atr", "annotation file")
}

// No part of a file may pass for the whole, unless with a warning.
func TestFilesThatAreCutShort(t *testing.T) {
	names := append(slices.Collect(maps.Keys(pairFiles)), "c3d/walk.c3d", "flac/16.flac")
	for _, name := range names {
		whole := testFile(t, name)
		for tenths := 1; tenths < 10; tenths++ {
			r, err := recording.Read(t.Context(), strings.NewReader(whole[:len(whole)*tenths/10+9]), name, recording.Options{})
			if err == nil && !strings.Contains(strings.Join(r.Warnings, ""), "cut ") {
				t.Errorf("%d tenths of %s: %d rows with the warnings %q", tenths, name, r.Signal.Len(), r.Warnings)
			}
		}
	}
}

func TestChannelsOfAnotherRate(t *testing.T) {
	r := readFile(t, "edf/rates.edf", recording.Options{Columns: []string{"slow"}})
	checkWaves(t, r, 10, 1e-9, 2)
	checkRate(t, r, 5, 0)
	checkWarning(t, r, "")
	_ = refuse(t, testFile(t, "edf/rates.edf"), recording.Options{Columns: []string{"0", "1"}}, "(5 Hz and 50 Hz)")
	checkWarning(t, readFile(t, "edf/rates.edf", recording.Options{Columns: []string{"all"}}), otherRates)
}

func TestEDFHeaders(t *testing.T) {
	plain, plus := testFile(t, "edf/plain.edf"), testFile(t, "edf/plus.edf")
	put := func(file string, at int, text string) string { return file[:at] + text + file[at+len(text):] }
	const records, seconds, signals = 236, 244, 252
	checkWaves(t, read(t, put(plain, records, "-1      "), recording.Options{}), 100, 1e-9, 0, 1)
	checkRate(t, read(t, put(plain, seconds, "0,2     "), recording.Options{}), 250, 0)
	checkWarning(t, read(t, put(plain, records, "99999999"), recording.Options{}), "holds 2 of the 99999999 records")
	checkWarning(t, read(t, plain+"more", recording.Options{}), "4 bytes after")
	for content, cause := range map[string]string{
		put(plain, signals, "9999"):                            "ends within its header",
		put(plain, signals, "-1  "):                            "the number of signals is -1",
		put(plain, seconds, "0       "):                        "the duration of a record is 0",
		put(plain, 256+2*216, "99999999"):                      "one record takes",
		put(plain, 256+2*104, "much    "):                      `the physical minimum of "left" is "much"`,
		put(plain, 256, strings.Repeat("EDF Annotations ", 2)): "only annotations",
	} {
		_ = refuse(t, content, recording.Options{}, cause)
	}

	second := strings.LastIndex(plus, "+1")
	paused := read(t, put(put(plus, 192, "EDF+D"), second, "+7"), recording.Options{})
	checkWaves(t, paused, 100, 1e-9, 0, 1)
	checkRate(t, paused, 50, 0)
	checkWarning(t, paused, "1 gap in time, first before data row 50")
	equal(t, "the time after the pause", math.Round(100*paused.Time(51)), 702)

	checkSmooth(t, read(t, fill(40, "0       $A"), recording.Options{Columns: []string{"1"}}), 40) // which begins as EDF does
}

func TestFLAC(t *testing.T) {
	var logged bytes.Buffer
	defer log.SetOutput(log.Writer())
	log.SetOutput(&logged)
	const tag = "ID3\x04\x00\x00\x00\x00\x00\x03abc"
	for content, rate := range map[string]float64{
		testFile(t, "flac/16.flac"): 24_000, testFile(t, "flac/24.flac"): 50, tag + testFile(t, "flac/24.flac"): 50,
	} {
		r := read(t, content, recording.Options{})
		floats.Scale(32768.0/100, r.Signal.Values)
		checkWaves(t, r, 100, 1e-12, 0, 1)
		checkRate(t, r, rate, 0)
	}
	equal(t, "the log", logged.String(), "")
	damaged := []byte(testFile(t, "flac/16.flac"))
	damaged[len(damaged)-9]++
	_ = refuse(t, string(damaged), recording.Options{}, "damaged")
}

func TestC3D(t *testing.T) {
	r := readFile(t, "c3d/walk.c3d", recording.Options{})
	equal(t, "channels", strings.Join(r.Signal.Channels, ","), "Heel X,Heel Y,Heel Z,Toe X,Toe Y,Toe Z")
	equal(t, "unit", r.Units[0], "mm")
	checkWaves(t, r, 100, 1e-6, 0, 1, 2, 3, 4, 5)
	checkRate(t, r, 50, 0)
	checkWarning(t, r, `"left", "right" (200 Hz)`)
	checkWarning(t, r, `few or no numbers in the first rows: "Lost X"`)
	checkWaves(t, readFile(t, "c3d/walk.c3d", recording.Options{Columns: []string{"toe"}}), 100, 1e-6, 3, 4, 5)
	r = readFile(t, "c3d/walk.c3d", recording.Options{Columns: []string{"left", "right"}})
	checkWaves(t, r, 400, 1e-6, 0, 1)
	checkRate(t, r, 200, 0)
}

// c3dOf writes two frames of one marker, and one analog channel at twice their rate, as whole numbers.
func c3dOf(processor byte) string {
	var order binary.ByteOrder = binary.LittleEndian
	if processor == 86 {
		order = binary.BigEndian
	}
	float := func(v float32) string {
		if bits := math.Float32bits(4 * v); processor == 85 {
			return little(bits<<16 | bits>>16)
		}
		return pack(order, v)
	}
	entry := func(group int8, name, body string) string {
		return pack(order, int8(len(name)), group, []byte(name), int16(len(body)+3)) + body + "\x00"
	}
	block := func(text string) string { return text + strings.Repeat("\x00", 512-len(text)) }
	return block("\x02\x50"+pack(order, []int16{1, 2, 1, 2, 0})+float(0.5)+pack(order, []int16{3, 2})+float(60)) +
		block("\x01\x50\x01"+string(rune(processor))+entry(-1, "POINT", "")+entry(1, "LABELS", "\xff\x02\x04\x01Toe ")+
			entry(2, "SCALE", "\x04\x01\x01"+float(0.25))+entry(2, "OFFSET", "\x02\x01\x01"+pack(order, int16(-32768)))+
			entry(2, "GEN_SCALE", "\x04\x00"+float(2))+entry(2, "FORMAT", "\xff\x01\x08UNSIGNED")+entry(-2, "ANALOG", "")) +
		block(pack(order, []int16{2, -4, 6, 0, -32766, 32766, 8, 10, 12, 0, -32768, -32760}))
}

func TestC3DOfEachProcessor(t *testing.T) {
	for processor := byte(84); processor <= 86; processor++ {
		r := read(t, c3dOf(processor), recording.Options{})
		equal(t, "marker", r.Signal.Values, []float64{1, -2, 3, 4, 5, 6})
		checkRate(t, r, 60, 0)
		equal(t, "analog", read(t, c3dOf(processor), recording.Options{Columns: []string{"3"}}).Signal.Values,
			[]float64{1, -1, 0, 4})
	}
}

// bigEndianMAT holds a double vector stored as bytes, as MATLAB does with small whole numbers, and an object.
func bigEndianMAT() string {
	big := func(values ...any) string { return pack(binary.BigEndian, values...) }
	matrix := func(class uint32, rest string) string {
		return big(uint32(14), uint32(16+len(rest)), []uint32{6, 8, class, 0}) + rest
	}
	return fmt.Sprintf("%-124s\x01\x00MI", "MATLAB 5.0 MAT-file") +
		matrix(6, big([]uint32{5, 8, 1, 3, 1<<16 | 1})+"x\x00\x00\x00"+big(uint32(3<<16|2))+"\x05\x01\xc8\x00") +
		matrix(17, big(uint32(2<<16|1))+"tt\x00\x00")
}

func TestMATOfAnotherMachine(t *testing.T) {
	r := read(t, bigEndianMAT(), recording.Options{})
	equal(t, "values", r.Signal.Values, []float64{5, 1, 200})
	checkWarning(t, r, `"tt" (an object; save a table`)
	level4 := pack(binary.BigEndian, []uint32{1030, 2, 1, 0, 2}, []byte("x\x00"), []int16{-2, 300})
	equal(t, "level 4", read(t, level4, recording.Options{}).Signal.Values, []float64{-2, 300})
}

func documents(n int) []layout {
	list := func(form string) string {
		return "[" + strings.ReplaceAll(strings.TrimSpace(fill(n, form)), "\n", ",\n") + "]"
	}
	a, b := list("$A"), list("$B")
	rows := strings.Split(fill(n, "$A"), "\n")
	packets := lines(n/10, func(i int) string {
		return fmt.Sprintf(`{"seq":%d,"ecg":[%s]}`, i, strings.Join(rows[10*i:10*i+10], ","))
	})
	return []layout{
		{a, "column0", 0, ""},
		{"\ufeff" + list("[$T,$A,$B]"), "column1,column2", 50, ""},
		{"[" + a + "," + b + "]", "column0,column1", 0, "each row was taken as a channel"},
		{`{"a":` + a + `,"b":` + b + `,"sampleRate":"50 Hz","heart_rate":60}`, "a,b", 50, ""},
		{`{"meta":{"fs_khz":0.05,"unit":"mV"},"data":{"a":` + a + `}}`, "a", 50, ""},
		{`{"ecg":{"fs":50,"v":` + a + `},"resp":{"fs":5,"v":[1,5,2]}}`, "ecg.v", 50, `"resp.v" (5 Hz)`},
		{`{"fs_resp":5,"fs_ecg":50,"resp":[1,5,2],"ecg":` + a + `}`, "ecg", 50, `"resp" (5 Hz)`},
		{`{"frequency":50,"a":` + a + `}`, "a", 50, "if it is another frequency"},
		{`{"interval_ms":20,"channels":["a","b"],"samples":` + list("[$A,$B]") + `}`, "a,b", 50, ""},
		{`{"payload":{"interval_ms":20,"sensors":[{"name":"a","units":"g"},{"name":"b","units":"g"}],"values":` +
			list("[$A,$B]") + `}}`,
			"a,b", 50, ""},
		{`{"channels":[{"name":"a","rate":50,"data":` + a + `},{"name":"b","rate":50,"data":` + b + `}]}`, "a.data,b.data", 50,
			""},
		{`{"device":"x","samples":` + list(`{"t":$T,"acc":{"x":$A,"y":$B,"z":$C},"lux":$A,"ok":true}`) + `}`,
			"acc.x,acc.y,acc.z", 50, ""},
		{list(`{"time":"2024-03-14T$KZ","v":[$A,$B],"note":null}`), "v[0],v[1]", 50, ""},
		{`{"fs":50}` + "\n" + fill(n, `{"a":$A,"b":$B}`), "a,b", 50, ""},
		{fill(n, `{"a":$A,"b":$B}`) + `{"a":0.`, "a,b", 0, "cut off"},
		{fill(n, "[$A, $B]"), "column0,column1", 0, ""},
		{"```json\n// made by hand\n{/* mV */ \"a\": " + a[:len(a)-1] + ",],}\n```\n", "a", 0, ""},
		{packets, "ecg", 0, "were joined"},
		{encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), `{"a":`+a+`}`), "a", 0, ""},
		{`{"sampling rate": 50}` + "\na,b\n" + fill(n, "$A,$B"), "a,b", 50, ""},
	}
}

func TestJSON(t *testing.T) {
	checkLayouts(t, documents, 100, 4000)
	for content, cause := range map[string]string{
		`{"a": [1.5, NaN, 2]}`:                  `row 1, column "a": the value is missing`,
		`[{"a":1,"b":2},{"b":3},{"a":4,"b":1}]`: `row 1, column "a": the value is missing`,
		"[\n1.5,\n2.5,\n3.5\n4.5\n]":            "line 5: the JSON is damaged",
		"[\n1.5,\n2.5,\n":                       "cut short",
		"{\"a\":1}\n{\"a\":2}\n{\"a\":}\n{}":    "line 3",
		`{"name": "trial", "tags": ["a", "b"]}`: "no array of numbers",
		strings.Repeat("[", 100_000):            "levels",
	} {
		_ = refuse(t, content, recording.Options{}, cause)
	}
}

func TestForeignFormatsAreNamed(t *testing.T) {
	const hdf5 = "\x89HDF\r\n\x1a\n"
	for content, parts := range map[string][]string{
		hdf5 + "\x00\x00":                  {"HDF5", "h5py"},
		strings.Repeat("\x00", 512) + hdf5: {"HDF5", "h5py"},
		fmt.Sprintf("%-124s\x00\x02IM%384s", "MATLAB 7.3 MAT-file", "") + hdf5: {"version 7.3", "save -v7"},
		"\x0e\x10\x43\x08\x00\x10\x00\x00.FIT\x00\x00":                         {"FIT", "FitCSVTool"},
	} {
		_ = refuse(t, content, recording.Options{}, parts...)
	}
}

func TestOutputsReadBack(t *testing.T) {
	for _, time := range []string{"$T", "17000000$M", "2024-03-14 $K"} {
		r := read(t, "time,z (mV),a\n"+fill(100, time+",$A,$B")[:], recording.Options{Rows: recording.Rows{From: 30}})
		for _, name := range strings.Fields("a.csv a.TSV a.json a.jsonl.gz a.npy a.wav a.parquet") {
			format, err := recording.OutputOf(name)
			must(t, err)
			var out strings.Builder
			must(t, r.Write(&out, r.Signal, format))
			again := read(t, out.String(), recording.Options{})
			if !floats.EqualApprox(again.Signal.Values, r.Signal.Values, 1e-7) {
				t.Errorf("%s changes the values", name)
			}
			if format != recording.NPY {
				checkRate(t, again, 50, 1e-9)
			}
			if format != recording.NPY && format != recording.WAV {
				equal(t, name, written(t, again)[:14], "time,z (mV),a\n")
				equal(t, name, again.Signal.Values, r.Signal.Values)
			}
		}
	}
	untimed := read(t, "a\n1.5\n-2\n", recording.Options{Rate: 7.5})
	var out strings.Builder
	must(t, untimed.Write(&out, untimed.Signal, recording.Parquet))
	checkRate(t, read(t, out.String(), recording.Options{}), 7.5, 0)
	warnings, err := untimed.CheckOutput(recording.WAV)
	must(t, err)
	equal(t, "warnings of the rate and of clipping", len(warnings), 2)
}
