package config

import (
	"encoding/json"
	"fmt"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"

	"flowtopo/param"
)

type holder param.List

func (h holder) Params() param.List { return param.List(h) }

func registry(kind string, params func() param.List, names ...string) param.Registry[param.Holder] {
	r := param.Registry[param.Holder]{Kind: kind}
	for _, name := range names {
		r.Plugins = append(r.Plugins, param.Plugin[param.Holder]{Name: name, New: func() param.Holder { return holder(params()) }})
	}
	return r
}

var registries = Registries{
	Experiments: registry("experiment", func() param.List {
		return param.List{param.Bool(new(bool), "pictures", "")}
	}, "denoising"),
	Datasets: registry("data set", func() param.List {
		return param.List{
			param.Float(new(20.0), "snr_db", "").Or("none", 1e9),
			param.Text(new(string), "path", "").AsInput(), param.Text(new(string), "labels", "").AsInput(),
		}
	}, "chirp", "file"),
	Methods: registry("method", func() param.List {
		return param.List{
			param.Int(new(5), "k", "").AtLeast(1), param.Text(new("death"), "scale", ""),
			param.Texts(new([]string), "command", "").AsCommand(), param.Object(new(json.RawMessage), "params", ""),
			param.Texts(new([]string), "inputs", "").AsInput(),
		}
	}, "ellipsoid", "knn", "fermat"),
	Accepts: func(_, method Choice) error {
		if method.Name == "fermat" {
			return fmt.Errorf("%s is no denoiser", method.Label)
		}
		return nil
	},
}

const base = `experiment: denoising
dataset: {name: chirp, snr_db: 10}
methods:
  - {name: ellipsoid, k: 20}
  - knn
`

func read(text string, overrides ...string) ([]Config, error) {
	return Load(Source{Path: "c.yaml", Content: []byte(text), Overrides: overrides}, registries)
}

func mustRead(t *testing.T, text string, overrides ...string) Config {
	t.Helper()
	configs, err := read(text, overrides...)
	if err != nil {
		t.Fatal(err)
	}
	configs[0].Files = nil // which holds line numbers
	return configs[0]
}

func laughs() string {
	text := "a0: &a0 [x, x, x, x, x, x, x, x, x]\n"
	for i := 1; i < 30; i++ {
		text += fmt.Sprintf("a%d: &a%[1]d [%s]\n", i, strings.Repeat(fmt.Sprintf("*a%d,", i-1), 9))
	}
	return text
}

const twoAxes = "sweep: {methods.knn.k: [1, 2], dataset.snr_db: [0, 5, 10]}\n"

var mistakes = []struct{ text, want string }{
	{"", "c.yaml:1: the config is empty"},
	{"x,y\n1,2\n", "c.yaml:1: this is not a config"},
	{"\x7fELF\x02\x01\x01\x00", "c.yaml:1: not valid YAML"},
	{"experiment: denoising\n", `the key "dataset" is missing`},
	{base + "repeets: 3", `c.yaml:6: unknown key "repeets": did you mean "repeats"?`},
	{base + "  - {name: knn, label: b, scael: 2}", `c.yaml:6: knn: unknown parameter "scael": did you mean "scale"?`},
	{base + "  - elipsoid", `c.yaml:6: unknown method "elipsoid": did you mean "ellipsoid"?`},
	{base + "options: {picture: true}", `c.yaml:6: denoising: unknown option "picture": did you mean "pictures"?`},
	{base + "  - knn", `c.yaml:6: method "knn" appears twice`},
	{base + "  - fermat", "c.yaml:6: fermat is no denoiser"},
	{base + "  - {name: knn, k: 2.5}", "c.yaml:6: k: 2.5 is not a whole number"},
	{base + "  - {name: knn, k: 2.00000000000000001}", "cannot be held exactly"},
	{base + "  - {name: knn, k: 2,5}", `stray "5"`},
	{base + "  - {name: knn, k: [1, 2]}", `list them under "sweep"`},
	{base + "  - {name: knn, k: }", "c.yaml:6: k has no value"},
	{base + "name: caf\xe9", "c.yaml:6: this line is not UTF-8"},
	{base + "\t- knn", "not valid YAML"},
	{base + "seed: 1\nseed: 2", `c.yaml:7: key "seed" is given twice`},
	{base + "seed: -1", "c.yaml:6: seed"},
	{base + "repeats: 0", "c.yaml:6: repeats: 0 is too small"},
	{base + "version: 2\nnovelty: 1", `c.yaml:6: version "2" is unknown`},
	{base + "name: ../up", `c.yaml:6: "../up" cannot name a folder`},
	{base + "name: /tmp/x", "cannot name a folder"},
	{base + "name: ..", "cannot name a folder"},
	{base + "name: _store", "cannot name a folder"},
	{base + "name: tables", "that the result folder does not use itself"},
	{base + "name: Figures", "cannot name a folder"},
	{base + "time_limit: soon", `c.yaml:6: time_limit: "soon" is not a time`},
	{base + "time_limit: 0", "is not a time"},
	{base + "budget: 0", "c.yaml:6: budget: 0 is too small"},
	{base + twoAxes + "budget_axes: [methods.knn.k]", `needs a "budget"`},
	{base + twoAxes + "paired: [methods.knn.k]", "c.yaml:7: paired needs two or more keys"},
	{base + twoAxes + "paired: [methods.knn.k, snr_db]", `unknown axis "snr_db": did you mean "dataset.snr_db"?`},
	{base + twoAxes + "paired: [methods.knn.k, methods.knn.k]", "is paired twice"},
	{base + twoAxes + "paired: [methods.knn.k, dataset.snr_db]", "methods.knn.k has 2 values and dataset.snr_db has 3"},
	{base + "sweep: {methods.knn.k: [1, 2], dataset.snr_db: [0, 0]}\npaired: [methods.knn.k, dataset.snr_db]",
		"dataset.snr_db has the value 0 twice"}, // the ellipsoid would run twice on the same data
	{base + "sweep: {dataset.path: [absent/*.csv]}", "c.yaml:6: no file matches absent/*.csv"},
	{base + "name: Report.html", "cannot name a folder"},
	{base + "---\n" + base, `c.yaml:1: the file holds several configs, so each needs a "name"`},
	{base + "sweep: {snr_db: [1]}", `c.yaml:6: unknown key "snr_db": did you mean "dataset.snr_db"?`},
	{base + "sweep: {seed: [1, 2]}", "c.yaml:6: seed cannot be an axis"},
	{base + `sweep: {"methods.a\nb.k": [1]}`, "methods.a b.k: unknown method"},
	{base + "sweep: {methods.kn.k: [1]}", `did you mean "knn"?`},
	{base + "sweep: {methods.knn.k: []}", "has no values"},
	{base + "sweep: {methods.knn.k: [1, 1.0]}", "has the value 1 twice"},
	{base + "sweep: {methods.knn.k: [1], methods.*.k: [2]}", "sweeps the same parameter"},
	{base + "sweep:\n  methods.knn.k:\n    - 1\n    - 0", "c.yaml:9: k: 0 is too small"},
	{base + "sweep: {dataset.snr_db: [.nan]}", "is not a number"},
	{base + "sweep: {dataset.snr_db: {from: 0, to: 1, step: 0}}", "do not lead from 0 to 1"},
	{base + "sweep: {dataset.snr_db: {from: 0, to: 1, count: 3, log: true}}", "above 0"},
	{base + "sweep: {dataset.snr_db: {from: 0, to: 1, steps: 3}}", `did you mean "step"?`},
	{base + "sweep: {dataset.snr_db: {from: 0, to: 1e300, step: 1e-300}}", "limit of 200000 jobs"},
	{base + "repeats: 200000\nsweep: {methods.*.k: {from: 1, to: 1000, step: 1}}", "400000000 jobs, and the limit"},
	{laughs(), "aliases expand the config past the limit"},
	{"a: &a [*a]", "an alias contains itself"},
	{"a: &a {<<: *a}", "an alias contains itself"},
	{base + strings.Repeat("#", MaxBytes), "the limit for a config"},
}

func TestMistakesNameCauseAndPlace(t *testing.T) {
	for _, c := range mistakes {
		if _, err := read(c.text); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%.200q gives the error %v, want one with %q", c.text, err, c.want)
		}
	}
}

func TestAnySavedFormReadsTheSame(t *testing.T) {
	text := base + "  - {name: knn, label: médiane} # commentaire\n"
	want := mustRead(t, text)
	if diff := cmp.Diff(want, mustRead(t, "# in a code page: \xe9 \xc2\x82\n"+text)); diff != "" {
		t.Error(diff)
	}
	for _, saved := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.UseBOM),
	} {
		for _, lineEnd := range []string{"\n", "\r\n", "\r"} {
			encoded, err := saved.NewEncoder().String(strings.ReplaceAll(text, "\n", lineEnd))
			if diff := cmp.Diff(want, mustRead(t, encoded)); diff != "" || err != nil {
				t.Errorf("%v with %q: %v\n%s", saved, lineEnd, err, diff)
			}
		}
	}
}

func TestRanges(t *testing.T) {
	for axis, want := range map[string]string{
		"dataset.snr_db: {from: 0, to: 0.3, step: 0.1}":             "0 0.1 0.2 0.3",
		"dataset.snr_db: {from: 10, to: -1, step: -5}":              "10 5 0",
		"dataset.snr_db: {from: 1, to: 2, count: 3}":                "1 1.5 2",
		"dataset.snr_db: {from: 0.01, to: 10, count: 4, log: true}": "0.01 0.1 1 10",
		"methods.knn.k: {from: 1, to: 4, count: 6, log: true}":      "1 2 3 4",
		"dataset.snr_db: [none, 1e1]":                               "none 10",
		"methods.knn.params.window: [3, 5.0, wide]":                 "3 5.0 wide",
	} {
		if got := strings.Join(mustRead(t, base+"sweep:\n  "+axis).Axes[0].Cells, " "); got != want {
			t.Errorf("%s gives %s, want %s", axis, got, want)
		}
	}
}

// summary has a word for each point, with a star if it is featured.
func summary(c Config) string {
	var words []string
	for _, point := range c.Points() {
		at := c.At(point)
		word := fmt.Sprintf("%s/%s/%s", at.Dataset.Value("snr_db"), at.Method.Label, at.Method.Value("k"))
		if point.Featured {
			word += "*"
		}
		words = append(words, word)
	}
	return strings.Join(words, " ")
}

func TestPointsAndOverrides(t *testing.T) {
	const swept = base + "sweep: {methods.knn.k: [1, 2], dataset.snr_db: [0, 10]}"
	for override, want := range map[string]string{
		"seed=1":                         "0/ellipsoid/20 0/knn/1 0/knn/2 10/ellipsoid/20* 10/knn/1* 10/knn/2",
		"dataset.snr_db=7":               "7/ellipsoid/20* 7/knn/1* 7/knn/2",
		"methods.*.k=9":                  "0/ellipsoid/9 0/knn/9 10/ellipsoid/9* 10/knn/9*",
		"sweep.dataset.snr_db=":          "10/ellipsoid/20* 10/knn/1* 10/knn/2",
		"sweep={}":                       "10/ellipsoid/20* 10/knn/5*",
		"methods.ellipsoid.label=e":      "0/e/20 0/knn/1 0/knn/2 10/e/20* 10/knn/1* 10/knn/2",
		"dataset.name=file":              "0/ellipsoid/20 0/knn/1 0/knn/2 10/ellipsoid/20* 10/knn/1* 10/knn/2",
		"methods=[knn]":                  "0/knn/1 0/knn/2 10/knn/1* 10/knn/2",
		"sweep={methods.*.k: [5, 20]}":   "10/ellipsoid/5 10/ellipsoid/20* 10/knn/5* 10/knn/20",
		"sweep.dataset.snr_db=[none, 3]": "none/ellipsoid/20* none/knn/1* none/knn/2 3/ellipsoid/20 3/knn/1 3/knn/2",
	} {
		if got := summary(mustRead(t, swept, override)); got != want {
			t.Errorf("--set %s gives\n%s, want\n%s", override, got, want)
		}
	}
	for override, want := range map[string]string{
		"seed":                    "write KEY=VALUE",
		"repeat=2":                `c.yaml: --set repeat: unknown key "repeat": did you mean "repeats"?`,
		"methods.name=knn":        "put one of these labels",
		"methods.knn.name=fermat": "unknown method \"knn\"",
		"dataset.snr=2":           `did you mean "snr_db"?`,
		"methods.knn.k=2.5":       "--set methods.knn.k: k: 2.5 is not a whole number",
	} {
		if _, err := read(swept, override); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("--set %s gives the error %v, want one with %q", override, err, want)
		}
	}
}

func TestPathsStartWhereTheyAreWritten(t *testing.T) {
	text := strings.Replace(base, "snr_db: 10", "path: x.csv", 1)
	source := Source{Path: filepath.Join("sub", "c.yaml"), Content: []byte(text)}
	for want, overrides := range map[string][]string{"sub/x.csv": nil, "a #1: b.csv": {"dataset.path=a #1: b.csv"}} {
		source.Overrides = overrides
		configs, err := Load(source, registries)
		if want, _ := filepath.Abs(want); err != nil || configs[0].Datasets[0].Value("path") != want {
			t.Errorf("got %v, %v, want the path %s", configs, err, want)
		}
	}
}

const rich = `name: first
experiment: denoising
seed: 18446744073709551615
options: {pictures: true}
dataset: [chirp, {name: file, label: "walk 1.2", path: "a b.csv"}]
methods:
  - &shared {name: knn, scale: "007", command: [python3, "yes", 1], params: {w: 5.0, "on": [null, {x: "y: z"}]}}
  - {<<: *shared, label: "=k: 9", k: 9}
sweep:
  dataset.chirp.snr_db: {from: 1, to: 30, count: 3, log: true}
  methods.knn.params.w: [1, "1", true]
  methods.*.scale: [mid, 0.50, ""]
paired: [methods.knn.params.w, methods.*.scale]
budget: 2
time_limit: 90.5
---
name: second
` + base

// FuzzLoad checks that any input gives a one-line error, or configs whose resolved forms read back the same.
func FuzzLoad(f *testing.F) {
	if configs, err := read(rich); err != nil || len(configs) != 2 {
		f.Fatal(configs, err)
	}
	f.Add(rich, "repeats=2")
	f.Add(base, "sweep.methods.*.k={from: 1, to: 9, step: 2}")
	for _, c := range mistakes {
		if len(c.text) < 500 {
			f.Add(c.text, "methods.knn.params.a=[1]")
		}
	}
	f.Fuzz(func(t *testing.T, text, override string) {
		configs, err := read(text, override)
		if err != nil && (!strings.HasPrefix(err.Error(), "c.yaml") || strings.Contains(err.Error(), "\n")) {
			t.Fatalf("the error is not one line that starts with the file: %q", err)
		}
		for _, c := range configs {
			resolved := c.Resolved
			if len(resolved) > MaxBytes || strings.Contains(resolved, "xxxxx") { // which stands for a password
				continue
			}
			again, err := read(resolved)
			if err != nil {
				t.Fatalf("%v in\n%s", err, resolved)
			}
			// Cells and Files hold the paths as they were written, which is absolute in a resolved config.
			if diff := cmp.Diff(c, again[0], cmpopts.IgnoreTypes(&Files{}), cmpopts.IgnoreFields(Axis{}, "Cells")); diff != "" {
				t.Fatalf("%s\nreads back differently:\n%s", resolved, diff)
			}
		}
	})
}

func TestSyntaxErrorsNameTheFaultyLine(t *testing.T) {
	for name, c := range map[string]struct {
		rest string
		line int
	}{
		"open brace":             {"  - {name: fermat, k: 3\n  - knn\n", 6},
		"open bracket":           {"sweep:\n  dataset.snr_db: [0, 10\nseed: 2\n", 7},
		"surplus bracket":        {"sweep:\n  dataset.snr_db: [0]\n  methods.knn.k: [3]]\nseed: 2\n", 8},
		"uneven indent":          {"  - name: knn\n    k: 3\n   label: x\nseed: 2\n", 8},
		"item outside any list":  {"seed: 2\n\n# comment\n- knn\nrepeats: 2\n", 9},
		"no colon":               {"seed: 2\nrepeats 3\nname: x\n", 7},
		"unknown alias":          {"seed: 2\nrepeats: *few\nname: x\n", 7},
		"open quote":             {"name: \"x\nseed: 2\nrepeats: 2\n", 6},
		"control character":      {"seed: 2\nname: a\x01b\nrepeats: 2\n", 7},
		"in the second document": {"---\nname: b\nmethods: [knn\nseed: 2\n", 8},
	} {
		for _, end := range []string{"\n", "\r\n", "\r"} {
			_, err := read(strings.ReplaceAll(base+c.rest, "\n", end))
			if want := fmt.Sprintf("c.yaml:%d: not valid YAML", c.line); err == nil || !strings.HasPrefix(err.Error(), want) {
				t.Errorf("%s, lines ending in %q: got %v, want %s", name, end, err, want)
			}
		}
	}
}

func TestVersionDirectives(t *testing.T) {
	for _, version := range []string{"1.1", "1.2"} {
		if configs, err := read("%YAML " + version + "\n---\n" + base + "...\n"); err != nil || len(configs) != 1 {
			t.Errorf("YAML %s: %d configs, error %v", version, len(configs), err)
		}
	}
}
