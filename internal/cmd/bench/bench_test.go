package main

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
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
	if err := checkEqual(asRipserPrints(ours), theirs); err != nil {
		t.Errorf("bars that agree: %v", err)
	}
	for name, bars := range map[string][]bar{
		"one missing":     ours[:2],
		"one twice":       append(slices.Clone(ours), ours[2]),
		"a later death":   {ours[0], ours[1], {1, 4, 5.0001}},
		"a new dimension": {ours[0], ours[1], {0, 4, 5}},
	} {
		if checkEqual(asRipserPrints(bars), theirs) == nil {
			t.Errorf("%s went unnoticed", name)
		}
	}
}

func TestJobOutcomes(t *testing.T) {
	for script, want := range map[string]outcome{
		"while :; do :; done":             overTime,
		"echo std::bad_alloc >&2; exit 1": overMemory,
	} {
		got, err := job{args: []string{"sh", "-c", script}, cpuCap: 1, memoryCap: 1e9}.run(t.Context())
		if err != nil || got.outcome != want {
			t.Errorf("%s: got %v, %v", script, got.outcome, err)
		}
	}
	if _, err := (job{args: []string{"sh", "-c", "echo broken >&2; exit 1"}}).run(t.Context()); err == nil {
		t.Error("a failure was taken for a timing")
	}
}

func TestTheFastestPeerIsFoundWhateverItNeeds(t *testing.T) {
	for want, needs := range map[int]map[int]float64{
		withRipser: {withRipser: 2, 0: 3, 1: 50, 2: 60},
		1:          {withRipser: 900, 0: 800, 1: 35, 2: 36},
		3:          {withRipser: 90, 0: 80, 1: 7, 2: 6, 3: 5, 4: 5.5},
	} {
		winner, best, err := race(1, 10, func(peer int, limit float64) (timing, error) {
			if needs[peer] > limit {
				return timing{cpu: limit, outcome: overTime}, nil
			}
			return timing{cpu: needs[peer], outcome: finished}, nil
		})
		if err != nil || winner != want || best.cpu != needs[want] {
			t.Errorf("of %v, %d won in %v s: %v", needs, winner, best.cpu, err)
		}
	}
	if _, _, err := race(0, 10, func(int, float64) (timing, error) { return timing{outcome: overMemory}, nil }); err == nil {
		t.Error("a row that no peer checked was accepted")
	}
}

func TestRatiosOnOneCoreAndOnAll(t *testing.T) {
	r := result{ours: timing{cpu: 0.1, wall: 0.05}, theirs: timing{cpu: 4, wall: 9}}
	if row := r.row(); !strings.HasSuffix(row, "| 40× as fast | 80× |\n") {
		t.Errorf("against a peer: %s", row)
	}
	r.rival, r.theirs = rips, timing{cpu: 0.04, wall: 0.025}
	if row := r.row(); !strings.HasSuffix(row, "| 2.5× as long | 2× |\n") {
		t.Errorf("against Rips: %s", row)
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

func TestTurnsShareADrift(t *testing.T) {
	clock, peerRuns := 0.0, 0
	slowing := func(cost float64) timing {
		clock++
		return timing{cpu: cost * (100 + clock) / 100, wall: cost * (100 + clock) / 100}
	}
	ours, theirs, err := takeTurns(func() (timing, error) { return slowing(0.01), nil },
		seldom(timing{cpu: 1}, func() (timing, error) { peerRuns++; return slowing(1), nil }, 3))
	if ratio := theirs.cpu / ours.cpu; err != nil || ratio < 99 || ratio > 101 || peerRuns != 5 || ours.wall >= ours.cpu {
		t.Errorf("got %+v and %+v from %d runs of the peer: %v", ours, theirs, peerRuns, err)
	}
}
