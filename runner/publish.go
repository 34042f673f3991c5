package runner

import (
	"context"
	"fmt"
	"path"
	"strings"

	"flowtopo/internal/table"
	"flowtopo/runner/internal/report"
)

// publish judges the folder's configs together, and writes their figures, the claims and the reports.
func publish(ctx context.Context, dir string, catalog Catalog, outcomes []outcome) (Conclusion, error) {
	var conclusion Conclusion
	if catalog.Conclude != nil {
		results := make([]Results, len(outcomes))
		for i, o := range outcomes {
			results[i] = o.Results
		}
		var err error
		if conclusion, err = catalog.Conclude(results); err != nil {
			return Conclusion{}, fmt.Errorf("cannot draw the conclusions: %w", err)
		}
	}
	page := conclusion.report()
	for _, o := range outcomes {
		page.Configs = append(page.Configs, o.report())
	}
	return conclusion, page.Write(ctx, dir)
}

// Tally counts the claims by verdict, as in "3 reproduced, 1 partly, 0 not reproduced, 2 not testable". It is
// empty if there are no claims.
func (c Conclusion) Tally() string {
	if len(c.Claims) == 0 {
		return ""
	}
	var parts []string
	for _, count := range c.counts() {
		parts = append(parts, fmt.Sprintf("%d %s", count.Claims, count.Verdict))
	}
	return strings.Join(parts, ", ")
}

func (c Conclusion) counts() []report.Count {
	var counts []report.Count
	for _, verdict := range []Verdict{Reproduced, Partly, NotReproduced, NotTestable} {
		count := report.Count{Verdict: string(verdict)}
		for _, claim := range c.Claims {
			if claim.Verdict == verdict {
				count.Claims++
			}
		}
		counts = append(counts, count)
	}
	return counts
}

func (c Conclusion) report() report.Report {
	page := report.Report{Title: c.Title, Version: Version(), Tally: c.counts(), Overall: exhibits("", c.Figures, c.Tables)}
	if page.Title == "" {
		page.Title = "flowtopo results"
	}
	for _, claim := range c.Claims {
		page.Claims = append(page.Claims, report.Claim{
			ID: claim.ID, Section: claim.Section, Claim: claim.Claim, Test: claim.Test, Measured: claim.Measured,
			Verdict: string(claim.Verdict), Calibrated: claim.Calibrated,
		})
	}
	for _, reading := range c.Readings {
		page.Readings = append(page.Readings, report.Reading(reading))
	}
	return page
}

func (o outcome) report() report.Config {
	config := report.Config{
		Exhibits: exhibits(o.Results.Config, o.Figures, o.Results.Tables),
		Name:     o.Results.Config, Experiment: o.Results.Experiment, Dataset: o.Results.Dataset.Label,
		Resolved: o.Resolved, Hash: o.ConfigHash, Version: o.Version,
		Seed: o.Seed, Repeats: o.Results.Repeats, Jobs: o.Jobs, Warnings: o.Warnings,
	}
	for _, input := range o.Inputs {
		config.Inputs = append(config.Inputs, report.Input(input))
	}
	for _, job := range o.Skipped {
		config.Skipped = append(config.Skipped, report.Absence(job))
	}
	for _, job := range o.Missing {
		config.Missing = append(config.Missing, report.Absence(job))
	}
	return config
}

func exhibits(folder string, figures []Figure, tables []table.Table) report.Exhibits {
	var e report.Exhibits
	for _, f := range figures {
		e.Figures = append(e.Figures,
			&report.Figure{Folder: path.Join(folder, "figures"), Name: f.Name, Caption: f.Caption, Render: f.Render})
	}
	for _, t := range tables {
		e.Tables = append(e.Tables, report.Table{Folder: path.Join(folder, "tables"), Table: t})
	}
	return e
}
