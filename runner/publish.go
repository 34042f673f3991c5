package runner

import (
	"cmp"
	"context"
	"fmt"
	"path"
	"slices"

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
		page.Configs = append(page.Configs, conclusion.introduce(o.Config))
	}
	return conclusion, page.Write(ctx, dir)
}

func (c Conclusion) report() report.Report {
	page := report.Report{
		Title: cmp.Or(c.Title, "flowtopo results"), Version: version.String(),
		Answer: c.Answer, Overall: exhibits("", c.Figures, c.Tables),
	}
	for _, f := range page.Overall.Figures {
		f.Lead = f.Name == c.Lead && c.Answer != nil
	}
	for _, claim := range c.Claims {
		page.Claims = append(page.Claims, report.Claim{
			ID: claim.ID, Section: claim.Section, Claim: claim.Claim, Test: claim.Test, Measured: claim.Measured,
			Verdict: string(claim.Verdict), Calibrated: claim.Calibrated, Derived: claim.Derived,
			OtherReadings: claim.OtherReadings, Config: claim.Config,
		})
	}
	for _, reading := range c.Readings {
		page.Readings = append(page.Readings, report.Reading(reading))
	}
	return page
}

// introduce gives a config its finding, if there is one.
func (c Conclusion) introduce(config report.Config) report.Config {
	i := slices.IndexFunc(c.Findings, func(f Finding) bool { return f.Config == config.Name })
	if i < 0 {
		return config
	}
	finding := c.Findings[i]
	config.Title, config.Finding = cmp.Or(finding.Title, config.Name), finding.Text
	for _, f := range config.Figures {
		if j := slices.IndexFunc(finding.Figures, func(e Exhibit) bool { return e.Name == f.Name }); j >= 0 {
			f.Note, f.Lead = finding.Figures[j].Note, finding.Figures[j].Lead
		}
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
		e.Tables = append(e.Tables, report.NewTable(path.Join(folder, "tables"), t))
	}
	return e
}
