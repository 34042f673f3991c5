package runner

import (
	"cmp"
	"context"
	"fmt"
	"path"

	"flowtopo/internal/version"
	"flowtopo/runner/internal/report"
	"flowtopo/runner/table"
)

// publish judges the folder's configs together, and writes their figures, the claims and the reports.
func publish(ctx context.Context, dir string, catalog Catalog, outcomes []outcome) (Conclusion, error) {
	var conclusion Conclusion
	if catalog.Conclude != nil {
		results := make([]Results, len(outcomes))
		for i, o := range outcomes {
			results[i] = o.results
		}
		var err error
		if conclusion, err = catalog.Conclude(results); err != nil {
			return Conclusion{}, fmt.Errorf("cannot draw the conclusions: %w", err)
		}
	}
	page := conclusion.report()
	for _, o := range outcomes {
		page.Configs = append(page.Configs, o.Config)
	}
	return conclusion, page.Write(ctx, dir)
}

func (c Conclusion) report() report.Report {
	page := report.Report{
		Title: cmp.Or(c.Title, "flowtopo results"), Version: version.String(),
		Tally: c.counts(), Overall: exhibits("", c.Figures, c.Tables),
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

func exhibits(folder string, figures []Figure, tables []table.Table) report.Exhibits {
	var e report.Exhibits
	for _, f := range figures {
		e.Figures = append(e.Figures,
			&report.Figure{Folder: path.Join(folder, "figures"), Name: f.Name, Caption: f.Caption, Render: f.Render})
	}
	for _, t := range tables {
		e.Tables = append(e.Tables, report.NewTable(path.Join(folder, "tables"), t))
	}
	return e
}
