package report

import (
	"encoding/csv"
	"errors"
	"html"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"flowtopo/runner/table"
)

func picture(folder, name string, size int) *Figure {
	return &Figure{Folder: folder, Name: name, Caption: "caption of " + name, Render: func(format string) ([]byte, error) {
		return []byte(format + strings.Repeat("x", size)), nil
	}}
}

// sample returns a report that has the given text wherever a config or a file can put some.
func sample(text string) Report {
	summary := table.Table{
		Name: "summary", Caption: text, Summary: true, Columns: []string{text, "mean"}, Keys: 1,
		Rows: [][]table.Cell{{table.Text(text), table.Number(0.123456)}},
	}
	drawn := picture("one/figures", "errors", 10)
	drawn.Caption = text
	return Report{
		Title: text, Version: text,
		Claims: []Claim{{
			ID: text, Section: text, Claim: text, Test: text, Measured: text, OtherReadings: text, Verdict: "partly",
		}},
		Overall:  Exhibits{Figures: []*Figure{picture("figures", "map", 10)}, Tables: []Table{{Folder: "tables", Table: summary}}},
		Readings: []Reading{{text, text, text}},
		Configs: []Config{{
			Exhibits: Exhibits{Figures: []*Figure{drawn}, Tables: []Table{{Folder: "one/tables", Table: summary}}},
			Name:     text, Experiment: text, Dataset: text, Resolved: "label: " + text, Hash: "c0ffee", Seed: 77, Jobs: 3,
			Inputs: []Input{{text, "5ca1ab1e"}}, Warnings: []string{text},
			Skipped: []Absence{{text, text}}, Missing: []Absence{{text, text}},
		}},
	}
}

// answered is sample with an answer, a finding, and a claim that belongs to the config.
func answered(text string) Report {
	r := sample(text)
	c := &r.Configs[0]
	r.Answer, r.Claims[0].Config, r.Overall.Figures[0].Lead = []string{"answer " + text}, c.Name, true
	c.Title, c.Finding, c.Figures[0].Note, c.Figures[0].Lead = "title "+text, "finding "+text, "note "+text, true
	c.Figures = append(c.Figures, picture("one/figures", "further", 10))
	return r
}

func written(t *testing.T, r Report) (dir string) {
	t.Helper()
	dir = t.TempDir()
	if err := r.Write(t.Context(), dir); err != nil {
		t.Fatal(err)
	}
	return dir
}

func contentOf(t *testing.T, dir, name string) string {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(dir, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func exists(dir, name string) bool {
	_, err := os.Stat(filepath.Join(dir, name))
	return err == nil
}

func wantInOrder(t *testing.T, dir string, parts ...string) {
	t.Helper()
	for _, name := range []string{"report.html", "report.md"} {
		rest := contentOf(t, dir, name)
		for _, part := range parts {
			var found bool
			if _, rest, found = strings.Cut(rest, part); !found {
				t.Fatalf("%s lacks %q, or has it too early", name, part)
			}
		}
	}
}

func TestAnAnswerComesFirstAndEachFindingBeforeItsClaims(t *testing.T) {
	wantInOrder(t, written(t, answered("plain")), "is incomplete", "answer plain", "caption of map", "title plain",
		"finding plain", "note plain", "1 partly", "<summary>", "caption of further", "label: plain", "Verdicts",
		"Our readings of the paper")
}

func TestBothReportsTellTheSameInOrder(t *testing.T) {
	dir := written(t, sample("plain"))
	wantInOrder(t, dir, "plain is incomplete: 1 of its 3 jobs", "partly", "caption of map", "one/figures/errors.pdf", "0.1235",
		"label: plain", "Our readings of the paper", "Provenance", "77", "c0ffee", "5ca1ab1e")
	for _, format := range formats {
		if got := contentOf(t, dir, "one/figures/errors."+format); !strings.HasPrefix(got, format) {
			t.Errorf("the %s file holds %q", format, got)
		}
	}
}

func TestThePageLoadsNothing(t *testing.T) {
	page := contentOf(t, written(t, sample("plain")), "report.html")
	if strings.Count(page, " src=") != 2 || strings.Count(page, ` src="data:image/`) != 2 {
		t.Error("the two figures are not both inside the page")
	}
	if outside := regexp.MustCompile(`<script|<link|@import|url\(|://`).FindString(page); outside != "" {
		t.Errorf("the page has %q", outside)
	}
}

const hostile = "=1+1 <script>alert(1)</script><img src=x onerror=\"alert(2)\"> [a](http://example.org) " +
	"| *b* `c`\n```\n# heading\n</details></pre></title>"

func TestTextAddsNoElementToThePage(t *testing.T) {
	elements := regexp.MustCompile(`</?\w+| [\w-]+="`)
	for _, report := range []func(string) Report{sample, answered} {
		page := contentOf(t, written(t, report(hostile)), "report.html")
		plain := contentOf(t, written(t, report(strings.Repeat("a", len(hostile)))), "report.html")
		if !slices.Equal(elements.FindAllString(page, -1), elements.FindAllString(plain, -1)) {
			t.Error("the text changed the page's elements or attributes")
		}
		if !strings.Contains(html.UnescapeString(page), hostile) {
			t.Error("the page does not show the text")
		}
	}
}

func TestTextAddsNoMarkupToTheMarkdown(t *testing.T) {
	markup := func(report func(string) Report, text, fence string) []string {
		parts := strings.Split(contentOf(t, written(t, report(text)), "report.md"), fence)
		if len(parts) != 3 || !strings.Contains(parts[1], text) {
			t.Fatalf("the config is not whole inside one fence %s", fence)
		}
		unescaped := regexp.MustCompile(`\\.`).ReplaceAllString(parts[0]+parts[2], "")
		return regexp.MustCompile("[\n<>|*`#\\[\\]]|://").FindAllString(unescaped, -1)
	}
	for _, report := range []func(string) Report{sample, answered} {
		if !slices.Equal(markup(report, hostile, "````"), markup(report, "plain", "```")) {
			t.Error("the text changed the markup")
		}
	}
	for text, want := range map[string]string{
		"- a": `\- a`, "1. a": `1\. a`, "---": `\---`, "-0.5": "-0.5", "&lt;": "&amp;lt;",
	} {
		if got := escapeMarkdown(text); got != want {
			t.Errorf("%q became %q, want %q", text, got, want)
		}
	}
}

func TestTextIsNoFormula(t *testing.T) {
	dir := written(t, sample(hostile))
	for _, name := range []string{"claims.csv", "tables/summary.csv"} {
		records, err := csv.NewReader(strings.NewReader(contentOf(t, dir, name))).ReadAll()
		if err != nil {
			t.Fatal(err)
		}
		if cells := slices.Concat(records...); slices.Contains(cells, hostile) || !slices.Contains(cells, "'"+hostile) {
			t.Errorf("%s holds %q", name, cells)
		}
	}
}

func TestNoNameLeavesTheFolder(t *testing.T) {
	for _, f := range []*Figure{picture("figures", "../../out", 1), picture("../figures", "out", 1)} {
		parent := t.TempDir()
		err := Report{Overall: Exhibits{Figures: []*Figure{f}}}.Write(t.Context(), filepath.Join(parent, "results"))
		if entries, _ := os.ReadDir(parent); err == nil || len(entries) > 0 {
			t.Errorf("%s: error %v, and wrote %v", f.Stem(), err, entries)
		}
	}
	if got := link(`javascript:a("b") c/d#e`); got != "javascript%3Aa%28%22b%22%29%20c/d%23e" {
		t.Error(got)
	}
}

func TestThePageStaysUnderTenMegabytes(t *testing.T) {
	r := sample("plain")
	for _, name := range []string{"a", "b", "c", "d"} {
		r.Configs[0].Figures = append(r.Configs[0].Figures, picture("one/figures", name, 3<<20))
	}
	long := &r.Configs[0].Tables[0]
	long.Rows = slices.Repeat(long.Rows, 1e5)
	page := contentOf(t, written(t, r), "report.html")
	if len(page) >= 10e6 || strings.Count(page, "no room for this figure") != 2 || !strings.Contains(page, "Only the first") {
		t.Errorf("%d bytes, or no word of what was left out", len(page))
	}
}

func TestAFigureThatFailsCostsNothingElse(t *testing.T) {
	for _, render := range []func(string) ([]byte, error){
		func(string) ([]byte, error) { return nil, errors.New("no ink") },
		func(string) ([]byte, error) { panic("no ink") },
	} {
		dir, r := written(t, sample("plain")), sample("plain")
		r.Configs[0].Figures[0].Render = render
		if err := r.Write(t.Context(), dir); err == nil || !strings.Contains(err.Error(), "one/figures/errors: no ink") {
			t.Errorf("error %v", err)
		}
		if exists(dir, "one/figures/errors.png") || !exists(dir, "figures/map.png") ||
			!strings.Contains(contentOf(t, dir, "report.html"), "could not be drawn: no ink") {
			t.Error("the old picture stayed, another went, or the report is silent")
		}
	}
}

func TestOnlyOurOwnObsoleteFilesGo(t *testing.T) {
	dir := written(t, sample("plain"))
	if err := os.WriteFile(filepath.Join(dir, "figures/mine.png"), nil, 0o666); err != nil {
		t.Fatal(err)
	}
	if err := (Report{}).Write(t.Context(), dir); err != nil {
		t.Fatal(err)
	}
	for name, want := range map[string]bool{
		"claims.csv": false, "figures/map.svg": false, "tables/summary.csv": false, "figures/mine.png": true,
	} {
		if exists(dir, name) != want {
			t.Errorf("%s exists: %v", name, !want)
		}
	}
}
