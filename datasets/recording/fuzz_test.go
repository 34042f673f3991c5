package recording_test

import (
	"archive/zip"
	"encoding/csv"
	"errors"
	"io"
	"io/fs"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"runtime/metrics"
	"slices"
	"strconv"
	"strings"
	"testing"

	"flowtopo/datasets/recording"
)

// checkOutcome wants a one-line error, or a finite signal that reads back from its own CSV.
func checkOutcome(t *testing.T, r *recording.Recording, err error) {
	if err != nil {
		if strings.ContainsAny(err.Error(), "\n\x1b") {
			t.Fatalf("garbled error %q", err)
		}
		return
	}
	x := r.Signal
	must(t, x.Check(1))
	if math.IsNaN(x.Rate) || math.IsInf(x.Rate, 0) || x.Rate < 0 || len(r.Units) != x.Dim() || len(r.Chosen) != x.Dim() {
		t.Fatalf("rate %v, units %q and columns %v for channels %q", x.Rate, r.Units, r.Chosen, x.Channels)
	}
	if x.Len() > 10_000 {
		return
	}
	records, err := csv.NewReader(strings.NewReader(written(t, r))).ReadAll()
	if must(t, err); len(records) != x.Len()+1 {
		t.Fatalf("%d samples were written as %d records", x.Len(), len(records))
	}
	if slices.ContainsFunc(records[0], func(name string) bool {
		return name == "" || strings.ContainsAny(name[:1], "=+-@\t\r")
	}) {
		t.Fatalf("the header %q has an empty name or a formula", records[0])
	}
	for i, record := range records[1:] {
		for c, text := range record[len(record)-x.Dim():] {
			if v, err := strconv.ParseFloat(text, 64); err != nil || v != x.At(i)[c] {
				t.Fatalf("%v was written as %q", x.At(i)[c], text)
			}
		}
	}
}

func fuzz(f *testing.F, seeds []spelling) {
	for i, s := range seeds {
		f.Add(s.content, byte(i%4))
	}
	f.Fuzz(func(t *testing.T, content string, switches byte) {
		options := recording.Options{Resample: switches&1 != 0, Rows: recording.Rows{From: int(switches >> 7)}}
		if switches&2 != 0 {
			options.Fill = recording.FillLinear
		}
		if switches&4 != 0 {
			options.Columns = []string{strconv.Itoa(int(switches >> 3 & 15))}
		} else {
			options.Use, options.Table = recording.Use(switches>>3&3%3), int(switches>>5&3)
		}
		checkReading(t, len(content), func() (*recording.Recording, error) {
			return recording.Read(t.Context(), strings.NewReader(content), "in", options)
		})
	})
}

// checkReading also wants a small file to take little memory. Resampling is exempt, since times can ask for any amount.
func checkReading(t *testing.T, size int, read func() (*recording.Recording, error)) {
	allocated := []metrics.Sample{{Name: "/gc/heap/allocs:bytes"}}
	metrics.Read(allocated)
	before := allocated[0].Value.Uint64()
	r, err := read()
	metrics.Read(allocated)
	if taken := allocated[0].Value.Uint64() - before; taken > 256<<20+uint64(size)<<12 &&
		(r == nil || r.RateSource != "resampling") {
		t.Fatalf("%d bytes took %d MiB", size, taken>>20)
	}
	checkOutcome(t, r, err)
}

// seedFiles returns the files of testdata that match a pattern, and more.
func seedFiles(t testing.TB, pattern string, more ...string) (seeds []spelling) {
	names, err := fs.Glob(os.DirFS("testdata"), pattern)
	must(t, err)
	for _, name := range names {
		more = append(more, testFile(t, name))
	}
	for _, content := range more {
		seeds = append(seeds, spelling{content: content})
	}
	return seeds
}

func seedLayouts(lists ...[]layout) (seeds []spelling) {
	for _, l := range slices.Concat(lists...) {
		seeds = append(seeds, spelling{content: l.content})
	}
	return seeds
}

func FuzzLayout(f *testing.F) {
	turns := layout{content: "t,id,a,t,b\n" + inTurns(12, 1, "$T,1,$A,$M,$B", "$T,2,$C,,")}
	fuzz(f, seedLayouts(preambles(21), logs(6), twoTables(9)[2:7], alongRows(17), []layout{turns}))
}

func FuzzJSON(f *testing.F) {
	fuzz(f, append(seedLayouts(documents(20)), seedFiles(f, "json/dated*")...))
}

func FuzzEDF(f *testing.F) { fuzz(f, seedFiles(f, "edf/*")) }

func FuzzMAT(f *testing.F) { fuzz(f, seedFiles(f, "mat/*", bigEndianMAT())) }

func FuzzC3D(f *testing.F) { fuzz(f, seedFiles(f, "c3d/*", c3dOf(84), c3dOf(85), c3dOf(86))) }

func FuzzFLAC(f *testing.F) { fuzz(f, seedFiles(f, "flac/*")) }

func FuzzParquet(f *testing.F) { fuzz(f, seedFiles(f, "parquet/*")) }

// FuzzNPZ changes two arrays, since changes to the archive would hardly get past its checksums.
func FuzzNPZ(f *testing.F) {
	for _, s := range npyFiles() {
		f.Add(s.content, npyFile("'<U1'", "False", "(2,)", "a\x00\x00\x00b\x00\x00\x00"))
	}
	f.Fuzz(func(t *testing.T, data, labels string) {
		var content strings.Builder
		archive := zip.NewWriter(&content)
		for _, member := range [][2]string{{"data.npy", data}, {"labels.npy", labels}} {
			w, err := archive.CreateHeader(&zip.FileHeader{Name: member[0]})
			must(t, err)
			_, err = io.WriteString(w, member[1])
			must(t, err)
		}
		must(t, archive.Close())
		checkReading(t, content.Len(), func() (*recording.Recording, error) {
			return recording.Read(t.Context(), strings.NewReader(content.String()), "in", recording.Options{})
		})
	})
}

// FuzzWFDB changes a header, a segment's header and a signal file, which it also reads as annotations.
func FuzzWFDB(f *testing.F) {
	const segment = "s 1 50 2\nr.dat 80 1/mV 8 0 0 0 0 a\n"
	for _, c := range wfdbRecords {
		f.Add(c.header, segment, c.data)
	}
	f.Add("r/2 1 50 3\ns 2\n~ 1\n", segment, testFile(f, "wfdb/rates.fine"))
	f.Add("r 2 50 50\nr.dat 516x2\nr.dat 516x2\n", segment, testFile(f, "wfdb/format516.dat"))
	f.Fuzz(func(t *testing.T, header, segment, data string) {
		path := folderOf(t, "r.hea", header, "s.hea", segment, "r.dat", data)
		checkReading(t, len(header+data), func() (*recording.Recording, error) {
			_, _ = recording.ReadEvents(t.Context(), filepath.Join(filepath.Dir(path), "r.dat"), recording.EventOptions{All: true})
			return recording.ReadFile(t.Context(), path, recording.Options{Fill: recording.FillLinear})
		})
	})
}

// TestSeededDamage is a short run of fuzzing that is the same each time. It puts the bytes that make sizes extreme into
// whole files, half of them into the first or the last bytes, where headers are.
func TestSeededDamage(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	patches := []string{"\x00", "\xff", "\x7f", "\x80", "\xff\xff\xff\x7f", "\xfe\xff\xff\xff\x07", "99999999", "-1", "\n", "["}
	damage := func(content string) string {
		damaged := []byte(content)
		for range 1 + random.IntN(3) {
			near := random.IntN(min(len(damaged), 800))
			copy(damaged[[]int{near, len(damaged) - 1 - near, random.IntN(len(damaged))}[random.IntN(3)]:],
				patches[random.IntN(len(patches))])
		}
		return string(damaged)
	}
	for _, s := range slices.Concat(seedFiles(t, "[cefjmnp]*/*"), wavFiles(), npyFiles(), seedLayouts(logs(6), preambles(21))) {
		for range 25 {
			content := damage(s.content)
			checkReading(t, len(content), func() (*recording.Recording, error) {
				return recording.Read(t.Context(), strings.NewReader(content), "in", recording.Options{})
			})
		}
	}
	for _, c := range slices.Repeat(wfdbRecords, 20) {
		path := folderOf(t, "r.hea", damage(c.header), "r.dat", damage(c.data))
		checkReading(t, len(c.header), func() (*recording.Recording, error) {
			return recording.ReadFile(t.Context(), path, recording.Options{})
		})
	}
}

func FuzzText(f *testing.F) {
	fuzz(f, append(spellings(5),
		spelling{content: "# {\"column\": [\"n\", \"A\"], \"label\": [\"A\"], \"sampling rate\": 10}\n1\t5\n2\t7\n"},
		spelling{content: "Delta_X\t0,5\n\tF\tG\n\t1.024,5\tNaN\n\t2\t3\n"},
		spelling{content: "1/2/2024 11:59:59.5 PM +01:00,1\n2 Feb 2024 00:00:00:500,2\n20240202T000001,3\n"},
		spelling{content: ",Acc,,\nt,x,y,z\nms,g,g,g\n0,1,2,3\n0,4,,6\n10,7,8,9\n30,1,2,3\n"},
		spelling{content: "1600000000,1600000000\n4,4\n0,1\n2.5,3\n"}))
}

func FuzzWAV(f *testing.F) { fuzz(f, wavFiles()) }

func FuzzNPY(f *testing.F) { fuzz(f, npyFiles()) }

// FuzzWorkbook changes the sheet's XML, since changes to the archive would hardly get past its checksums.
func FuzzWorkbook(f *testing.F) {
	const sheetPath = "xl/worksheets/sheet2.xml"
	seed := workbook(f, 4, nil)
	parts, err := zip.NewReader(strings.NewReader(seed), int64(len(seed)))
	must(f, err)
	sheet, err := fs.ReadFile(parts, sheetPath)
	must(f, err)
	f.Add(sheet)
	f.Add([]byte(`<worksheet><sheetData><row><c t="inlineStr"><is><t>t</t></is></c><c t="s"><v>1</v></c></row>` +
		`<row r="3"><c s="1"><v>0.5</v></c><c><f>A3</f><v>0</v></c><c t="b"><v>1</v></c></row>` +
		`<row><c t="d"><v>2024-03-14</v></c><c r="B4"><v>2.5</v></c><c t="e"><f>1/0</f></c></row></sheetData></worksheet>`))
	f.Fuzz(func(t *testing.T, sheet []byte) {
		var book strings.Builder
		archive := zip.NewWriter(&book)
		for _, part := range parts.File {
			if part.Name != sheetPath {
				must(t, archive.Copy(part))
			}
		}
		w, err := archive.CreateHeader(&zip.FileHeader{Name: sheetPath})
		must(t, err)
		_, err = w.Write(sheet)
		must(t, errors.Join(err, archive.Close()))
		r, err := recording.Read(t.Context(), strings.NewReader(book.String()), "in", recording.Options{Sheet: "Data"})
		checkOutcome(t, r, err)
	})
}
