// Package report writes what a reader sees of a result folder: its figures, its claims, and a report as one
// self-contained web page and as Markdown.
package report

import (
	"fmt"
	"net/url"
	"slices"
	"strings"

	"flowtopo/runner/table"
)

// Report is everything that a report says. All of its text is plain, and is escaped as each format needs.
type Report struct {
	Title    string
	Version  string   // of the program that wrote the report
	Answer   []string // paragraphs
	Claims   []Claim
	Overall  Exhibits // across configs
	Configs  []Config
	Readings []Reading
}

// Reading is how an unclear passage of the paper was read, and why.
type Reading struct{ Topic, Reading, Reason string }

// Exhibits is the figures and tables of one part of the report.
type Exhibits struct {
	Figures []*Figure
	Tables  []Table
}

// Figure is a picture to draw in every format.
type Figure struct {
	Folder        string // from the result folder, with slashes
	Name, Caption string
	Render        func(format string) ([]byte, error)
	Note          string // opens the caption
	Lead          bool   // it stands beside the answer or the finding

	svg, png []byte
	failure  error
}

// Stem returns the figure's path from the result folder, without an extension.
func (f *Figure) Stem() string { return f.Folder + "/" + f.Name }

// Table is a table with its place. Only summaries are shown; the others are linked.
type Table struct {
	Folder string // from the result folder, with slashes
	table.Table
	unheld int // how many rows its stream has beyond those in Rows
}

// NewTable holds no more of a streamed table than a report can show.
func NewTable(folder string, t table.Table) Table {
	placed := Table{Folder: folder, Table: t}
	if t.Stream == nil {
		return placed
	}
	for row := range t.Stream {
		if t.Summary && len(placed.Rows) < maxTableRows {
			placed.Rows = append(placed.Rows, row)
		} else {
			placed.unheld++
		}
	}
	return placed
}

// Path returns the table's path from the result folder.
func (t Table) Path() string { return t.Folder + "/" + t.Name + ".csv" }

// Config is one config's part of the report.
type Config struct {
	Exhibits
	Name, Experiment, Dataset string
	Title, Finding            string // empty if the config has no finding, and nothing is folded away
	Resolved, Hash, Version   string
	Seed                      uint64
	Repeats, Jobs, Datasets   int
	Inputs                    []Input
	Warnings                  []string
	Skipped, Missing          []Absence
}

// Input is a file that a config's results depend on.
type Input struct{ Path, SHA256 string }

// Absence is a job without a result.
type Absence struct{ Job, Reason string }

// Notices returns what a reader must know before trusting any number: a sentence per shortfall.
func (r Report) Notices() []string {
	var notices []string
	for _, c := range r.Configs {
		if len(c.Missing) > 0 {
			notices = append(notices, fmt.Sprintf(
				"%s is incomplete: %d of its %d jobs failed or have not run, and its tables and figures leave them out.",
				c.Name, len(c.Missing), c.Jobs))
		}
		if len(c.Skipped) > 0 {
			notices = append(notices, fmt.Sprintf(
				"%s is incomplete: it skipped %d of its %d jobs, and its tables and figures leave them out.",
				c.Name, len(c.Skipped), c.Jobs))
		}
	}
	for _, f := range r.figures() {
		if f.failure != nil {
			notices = append(notices, fmt.Sprintf("The figure %s could not be drawn: %v", f.Stem(), f.failure))
		}
	}
	return firstLines(notices)
}

func (r Report) figures() []*Figure {
	figures := slices.Clone(r.Overall.Figures)
	for _, c := range r.Configs {
		figures = append(figures, c.Figures...)
	}
	return figures
}

func (r Report) summaries() []Table {
	tables := r.Overall.Summaries()
	for _, c := range r.Configs {
		tables = append(tables, c.Summaries()...)
	}
	return tables
}

// Drawn returns the figures that exist.
func (e Exhibits) Drawn() []*Figure {
	return slices.DeleteFunc(slices.Clone(e.Figures), func(f *Figure) bool { return f.failure != nil })
}

// Leading returns those of them that lead.
func (e Exhibits) Leading() []*Figure {
	return slices.DeleteFunc(e.Drawn(), func(f *Figure) bool { return !f.Lead })
}

// Further returns the others.
func (e Exhibits) Further() []*Figure {
	return slices.DeleteFunc(e.Drawn(), func(f *Figure) bool { return f.Lead })
}

// Summaries returns the tables to show.
func (e Exhibits) Summaries() []Table { return e.tables(true) }

// Details returns the tables to link.
func (e Exhibits) Details() []Table { return e.tables(false) }

func (e Exhibits) tables(summary bool) []Table {
	var tables []Table
	for _, t := range e.Tables {
		if t.Summary == summary {
			tables = append(tables, t)
		}
	}
	return tables
}

// Remarks returns the config's missing jobs, skipped jobs and warnings, with jobs grouped by their reason.
func (c Config) Remarks() []string {
	remarks := append(firstLines(byReason("Missing", c.Missing)), firstLines(byReason("Skipped", c.Skipped))...)
	for _, warning := range firstLines(c.Warnings) {
		remarks = append(remarks, "Warning: "+warning)
	}
	return remarks
}

func byReason(kind string, absences []Absence) []string {
	var firsts []Absence
	counts := map[string]int{}
	for _, a := range absences {
		if counts[a.Reason]++; counts[a.Reason] == 1 {
			firsts = append(firsts, a)
		}
	}
	lines := make([]string, len(firsts))
	for i, a := range firsts {
		others := ""
		if n := counts[a.Reason] - 1; n > 0 {
			others = fmt.Sprintf(" and %d more", n)
		}
		lines[i] = fmt.Sprintf("%s (%s%s): %s", kind, a.Job, others, a.Reason)
	}
	return lines
}

// link returns a relative URL for a path, which no file name can turn into another kind of URL.
func link(path string) string {
	segments := strings.Split(path, "/")
	for i, segment := range segments {
		segments[i] = strings.ReplaceAll(url.QueryEscape(segment), "+", "%20")
	}
	return strings.Join(segments, "/")
}

// Outline says in a sentence what the config ran.
func (c Config) Outline() string {
	data := "the data set " + c.Dataset
	if c.Datasets > 1 {
		data = count(c.Datasets, "data set")
	}
	return fmt.Sprintf("The %s experiment on %s: %s, %s.", c.Experiment, data, count(c.Repeats, "repeat"), count(c.Jobs, "job"))
}

// Size says how long the table is.
func (t Table) Size() string { return count(len(t.Rows)+t.unheld, "row") }

func count(n int, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", n, noun)
}
