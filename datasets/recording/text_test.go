package recording_test

import (
	"encoding/csv"
	"fmt"
	"slices"
	"strings"
	"testing"
	"testing/iotest"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"pgregory.net/rapid"

	"flowtopo/datasets/recording"
)

func encode(e encoding.Encoding, text string) string {
	encoded, err := e.NewEncoder().String(text)
	if err != nil {
		panic(err)
	}
	return encoded
}

type spelling struct{ name, content, warning string }

// spellings returns one table, of a time and the channels "left" and "right", as many programs would save it.
func spellings(rows int) []spelling {
	const names = "time,left,right\n"
	body := lines(rows, func(i int) string { return fmt.Sprintf("%.2f,%.2f,%.2f", float64(i)/50, wave(i, 0), wave(i, 1)) })
	plain := names + body
	with := func(text string, pairs ...string) string { return strings.NewReplacer(pairs...).Replace(text) }
	first, rest, _ := strings.Cut(body, "\n")
	within := func(line string) string { return names + first + "\n" + line + rest }
	return []spelling{
		{"plain", plain, ""},
		{"gzip", gzipped(plain), ""},
		{"two gzip members", gzipped(names) + gzipped(body), ""},
		{"CRLF", with(plain, "\n", "\r\n"), ""},
		{"CR", with(plain, "\n", "\r"), ""},
		{"CR CR LF", with(plain, "\n", "\r\r\n"), ""},
		{"no last line end", strings.TrimSpace(plain), ""},
		{"Ctrl-Z", plain + "\x1a", ""},
		{"padded with NUL", plain + strings.Repeat("\x00", 40), ""},
		{"BOM", "\ufeff" + plain, ""},
		{"UTF-16", encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), with(plain, ",", "\t", "\n", "\r\n")), ""},
		{"UTF-16BE", encode(unicode.UTF16(unicode.BigEndian, unicode.UseBOM), plain), ""},
		{"UTF-16 unmarked", encode(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), plain), ""},
		{"UTF-16BE unmarked", encode(unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM), plain), ""},
		{"UTF-32", encode(utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), plain), ""},
		{"legacy preamble", "Ger\xe4t: M\xfcller\n" + plain, ""},
		{"semicolons", with(plain, ",", ";"), ""},
		{"bars", with(plain, ",", " | "), ""},
		{"tabs", with(plain, ",", "\t"), ""},
		{"spaces", with(plain, ",", " "), ""},
		{"aligned", "  " + with(plain, ",", "  \t ", "\n", " \n  "), ""},
		{"space after comma", with(plain, ",", ", "), ""},
		{"tab after comma", with(plain, ",", ",\t"), ""},
		{"decimal commas and semicolons", with(plain, ",", ";", ".", ","), ""},
		{"decimal commas and tabs", with(plain, ",", "\t", ".", ","), ""},
		{"decimal commas and spaces", with(plain, ",", " ", ".", ","), ""},
		{"decimal commas in quotes", `"` + strings.TrimSuffix(with(plain, ",", `","`, ".", ",", "\n", "\"\n\""), `"`), ""},
		{"each line in quotes", `"` + strings.TrimSuffix(with(plain, "\n", "\"\n\""), `"`), ""},
		{"typographic minus", with(plain, "-", "−"), ""},
		{"sep line", "sep=;\n" + with(plain, ",", ";"), ""},
		{"odd sep line", "sep=~\n" + with(plain, ",", "~"), ""},
		{"sep line with a capital", "SEP=X\n" + with(plain, ",", "X"), ""},
		{"labels with numbers between tabs", "trial\t" + with(names, ",", "\t") +
			"Trial 1\t" + strings.TrimSuffix(with(body, ",", "\t", "\n", "\nTrial 1\t"), "Trial 1\t"), ""},
		{"ditto marks", with(names, ",", " ", "\n", " note\n") + with(body, ",", " ", "\n", " \"\n"), ""},
		{"line ends in quotes between spaces", with(names, ",", " ", "\n", " note\n") +
			with(body, ",", " ", "\n", " \"one\ntwo\"\n"), ""},
		{"a name of two lines after a space", "time, \"left\n(mV)\", right\n" + body, ""},
		{"units in cells", with(names, "\n", ",load\n") + with(body, "\n", ",1.5 kg\n"), "unit in its cells"},
		{"trailing separators", with(plain, "\n", ",,\n"), ""},
		{"trailing separator in the data only", names + with(body, "\n", ",\n"), ""},
		{"semicolon after each row", names + with(body, "\n", ";\n"), ""},
		{"row of sample counts", names + fmt.Sprintf(",%d,%[1]d\n", rows) + body, "number of samples"},
		{"leading separator", "," + strings.TrimSuffix(with(plain, "\n", "\n,"), ","), ""},
		{"blank lines around", "\n \n" + names + "\n" + body + "\n,,\n\n", ""},
		{"title", "Trial 3, left and right\n\n" + plain, ""},
		{"padded title", "Trial 3,,\n,,\n" + plain, ""},
		{"settings", "Subject,17\nGain,2,2\nDate,2024-03-14\n" + plain, ""},
		{"long preamble", lines(300, func(i int) string { return fmt.Sprintf("Key %d,%d", i, i) }) + plain, ""},
		{"stray quote in the preamble", "Note,\"5 inch wheel\n" + plain, ""},
		{"note of several lines", "Note,\"one\n1,2,3\nthree\"\n" + plain, ""},
		{"comments", "# made by a logger\n% and MATLAB\n// and C\n" + plain, ""},
		{"commented names", "# " + plain, ""},
		{"commented names with spaces", "# time left right\n" + body, ""},
		{"commented names over spaces", "# time, left, right\n" + with(body, ",", " "), ""},
		{"commented names over tabs", "#\t" + with(plain, ",", "\t"), ""},
		{"comment under the names", names + "# recording starts here\n" + body, ""},
		{"rule under the names", names + "----,----,-----\n" + body, ""},
		{"units row", names + "s,mV,mV\n" + body, ""},
		{"units row in brackets", names + "[s],[furlong],[furlong]\n" + body, ""},
		{"partial units row", names + "s,,\n" + body, ""},
		{"rows of kinds and units", names + "CAL,CAL,CAL\ns,mV,mV\n" + body, ""},
		{"groups above the names", ",Legs,\n" + plain, ""},
		{"units in aligned names", "time (s)   left (mV)   right (mV)\n" + with(body, ",", "   "), ""},
		{"text column", with(names, "\n", ",note\n") + with(body, "\n", ",\"walking, \"\"fast\"\"\"\n"), ""},
		{"remark beyond the columns", names + first + ",start\n" + rest, ""},
		{"code fence", "```csv\n" + plain + "```\n", "comment lines"},
		{"blank row within", within("\n"), "blank lines within the data were skipped: 1, from line 3"},
		{"comment within", within("# pause\n"), "comment lines"},
		{"names again", within(names), "repeat the header"},
		{"footer", plain + "End of recording\nRows,12\n", "of text or summaries after the data were skipped: 2"},
		{"totals", plain + "Total,12.5,3\n", "of text or summaries after the data were skipped: 1"},
		{"statistics", plain + "\nMean:,1,2\nSD,3,4\nChecked\n", "of text or summaries after the data were skipped: 3"},
		{"numbers in the preamble", "1,2,3\n" + plain, "line 1 has numbers"},
		{"table of settings", "gain,offset,range\n1,2,3\n\n" + plain, "line 2 has numbers"},
	}
}

func TestSummariesBesideLabels(t *testing.T) {
	for content, want := range map[string][]float64{
		"leg,force\nleft,3\nright,1\nleft,7\nTotal,11\nMean,3.7\n": {3, 1, 7},
		"leg,force\nleft,3\ntotal,1\nleft,7\ntotal,2\n":            {3, 1, 7, 2},
		"peak,force\nmax,3\nmin,1\nmax,7\nmin,2\n":                 {3, 1, 7, 2},
	} {
		equal(t, content, read(t, content, recording.Options{}).Signal.Values, want)
	}
}

func TestSpellingsOfOneTable(t *testing.T) {
	for _, rows := range []int{5, 2100} { // within and beyond the rows that decide the layout
		var want []float64
		for i := range rows {
			want = append(want, wave(i, 0), wave(i, 1))
		}
		for _, s := range spellings(rows) {
			t.Run(fmt.Sprint(s.name, "/", rows), func(t *testing.T) {
				r := read(t, s.content, recording.Options{})
				equal(t, "channels", r.Signal.Channels, []string{"left", "right"})
				equal(t, "values", fmt.Sprint(r.Signal.Values) == fmt.Sprint(want), true)
				checkRate(t, r, 50, 0)
				checkWarning(t, r, s.warning)
			})
		}
	}
}

func TestByteByByte(t *testing.T) {
	for _, s := range spellings(5) {
		r, err := recording.Read(t.Context(), iotest.OneByteReader(strings.NewReader(s.content)), "pipe", recording.Options{})
		if err != nil {
			t.Fatalf("%s: %v", s.name, err)
		}
		equal(t, s.name, written(t, r), written(t, read(t, s.content, recording.Options{})))
	}
}

func TestNumbers(t *testing.T) {
	for _, c := range []struct {
		name, content string
		want          []float64
		warning       string
	}{
		{"one value", "5\n", []float64{5}, ""},
		{"one row", "a,b\n1.5,2\n", []float64{1.5, 2}, ""},
		{"forms", "a\n+1\n.5\n5.\n-1E-3\n1D2\n2.5-\n(0.5)\n", []float64{1, .5, 5, -1e-3, 100, -2.5, -.5}, ""},
		{"full width", "a\n－１．５\n2\n", []float64{-1.5, 2}, ""},
		{"thousands commas", "a,b\n\"-1,135.20\",\"2,968\"\n3.5,968\n", []float64{-1135.2, 2968, 3.5, 968}, "read as 2968"},
		{"thousands points", "a;b\n-1.135,20;2.968\n3,5;968\n", []float64{-1135.2, 2968, 3.5, 968}, "read as 2968"},
		{"thousands spaces", "a;b\n-1 135,20;2\u00a0968\n3,5;968\n", []float64{-1135.2, 2968, 3.5, 968}, ""},
		{"thousands spaces between tabs", "a\tb\n1 135\t2 968\n3\t968\n", []float64{1135, 2968, 3, 968}, ""},
		{"apostrophes", "a;b\n1'135.5;2\n3;4\n", []float64{1135.5, 2, 3, 4}, ""},
		{"three decimals", "a;b\n1,135;2,968\n0,500;3,000\n", []float64{1.135, 2.968, .5, 3}, ""},
		{"three decimals and no proof", "a;b\n1,135;2,968\n", []float64{1.135, 2.968}, "read as 1.135"},
		{"points that may be thousands", "a;b\n1.135;2\n968;3\n", []float64{1.135, 2, 968, 3}, "read as 1.135"},
		{"a mark for each column", "a;b\n0.5;0,25\n1.5;2,5\n", []float64{.5, .25, 1.5, 2.5}, ""},
		{"one column of decimal commas", "a\n1,5\n-0,25\n3\n", []float64{1.5, -.25, 3}, ""},
		{"the same without a name", "1,5\n2,05\n", []float64{1.5, 2.05}, ""},
		{"the same without proof", "a\n1,5\n2,25\n", []float64{1.5, 2.25}, "decimal marks"},
		{"two columns of whole numbers", "a,b\n1,5\n2,05\n", []float64{1, 5, 2, 5}, ""},
		{"two such without names", "1,5\n7,25\n", []float64{1, 5, 7, 25}, ""},
		{"numbered names", "0,1\n0.5,1.5\n2.5,3.5\n", []float64{.5, 1.5, 2.5, 3.5}, "line 1"},
		{"a circle from 0,1", "0,1\n0.2,0.98\n0.39,0.92\n0.56,0.83\n", []float64{0, 1, .2, .98, .39, .92, .56, .83}, ""},
		{"short ramps", "a,b\n1,5\n2,3\n3,8\n4,0\n", []float64{1, 5, 2, 3, 3, 8, 4, 0}, ""},
		{"no numbered names", "0,1\n5,1\n2,3\n", []float64{0, 1, 5, 1, 2, 3}, ""},
		{"numbered names with an index", ",0,1\n0,5,1\n1,2,3\n", []float64{5, 1, 2, 3}, ""},
		{"row names of R", "\"a\" \"b\"\n\"1\" 5 1\n\"2\" 2 3\n", []float64{5, 1, 2, 3}, ""},
		{"start and rate as rows", "1600000000.0, 1600000000.0\n32.0, 32.0\n5,1\n2,3\n", []float64{5, 1, 2, 3}, "as the rate"},
		{"count above the data", "2\n5 1 4\n2 3 4\n", []float64{5, 1, 4, 2, 3, 4}, "line 1 has numbers"},
	} {
		t.Run(c.name, func(t *testing.T) {
			r := read(t, c.content, recording.Options{})
			equal(t, "values", r.Signal.Values, c.want)
			checkWarning(t, r, c.warning)
		})
	}
}

func TestEncodings(t *testing.T) {
	r := read(t, encode(charmap.Windows1252, "Länge (µm);Höhe\n1,5;2\n"), recording.Options{})
	equal(t, "channels", r.Signal.Channels, []string{"Länge", "Höhe"})
	equal(t, "units", r.Units, []string{"µm", ""})
	checkWarning(t, r, "--encoding")

	r = read(t, encode(japanese.ShiftJIS, "時間,温度,加速度X,加速度Y,加速度Z\n0,9,1,2,3\n0.5,9,4,5,6\n"),
		recording.Options{Encoding: "shift_jis"})
	equal(t, "channels", r.Signal.Channels, []string{"加速度X", "加速度Y", "加速度Z"})
	checkRate(t, r, 2, 0)

	r = read(t, "\ufeffСила\n1.5\n", recording.Options{Encoding: "windows-1251"})
	equal(t, "channels after a byte-order mark", r.Signal.Channels, []string{"Сила"})
}

func TestBadCellsAreNeverSkipped(t *testing.T) {
	table := func(header string, bad int, row string) string {
		return header + lines(2100, func(i int) string {
			if i == bad {
				return row
			}
			return fmt.Sprintf("%.2f,%.2f,%.2f", wave(i, 0), wave(i, 1), wave(i, 2))
		})
	}
	for _, row := range []string{
		"1.5,,2.5", "1.5,NaN,2.5", "1.5,abc,2.5", "abc,1.5,2.5", "abc,def,2.5", "#N/A,1.5,2.5", "NaN,NaN,NaN", "1.5,2.5,",
		"1.5,inf,2.5", "1.5,1e999,2.5", "1.5,0x10,2.5", "1.5,1_0,2.5", "1.5,\"1,500\",2.5", "1.5,2.5.1,3", "1.5,-,3",
	} {
		for _, bad := range []int{0, 1, 2050, 2099} {
			t.Run(fmt.Sprint(row, "/", bad), func(t *testing.T) {
				content := table("a,b,c\n", bad, row)
				_ = refuse(t, content, recording.Options{}, fmt.Sprintf("in.csv: line %d, column \"", bad+2), "--fill linear")
				equal(t, "filled rows", read(t, content, recording.Options{Fill: recording.FillLinear}).Signal.Len(), 2100)
			})
		}
	}
	for _, row := range []string{"1.5,,2.5", "NaN,NaN,NaN", "1.5,abc,2.5", "abc,1.5,2.5"} {
		_ = refuse(t, table("", 0, row), recording.Options{}, "line 1, column")
	}
	_ = refuse(t, table("a,b,c\n", 7, "abc,def,ghi"), recording.Options{}, "line 9", `"abc"`)
	_ = refuse(t, table("a,b,c\n", 7, "connection lost"), recording.Options{}, "line 9")
	_ = refuse(t, table("a,b,c\n", 2099, "1.5"), recording.Options{}, "line 2101", "missing")
	_ = refuse(t, table("a,b,c\n", 7, "1,5,2.5,3.5"), recording.Options{}, "line 9 (which has 4 values for 3 columns)")
	equal(t, "rows after it", read(t, table("a,b,c\n", 7, "1,5,2.5,3.5"), recording.Options{Rows: recording.Rows{From: 8}}).
		Signal.Len(), 2092)
	_ = refuse(t, "t,a,b\n0,x,y\n1,x,y\n2,5,1\n3,2,3\n4,1,1\n", recording.Options{}, "line 2")
	_ = refuse(t, "a\n1\n2\nabc\n", recording.Options{}, "line 4")
	_ = refuse(t, "a\n1\nabc\n2\n3\n", recording.Options{}, "line 3")
	_ = refuse(t, "a b c\n1 2 3\n4 6\n7 8 9\n", recording.Options{Columns: []string{"a"}}, "line 3", "too few")
	_ = refuse(t, "a,b\n1,5,2,25\n3,5,4,75\n", recording.Options{}, "2 names", "4 values")
	_ = refuse(t, "note,a\n\"two\nlines\",1\nok,x\nok,2\n", recording.Options{}, "line 4")
}

func TestFilesWithoutATable(t *testing.T) {
	whole := gzipped("a,b\n" + lines(5000, func(i int) string { return fmt.Sprint(wave(i, 0), ",", wave(i, 1)) }))
	for content, cause := range map[string]string{
		"":                                 "empty",
		"\n\n":                             "empty",
		"method:\n  - {name: knn, k: 3}\n": "no rows of numbers",
		"time,x,y\n":                       "no rows of numbers",
		"Dear reader,\nthis is prose.\n":   "no rows of numbers",
		"\x7fELF\x02\x01\x01\x00\x03\x00\x05\x06": "binary",
		strings.Repeat("\x00", 100):               "binary",
		"\xd0\xcf\x11\xe0\xa1\xb1":                "save it as .xlsx",
		"<!DOCTYPE html>\n1\n":                    "web page",
		"PK\x03\x04 and no more":                  "damaged",
		whole[:len(whole)/2]:                      "gzip file is damaged",
		whole[:len(whole)-8] + "12345678":         "gzip file is damaged",
		"\x1f\x8b":                                "gzip file is damaged",
		"time,label\n0.1,a\n0.2,b\n":              "no column looks like a signal",
	} {
		_ = refuse(t, content, recording.Options{}, "in.csv: ", cause)
	}
	for path, cause := range map[string]string{t.TempDir(): "", "no such.csv": "no such.csv: "} {
		_, err := recording.ReadFile(t.Context(), path, recording.Options{})
		if err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: error %v", path, err)
		}
	}
}

func TestLabelsThatBeginLikeComments(t *testing.T) {
	r := read(t, "note,a,b\n#1 try,5,1\nok,2,3\n# pause\n\"% done\",4,0\nok,1,7\n", recording.Options{})
	equal(t, "values", r.Signal.Values, []float64{5, 1, 2, 3, 4, 0, 1, 7})
	checkWarning(t, r, "were read as data: 2, from line 2")
	checkWarning(t, r, "were skipped: 1, from line 4")

	r = read(t, "#,\"left\n(mV)\"\n0,5\n1,2\n2,4\n3,1\n", recording.Options{})
	equal(t, "channels", r.Signal.Channels, []string{"left"})
}

func TestAnEmptyCellOfASingleColumnIsMissing(t *testing.T) {
	const content = "a\n\"\"\n1.5\n\"\"\n2.5\n\"\"\n"
	_ = refuse(t, content, recording.Options{}, "line 2", "the value is missing")
	filled := read(t, content, recording.Options{Fill: recording.FillLinear})
	equal(t, "filled", filled.Signal.Values, []float64{1.5, 1.5, 2, 2.5, 2.5})
}

func TestANoteWithASpaceDoesNotMakeSpacesTheSeparator(t *testing.T) {
	r := read(t, "note\ta\tb\nok\t7.5\t8.1\n\t8.1\t-6.8\ntry 1\t1.2\t-2.5\nok\t-6.8\t8.9\n", recording.Options{})
	equal(t, "a", r.Signal.Channel(0), []float64{7.5, 8.1, 1.2, -6.8})
}

// TestWhatEncodingCSVWritesReadsBack puts any short text into a column beside the numbers.
func TestWhatEncodingCSVWritesReadsBack(t *testing.T) {
	rapid.Check(t, func(rt *rapid.T) {
		var text strings.Builder
		w := csv.NewWriter(&text)
		w.Comma, w.UseCRLF = rapid.SampledFrom([]rune(",;\t|")).Draw(rt, "separator"), rapid.Bool().Draw(rt, "CRLF")
		place := rapid.IntRange(0, 2).Draw(rt, "place")
		records := [][]string{slices.Insert([]string{"left", "right"}, place, "note")}
		var want []float64
		for i := range 12 {
			note := "ok"
			if i%4 == 0 {
				note = rapid.StringOfN(rapid.SampledFrom([]rune("ab1 ,;\t|\"\n\r#%'é")), 0, 8, -1).Draw(rt, "note")
			}
			want = append(want, wave(i, 0), wave(i, 1))
			records = append(records, slices.Insert([]string{fmt.Sprint(wave(i, 0)), fmt.Sprint(wave(i, 1))}, place, note))
		}
		if err := w.WriteAll(records); err != nil {
			rt.Fatal(err)
		}
		r, err := recording.Read(t.Context(), strings.NewReader(text.String()), "in", recording.Options{})
		if err != nil {
			rt.Fatalf("%q: %v", text.String(), err)
		} else if !slices.Equal(r.Signal.Values, want) || !slices.Equal(r.Signal.Channels, []string{"left", "right"}) {
			rt.Fatalf("%q was read as %q, %v with warnings %q", text.String(), r.Signal.Channels, r.Signal.Values, r.Warnings)
		}
	})
}
