package claims

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"flowtopo/runner"
)

// alternative is another reasonable reading of a claim: other results, another rule, or both.
type alternative struct {
	name   string // follows "read", as in "read with the phase 2πf(t)t"
	config string // in configs/readings; empty for the claim's own
	rule   rule   // nil for the claim's own
}

const ownReading = "our way"

var (
	overEdges    = alternative{name: "as a mean over the complex's edges", config: "reading-edges"}
	productPhase = alternative{name: "with the phase 2πf(t)t", config: "reading-phase"}
	onGrid       = alternative{name: "on the paper's grid of scales", config: "reading-scales"}
)

func atPrintedScales(r rule) alternative {
	return alternative{name: "at the paper's printed scales", config: onGrid.config, rule: r}
}

// read is a claim's finding on one reading.
type read struct {
	name string
	finding
}

// favour lists the verdicts from the most favourable to the paper.
var favour = []runner.Verdict{
	runner.Reproduced, runner.Partly, runner.Inconclusive, runner.NotReproduced, runner.NotTestable,
}

// readAll judges the claim on our reading and then on each other one.
func (c claim) readAll(own string, folder map[string]runner.Results) []read {
	var all []read
	for _, other := range append([]alternative{{name: ownReading}}, c.others...) {
		config, variant := cmp.Or(other.config, own), c
		if other.rule != nil {
			variant.rule = other.rule
		}
		f := untestable("the folder has no results of the config " + config)
		if results, ok := folder[config]; ok {
			f = variant.judge(evidence{Results: results})
		}
		all = append(all, read{other.name, f})
	}
	return all
}

// settle gives the verdict of the reading that favours the paper most, unless that flips: on another reading no
// comparison holds, and some fail. It also describes the readings that it did not go by.
func settle(all []read) (f finding, others string) {
	if len(all) == 1 || all[0].verdict == runner.NotTestable {
		return all[0].finding, ""
	}
	best := slices.MinFunc(all, func(a, b read) int {
		return slices.Index(favour, a.verdict) - slices.Index(favour, b.verdict)
	})
	f = finding{verdict: best.verdict, measured: best.String(), comparisons: best.comparisons}
	var sentences []string
	for _, r := range all {
		if r.name == best.name {
			continue
		}
		sentences = append(sentences, r.String())
		if tally(best.comparisons, holds) > 0 && tally(r.comparisons, holds) == 0 && tally(r.comparisons, fails) > 0 {
			f.verdict = runner.Inconclusive
		}
	}
	return f, strings.Join(sentences, " ")
}

func (r read) String() string { return fmt.Sprintf("Read %s (%s). %s", r.name, r.verdict, r.measured) }

// test describes the claim's rule on every reading.
func (c claim) test() string {
	sentences := []string{c.rule.String(), c.caveat}
	for _, other := range c.others {
		if other.rule == nil {
			sentences = append(sentences, "Also read "+other.name+".")
		} else {
			sentences = append(sentences, fmt.Sprintf("Also read %s: %s", other.name, other.rule))
		}
	}
	return strings.Join(strings.Fields(strings.Join(sentences, " ")), " ")
}
