// Package claims judges the paper's claims from the tables of its four experiments, and shows where the main
// ones hold when the values that the paper leaves open are varied.
package claims

import (
	"fmt"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"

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
	calibrated    bool                // k and τ were fitted to it
	main          bool                // it gets a sensitivity map
	testable      func(evidence) bool // nil if any data of its experiment will do
}

// group is claims from one section of the paper that one experiment tests.
type group struct {
	section, experiment string
	claims              []claim
}

// groups is a function so that no other command pays for building the rules.
func groups() []group {
	return []group{
		{"V A. Filtrations of a Hamiltonian orbit", "filtrations", filtrationClaims()},
		{"V B. Denoising the chirp", "denoising", denoisingClaims()},
		{"V C. Accelerometer", "accelerometer", accelerometerClaims()},
		{"V D. Return times", "recurrence", recurrenceClaims()},
		{"VI. Discussion", "filtrations", filtrationDiscussion()},
		{"VI. Discussion", "denoising", denoisingDiscussion()},
		{"VI. Discussion", "recurrence", recurrenceDiscussion()},
		{"V D. Scales for the chirp, from the paper's source", "recurrence", chirpScales()},
		{"V C. Scales for cycling, from the paper's source", "accelerometer", cyclingScales()},
	}
}

// paperDatasets lists the data sets on which each experiment speaks of the paper.
var paperDatasets = map[string][]string{
	"filtrations": {"hamiltonian"}, "denoising": {"chirp"}, "recurrence": {"chirp"}, "accelerometer": {"pedalling", "file"},
}

func onPaperData(r runner.Results) bool {
	return slices.Contains(paperDatasets[r.Experiment], r.Dataset.Name)
}

func isRecording(e evidence) bool { return e.Dataset.Name == "file" }

// lacksCycle reports whether the accelerometer experiment found no period. Noise has loops too, but they say nothing.
func lacksCycle(e evidence) bool {
	periods, err := column("segment", "period_samples", method("ellipsoid"))(e)
	return err == nil && floats.HasNaN(periods)
}

// Conclude judges the claims by the configs that are named after their experiments, as the paper's are, and
// maps them over the configs whose names start with "sensitivity". Without either, the conclusion is empty.
func Conclude(all []runner.Results) (runner.Conclusion, error) {
	var conclusion runner.Conclusion
	paper := map[string]runner.Results{}
	var varied []runner.Results
	for _, results := range all {
		switch {
		case !onPaperData(results):
		case results.Config == results.Experiment:
			paper[results.Experiment] = loaded(results)
		case strings.HasPrefix(results.Config, "sensitivity"):
			varied = append(varied, loaded(results))
		}
	}
	if len(paper) > 0 {
		var comparisons table.Table
		conclusion.Claims, comparisons = judgeAll(paper)
		conclusion.Tables = append(conclusion.Tables, comparisons)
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

func judgeAll(paper map[string]runner.Results) ([]runner.Claim, table.Table) {
	var judged []runner.Claim
	var comparisons []comparison
	for _, g := range groups() {
		for _, c := range g.claims {
			f := untestable("the folder has no results of the paper's " + g.experiment + " config")
			if results, ok := paper[g.experiment]; ok {
				f = c.judge(evidence{Results: results})
			}
			judged = append(judged, runner.Claim{
				ID: c.id, Section: g.section, Claim: c.statement, Test: strings.TrimSpace(c.rule.String() + " " + c.caveat),
				Measured: f.measured, Verdict: f.verdict, Calibrated: c.calibrated,
			})
			for _, row := range f.comparisons {
				row.ID = c.id
				comparisons = append(comparisons, row)
			}
		}
	}
	t := table.Of("comparisons", "Every comparison behind a verdict: the mean over draws, with its 95% interval "+
		"from low to high, and where the claim wants it.", comparisons)
	t.Summary = true
	return judged, t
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
