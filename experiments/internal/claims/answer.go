package claims

import (
	"fmt"
	"slices"
	"strings"

	"flowtopo/runner"
)

// gists are the claims that the answer names, each as what ellipsoids do.
var gists = []struct{ id, clause string }{
	{"ellipsoid-loop-lasts", "keep a narrow loop over more scales than balls"},
	{"noisy-returns-better", "time more returns rightly than balls"},
	{"ellipsoid-best-y", "filter the chirp's small channel best"},
	{"ellipsoid-denoises", "do better than no filter at all"},
}

var openings = []struct {
	verdict runner.Verdict
	words   string
}{
	{runner.Reproduced, "It holds that"}, {runner.Partly, "It holds only in part that"},
	{runner.Inconclusive, "It is open whether"}, {runner.NotReproduced, "We do not find that"},
}

// answer says in a few paragraphs whether the paper holds.
func answer(statements, scales []runner.Claim) []string {
	paragraphs := []string{fmt.Sprintf("%s Its %d statements, each on its most favourable reading: %s.",
		headline(statements), len(statements), runner.Conclusion{Claims: statements}.Tally())}
	if agreeing := having(scales, runner.Reproduced); len(agreeing) > 0 {
		independent := slices.DeleteFunc(slices.Clone(agreeing), func(c runner.Claim) bool { return c.Calibrated || c.Derived })
		paragraphs[0] += fmt.Sprintf(" Of its %d printed scales %d agree, and %d of those are independent evidence.",
			len(scales), len(agreeing), len(independent))
	}
	var sentences []string
	for _, opening := range openings {
		var clauses []string
		for _, gist := range gists {
			if slices.ContainsFunc(having(statements, opening.verdict), func(c runner.Claim) bool { return c.ID == gist.id }) {
				clauses = append(clauses, gist.clause)
			}
		}
		if clauses != nil {
			sentences = append(sentences, opening.words+" ellipsoids "+list(clauses)+".")
		}
	}
	if sentences != nil {
		paragraphs = append(paragraphs, strings.Join(sentences, " "))
	}
	return paragraphs
}

func headline(statements []runner.Claim) string {
	reproduced, partly := len(having(statements, runner.Reproduced)), len(having(statements, runner.Partly))
	refuted := len(having(statements, runner.NotReproduced))
	judged := len(statements) - len(having(statements, runner.NotTestable))
	switch {
	case reproduced+partly+refuted == 0:
		return "These results cannot say."
	case reproduced == judged:
		return "Yes, as far as it was tested."
	case 2*reproduced > judged:
		return "Mostly."
	case reproduced+partly > 0:
		return "In part."
	}
	return "No."
}

func having(claims []runner.Claim, verdict runner.Verdict) []runner.Claim {
	return slices.DeleteFunc(slices.Clone(claims), func(c runner.Claim) bool { return c.Verdict != verdict })
}

// list joins at least one item as in "a, b and c".
func list(items []string) string {
	last := len(items) - 1
	if last == 0 {
		return items[0]
	}
	return strings.Join(items[:last], ", ") + " and " + items[last]
}
