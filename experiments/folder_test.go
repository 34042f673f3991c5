package experiments_test

import (
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"flowtopo/configs"
	"flowtopo/experiments"
	"flowtopo/internal/fixture"
	"flowtopo/runner"
)

// output is the folder of one config's results.
type output struct {
	*testing.T
	dir    string
	claims []runner.Claim
}

func plan(config string, overrides ...string) (runner.Plan, error) {
	return experiments.Catalog().Plan(runner.Source{Path: "test.yaml", Content: []byte(config), Overrides: overrides})
}

func paper(t *testing.T, name string) string {
	t.Helper()
	config, err := configs.Files.ReadFile("paper/" + name + ".yaml")
	if err != nil {
		t.Fatal(err)
	}
	return string(config)
}

// run takes a config all the way to its figures.
func run(t *testing.T, config string, overrides ...string) output {
	t.Helper()
	planned, err := plan(config, overrides...)
	if err != nil {
		t.Fatal(err)
	}
	dir := t.TempDir()
	folder, err := runner.Open(dir, experiments.Catalog())
	if err != nil {
		t.Fatal(err)
	}
	if _, err := folder.Run(t.Context(), planned, runner.RunOptions{}); err != nil {
		t.Fatal(err)
	}
	conclusion, err := folder.Merge(t.Context(), false)
	if err != nil {
		t.Fatal(err)
	}
	jobs, err := folder.Status(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	return output{t, filepath.Join(dir, jobs[0].Config), conclusion.Claims}
}

// row is a table's row by column, or the cells that a row must have.
type row map[string]string

func (o output) rows(table string, where row) []row {
	o.Helper()
	records := fixture.Records(o, filepath.Join(o.dir, "tables", table+".csv"))
	var rows []row
	for _, record := range records[1:] {
		r := row{}
		for i, column := range records[0] {
			r[column] = record[i]
		}
		wanted := maps.Clone(r)
		if maps.Copy(wanted, where); maps.Equal(r, wanted) {
			rows = append(rows, r)
		}
	}
	return rows
}

func (o output) number(table, column string, where row) float64 {
	o.Helper()
	rows := o.rows(table, where)
	if len(rows) != 1 {
		o.Fatalf("%s has %d rows with %v", table, len(rows), where)
	}
	value, err := strconv.ParseFloat(rows[0][column], 64)
	if err != nil {
		o.Fatalf("%s of %v: %v", column, where, err)
	}
	return value
}

func (o output) wantFigures(want ...string) {
	o.Helper()
	got, _ := filepath.Glob(filepath.Join(o.dir, "figures", "*.svg")) // the pattern is valid
	for i, path := range got {
		got[i] = strings.TrimSuffix(filepath.Base(path), ".svg")
	}
	slices.Sort(got)
	if slices.Sort(want); !slices.Equal(got, want) {
		o.Errorf("the figures are %q, want %q", got, want)
	}
}

func (o output) says(figure, text string) bool {
	o.Helper()
	svg, err := os.ReadFile(filepath.Join(o.dir, "figures", figure+".svg"))
	if err != nil {
		o.Fatal(err)
	}
	return strings.Contains(string(svg), text)
}
