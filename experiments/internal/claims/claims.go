// Package claims judges the paper's claims from the tables of its four experiments, and shows where the main
// ones hold when the values that the paper leaves open are varied.
package claims

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

	"flowtopo/param"
	"flowtopo/runner"
	"flowtopo/runner/table"
)

const title = "Does the paper on flow-aware ellipsoids (arXiv 2510.17735) hold?"

// minDraws is the fewest noise draws from which a verdict is given.
const minDraws = 5

// claim is a statement of the paper, in our words, with the rule that judges it.
type claim struct {
	id, statement string
	rule          rule
	caveat        string              // what a reader should know beside the rule
	others        []alternative       // the other reasonable readings
	calibrated    bool                // k and τ, or the noise level, were fitted to it
	derived       bool                // it follows from other claims
	loop          func(evidence) bool // whether a recording has the loop that it speaks of
	main          bool                // it gets a sensitivity map
	testable      func(evidence) bool // nil if any data of its experiment will do
}

// group is claims from one section of the paper that one experiment tests.
type group struct {
	section, experiment string
	claims              []claim
	scales              bool // they are numbers from the paper's source, and not statements
}

// groups is a function so that no other command pays for building the rules.
func groups() []group {
	return []group{
		{"V A. Filtrations of a Hamiltonian orbit", "filtrations", filtrationClaims(), false},
		{"V B. Denoising the chirp", "denoising", denoisingClaims(), false},
		{"V C. Accelerometer", "accelerometer", accelerometerClaims(), false},
		{"V D. Return times", "recurrence", recurrenceClaims(), false},
		{"VI. Discussion", "filtrations", filtrationDiscussion(), false},
		{"VI. Discussion", "denoising", denoisingDiscussion(), false},
		{"VI. Discussion", "recurrence", recurrenceDiscussion(), false},
		{"V D. Scales for the chirp, from the paper's source", "recurrence", chirpScales(), true},
		{"V C. Scales for cycling, from the paper's source", "accelerometer", cyclingScales(), true},
	}
}

// paperDatasets lists the data sets on which each experiment speaks of the paper.
var paperDatasets = map[string][]string{
	"filtrations": {"hamiltonian"}, "denoising": {"chirp"}, "recurrence": {"chirp"}, "accelerometer": {"pedalling", "file"},
}

// NamesAReproduction reports whether a config has the name of one that reproduces the paper, or of its controls.
func NamesAReproduction(r runner.Results) bool {
	return r.Config == r.Experiment && (paperDatasets[r.Experiment] != nil || r.Experiment == controlsConfig)
}

func onPaperData(r runner.Results) bool {
	return slices.Contains(paperDatasets[r.Experiment], r.Dataset.Name)
}

func isRecording(e evidence) bool {
	return e.Dataset.Name == "file" && !slices.Contains(e.Dataset.Settings, param.Setting{Name: "simulated", Value: "true"})
}

// lacksCycle reports whether the accelerometer experiment found no period. Noise has loops too, but they say nothing.
func lacksCycle(e evidence) bool {
	periods, err := column("segment", "period_samples", method("ellipsoid"))(e)
	return err == nil && floats.HasNaN(periods)
}

// Conclude judges the claims by the configs that are named as the paper's and its other readings are, and maps them
// over the configs whose names start with "sensitivity". Without any of these or the controls, the conclusion is empty.
func Conclude(all []runner.Results) (runner.Conclusion, error) {
	var conclusion runner.Conclusion
	folder := map[string]runner.Results{}
	var varied []runner.Results
	for _, results := range all {
		switch {
		case !onPaperData(results):
		case slices.ContainsFunc(chapters, func(c chapter) bool {
			return c.config == results.Config && c.experiment == results.Experiment
		}):
			folder[results.Config] = loaded(results)
		case strings.HasPrefix(results.Config, "sensitivity"):
			varied = append(varied, loaded(results))
		}
	}
	if slices.ContainsFunc(all, func(r runner.Results) bool { return r.Config == r.Experiment && onPaperData(r) }) {
		conclusion = judgeAll(folder)
	}
	for _, results := range all {
		if results.Config == controlsConfig && results.Experiment == controlsConfig {
			if err := explain(&conclusion, results); err != nil {
				return runner.Conclusion{}, err
			}
		}
	}
	for _, results := range varied {
		tables, figures := sensitivity(results)
		conclusion.Tables = append(conclusion.Tables, tables...)
		conclusion.Figures = append(conclusion.Figures, figures...)
	}
	if len(conclusion.Tables) > 0 {
		conclusion.Title, conclusion.Readings = title, readings
	}
	return conclusion, nil
}

// loaded holds the tables in memory, as the claims go through them many times.
func loaded(results runner.Results) runner.Results {
	results.Tables = slices.Clone(results.Tables)
	for i, t := range results.Tables {
		results.Tables[i] = t.Load()
	}
	return results
}

// readComparison is a comparison on another reading than ours.
type readComparison struct {
	Reading string `col:"reading,key"`
	comparison
}

func judgeAll(folder map[string]runner.Results) runner.Conclusion {
	var statements, scales []runner.Claim
	var own []comparison
	var others []readComparison
	for _, g := range groups() {
		for _, c := range g.claims {
			reads := c.readAll(g.experiment, folder)
			f, rest := settle(reads)
			judged := runner.Claim{
				ID: c.id, Section: g.section, Config: g.experiment, Claim: c.statement, Test: c.test(),
				Measured: f.measured, OtherReadings: rest, Verdict: f.verdict, Calibrated: c.calibrated, Derived: c.derived,
			}
			if g.scales {
				scales = append(scales, judged)
			} else {
				statements = append(statements, judged)
			}
			for _, r := range reads {
				for _, row := range r.comparisons {
					if row.ID = c.id; r.name == ownReading {
						own = append(own, row)
					} else {
						others = append(others, readComparison{r.name, row})
					}
				}
			}
		}
	}
	tables := []table.Table{
		table.Of("comparisons", "Every comparison on our reading of the paper: the mean over draws, with its 95% interval "+
			"from low to high, and where the claim wants it.", own),
		table.Of("other_readings", "The comparisons on the other readings.", others),
	}
	tables[0].Summary, tables[1].Summary = true, true
	return runner.Conclusion{
		Answer: answer(statements, scales), Findings: findings(folder), Claims: slices.Concat(statements, scales), Tables: tables,
	}
}

func untestable(reason string) finding {
	return finding{verdict: runner.NotTestable, measured: "Not measured: " + reason + "."}
}

// judge shows the measured value even where it settles nothing, but then keeps it out of the comparisons.
func (c claim) judge(e evidence) finding {
	f, err := c.rule.judge(e)
	if err != nil {
		return untestable(err.Error())
	}
	testable := c.testable == nil || c.testable(e)
	draws := slices.MinFunc(f.comparisons, func(a, b comparison) int { return a.Draws - b.Draws }).Draws
	switch {
	case isAuthorsStretch(e):
		f.measured = "On the authors' recording. " + f.measured
	case isRecording(e) && lacksCycle(e):
		f.measured, testable = "The given recording does not repeat, so it tests nothing. "+f.measured, false
	case isRecording(e) && c.loop != nil && !c.loop(e):
		f.measured, testable = "The given recording's loop is too weak to be one, so it tests nothing. "+f.measured, false
	case isRecording(e):
		f.measured = "On the given recording, not the paper's. " + f.measured
	case !testable:
		f.measured = "On simulated pedalling. " + f.measured
	case draws < minDraws:
		f.measured, testable = fmt.Sprintf("A verdict needs %d draws, not %d. %s", minDraws, draws, f.measured), false
	}
	if !testable {
		return finding{verdict: runner.NotTestable, measured: f.measured}
	}
	return f
}
