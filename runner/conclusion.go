package runner

import (
	"fmt"
	"strings"

	"flowtopo/runner/table"
)

// Conclusion is what the configs of a result folder say together.
type Conclusion struct {
	Title    string
	Claims   []Claim
	Tables   []table.Table // across configs, such as a leaderboard
	Figures  []Figure
	Readings []Reading

	Answer   []string // paragraphs that answer the title, with which the report opens
	Lead     string   // the name of the one of Figures that stands beside them
	Findings []Finding
}

// Finding is what one config shows. The report leads the config's section with it, and folds the rest away.
type Finding struct {
	Config, Title, Text string
	Figures             []Exhibit
}

// Exhibit places one of a config's figures in its section.
type Exhibit struct {
	Name string
	Note string // opens the caption, such as with the figure that it redraws
	Lead bool   // it is not folded away
}

// Claim is a statement of the paper with our test of it.
type Claim struct {
	ID         string
	Section    string
	Claim      string
	Test       string // the rule that gives the verdict
	Measured   string // the value with its 95% interval
	Verdict    Verdict
	Calibrated bool // any agreement follows from parameters that were fitted to this very statement

	Derived       bool   // it follows from other claims, and so is no further evidence
	OtherReadings string // what the readings give that Measured is not of
	Config        string // in whose section the report shows it, if the folder has that config
}

// Verdict is the outcome of a claim's test.
type Verdict string

// The verdicts.
const (
	Reproduced    Verdict = "reproduced"
	Partly        Verdict = "partly"
	Inconclusive  Verdict = "inconclusive"
	NotReproduced Verdict = "not reproduced"
	NotTestable   Verdict = "not testable"
)

// Reading is how we read the paper at a place where it is wrong or silent.
type Reading struct{ Topic, Reading, Reason string }

// Tally counts the claims by verdict, as in "3 reproduced, 1 partly, 0 not reproduced, 2 not testable". It names
// inconclusive ones, and reproduced ones that are calibrated or derived, if there are any.
// It is empty if there are no claims.
func (c Conclusion) Tally() string {
	if len(c.Claims) == 0 {
		return ""
	}
	counts, dependent := map[Verdict]int{}, 0
	for _, claim := range c.Claims {
		if counts[claim.Verdict]++; claim.Verdict == Reproduced && (claim.Calibrated || claim.Derived) {
			dependent++
		}
	}
	var parts []string
	for _, verdict := range []Verdict{Reproduced, Partly, Inconclusive, NotReproduced, NotTestable} {
		if verdict != Inconclusive || counts[verdict] > 0 {
			parts = append(parts, fmt.Sprintf("%d %s", counts[verdict], verdict))
		}
	}
	if dependent > 0 {
		return fmt.Sprintf("%s; %d of the reproduced are no independent evidence", strings.Join(parts, ", "), dependent)
	}
	return strings.Join(parts, ", ")
}
