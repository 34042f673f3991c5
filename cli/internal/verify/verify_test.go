package verify

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"golang.org/x/text/encoding/unicode"
)

const (
	header = "noise,method,rmse,found\n"
	first  = "0.02,rips,0.5,true\n"
	second = "0.02,ellipsoid,inf,false\n"
	third  = "0.04,rips,,true\n"
	wanted = header + first + second + third
)

var usual = Tolerance{Relative: 1e-6, Absolute: 1e-12}

func folder(t *testing.T, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	for name, content := range files {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func differences(t *testing.T, got, want string) []string {
	t.Helper()
	gotDir := folder(t, map[string]string{"t.csv": got})
	outcome, err := Folders(t.Context(), gotDir, folder(t, map[string]string{"t.csv": want}), usual)
	if err != nil {
		t.Fatal(err)
	}
	for i, line := range outcome.Differences {
		line = strings.ReplaceAll(line, filepath.Join(gotDir, "t.csv"), "GOT")
		outcome.Differences[i] = strings.TrimPrefix(line, "t.csv: ")
	}
	return outcome.Differences
}

func edit(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(wanted) }

func TestEachDifferenceIsNamed(t *testing.T) {
	const row = "row noise=0.02 method=rips"
	for _, c := range []struct {
		name, got string
		want      []string
	}{
		{"past the tolerance", edit("0.5", "0.500001"), []string{row + ": rmse is 0.500001, want 0.5"}},
		{"two cells", edit("0.5,true", "-0.5,false"),
			[]string{row + ": rmse is -0.5, want 0.5", row + `: found is "false", want "true"`}},
		{"emptied", edit("0.5", ""), []string{row + ": rmse is empty, want 0.5"}},
		{"NaN for a number", edit("0.5", "NaN"), []string{row + `: rmse is "NaN", want 0.5`}},
		{"NaN for nothing", edit(",,", ",NaN,"), []string{`row noise=0.04 method=rips: rmse is "NaN", want empty`}},
		{"zero for nothing", edit(",,", ",0,"), []string{"row noise=0.04 method=rips: rmse is 0, want empty"}},
		{"finite for infinite", edit("inf", "1e300"), []string{"row noise=0.02 method=ellipsoid: rmse is 1e+300, want inf"}},
		{"missing row", header + second + third, []string{"missing " + row}},
		{"repeated row", wanted + first, []string{"unexpected " + row}},
		{"other key", edit("0.04", "0.05"),
			[]string{"missing row noise=0.04 method=rips", "unexpected row noise=0.05 method=rips"}},
		{"missing column", edit("found", "seen"), []string{"missing column found"}},
		{"missing key column", edit("method", "filter"), []string{"missing column method"}},
		{"terminal codes", wanted + "1,\x1b[2J,1,true\n", []string{`unexpected row noise=1 method="\x1b[2J"`}},
		{"cut short", wanted[:len(wanted)-8],
			[]string{"cannot read GOT: line 4: 2 cells where the header, which must come first, has 4"}},
		{"empty", "", []string{"cannot read GOT: the file is empty"}},
		{"column twice", edit("found", "rmse"), []string{`cannot read GOT: line 1: two columns are named "rmse"`}},
		{"code page", edit("ellipsoid", "ellipso\xefde"),
			[]string{"cannot read GOT: line 3 is not UTF-8 text: save the table as CSV UTF-8"}},
	} {
		if diff := cmp.Diff(c.want, differences(t, c.got, wanted)); diff != "" {
			t.Errorf("%s (-want +got):\n%s", c.name, diff)
		}
	}
}

func TestTheSameTableInAnotherFormMatches(t *testing.T) {
	utf16, err := unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(edit(",", "\t"))
	if err != nil {
		t.Fatal(err)
	}
	for name, got := range map[string]string{
		"within the tolerance": edit("0.5", "0.5000004"),
		"last bits of a key":   edit("0.02", "0.020000000000000004", "0.04", "0.03999999999"),
		"rows reordered":       header + third + first + second,
		"columns reordered":    "found,rmse,method,noise\ntrue,0.5,rips,0.02\nfalse,inf,ellipsoid,0.02\ntrue,,rips,0.04\n",
		"a further column":     edit("\n", ",more\n"),
		"Excel in English":     "\ufeff" + edit("\n", ",,\r\n", "true", "TRUE", "0.5", "5.00E-01") + ",,,,,\r\n",
		"Excel in German":      "sep=;\n" + edit(",", ";", ".", ","),
		"Unicode text":         utf16,
		"spaces":               edit(",", " , "),
	} {
		if found := differences(t, got, wanted); len(found) > 0 {
			t.Errorf("%s: %q", name, found)
		}
	}
}

func TestKeysCloserThanTheToleranceStayApart(t *testing.T) {
	const a, b = "1.0000001,5\n", "1.0000002,6\n"
	if found := differences(t, "x,y\n"+b+a, "x,y\n"+a+b); len(found) > 0 {
		t.Error(found)
	}
}

func TestOnlyTheWantedTablesCount(t *testing.T) {
	got := folder(t, map[string]string{"a/tables/t.csv": wanted, "a/tables/more.csv": wanted})
	want := folder(t, map[string]string{
		"a/tables/t.csv": wanted, "b/tables/t.csv": wanted, "claims.csv": wanted,
		".jobs/t.csv": wanted, "a/tables/._t.csv": "", "a/figures/f.svg": "",
	})
	outcome, err := Folders(t.Context(), got, want, usual)
	if err != nil {
		t.Fatal(err)
	}
	expected := Outcome{
		Tables: 3, Cells: 12, Differences: []string{"b/tables/t.csv: missing table", "claims.csv: missing table"},
	}
	if diff := cmp.Diff(expected, outcome); diff != "" {
		t.Error(diff)
	}
}
