package report

import "slices"

// Claim is a statement with its test and verdict.
type Claim struct {
	ID         string `col:"id,key"`
	Section    string `col:"section"`
	Claim      string `col:"claim"`
	Test       string `col:"test"`
	Measured   string `col:"measured"`
	Verdict    string `col:"verdict"`
	Calibrated bool   `col:"calibrated"`

	Derived       bool   `col:"derived"`
	OtherReadings string `col:"other_readings"`
	Config        string `col:"config"`
}

// Section is the claims of one section of the paper.
type Section struct {
	Name   string
	Claims []Claim
}

// SectionsOf groups the claims that a config tests by their section.
func (r Report) SectionsOf(c Config) []Section {
	return r.sections(func(claim Claim) bool { return claim.Config == c.Name })
}

// Sections groups the claims that belong to none of the configs.
func (r Report) Sections() []Section {
	return r.sections(func(claim Claim) bool {
		return !slices.ContainsFunc(r.Configs, func(c Config) bool { return c.Name == claim.Config })
	})
}

func (r Report) sections(wanted func(Claim) bool) (sections []Section) {
	for _, c := range r.Claims {
		if !wanted(c) {
			continue
		}
		if sections == nil || c.Section != sections[len(sections)-1].Name {
			sections = append(sections, Section{Name: c.Section})
		}
		last := &sections[len(sections)-1]
		last.Claims = append(last.Claims, c)
	}
	return sections
}

// Count is how many claims got one verdict.
type Count struct {
	Verdict string
	Claims  int
}

// Tally counts the section's claims by verdict, the commonest first.
func (s Section) Tally() (counts []Count) {
	for _, c := range s.Claims {
		i := slices.IndexFunc(counts, func(count Count) bool { return count.Verdict == c.Verdict })
		if i < 0 {
			i, counts = len(counts), append(counts, Count{Verdict: c.Verdict})
		}
		counts[i].Claims++
	}
	slices.SortStableFunc(counts, func(a, b Count) int { return b.Claims - a.Claims })
	return counts
}

// Independent counts the claims that are neither calibrated nor derived.
func (s Section) Independent() int {
	return len(slices.DeleteFunc(slices.Clone(s.Claims), func(c Claim) bool { return c.Calibrated || c.Derived }))
}

// Key says in a few paragraphs how to read the verdicts.
func (Report) Key() []string {
	return []string{
		"A value is a mean over noise draws, with its 95% interval in brackets unless all draws agree; methods are compared " +
			"on the same draws. A comparison holds (✓) if its whole interval is where the claim puts it, fails (✗) if none " +
			"of it is, and else straddles the bound (?). A claim is reproduced if all its comparisons hold, not reproduced " +
			"if all fail, and partly if there are both. It is inconclusive if that hangs on one that straddles.",
		"Each claim is judged on the reading that favours it most, so no one reading need give all these verdicts. It is " +
			"inconclusive if on another reading nothing holds and something fails. A claim marked calibrated or derived is " +
			"no independent evidence: a parameter was fitted to it, or it follows from others.",
	}
}
