package main

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

const ripserOutput = `distance matrix with 4 points, using threshold at enclosing radius 5
persistence intervals in dim 0:
 [0,0.333333)
 [0, )
persistence intervals in dim 1:
 [4,5)
`

func TestBarsThatDifferAreCaught(t *testing.T) {
	theirs, err := parseRipser(ripserOutput)
	if err != nil {
		t.Fatal(err)
	}
	ours := []bar{{0, 0, math.Inf(1)}, {0, 0, 1.0 / 3}, {1, 4, 5}, {1, 2, 2 + 1e-12}}
	checks := func(bars []bar) []error {
		return []error{checkEqual(asRipserPrints(bars), theirs), checkClose(bars, theirs, 1e-5)}
	}
	if errs := checks(ours); errs[0] != nil || errs[1] != nil {
		t.Errorf("bars that agree: %v", errs)
	}
	for name, bars := range map[string][]bar{
		"one missing":     ours[:2],
		"one twice":       append(slices.Clone(ours), ours[2]),
		"a later death":   {ours[0], ours[1], {1, 4, 5.0001}},
		"a new dimension": {ours[0], ours[1], {0, 4, 5}},
	} {
		if slices.Contains(checks(bars), nil) {
			t.Errorf("%s went unnoticed", name)
		}
	}
}

func TestJobOutcomes(t *testing.T) {
	for script, want := range map[string]outcome{
		"echo ready; exec sleep 60":       overTime,
		"echo std::bad_alloc >&2; exit 1": overMemory,
	} {
		limit := map[outcome]time.Duration{overTime: time.Millisecond}[want]
		if got, err := (job{[]string{"sh", "-c", script}, limit, 1e9, true}).run(t.Context()); err != nil || got.outcome != want {
			t.Errorf("%s: got %v, %v", script, got.outcome, err)
		}
	}
	if _, err := (job{args: []string{"sh", "-c", "echo broken >&2; exit 1"}}).run(t.Context()); err == nil {
		t.Error("a failure was taken for a timing")
	}
}

func TestStoppedPeersGiveOnlyABound(t *testing.T) {
	r := result{ripser: timing{seconds: 12, outcome: overTime}, gudhi: timing{seconds: 9, outcome: overMemory}}
	if r.ratio(0.1) != "> 90" || r.agreement() != "not checked" {
		t.Errorf("got %q and %q", r.ratio(0.1), r.agreement())
	}
	r.gudhi.outcome = finished
	if r.ratio(0.1) != "90" || r.agreement() != "GUDHI" {
		t.Errorf("got %q and %q", r.ratio(0.1), r.agreement())
	}
}

func TestTheDocsCanBeRewritten(t *testing.T) {
	page, err := os.ReadFile("../../../docs/performance.md")
	path := filepath.Join(t.TempDir(), "page.md")
	if err != nil || os.WriteFile(path, page, 0o600) != nil || rewrite(path, "new\n") != nil {
		t.Fatal("the page is missing, or has no place for the tables")
	}
	got, _ := os.ReadFile(path)
	before, _, _ := strings.Cut(string(page), beginMark)
	_, after, _ := strings.Cut(string(page), endMark)
	if string(got) != before+beginMark+"new\n"+endMark+after {
		t.Errorf("got\n%s", got)
	}
}
