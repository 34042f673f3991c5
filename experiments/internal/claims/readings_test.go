package claims

import (
	"flag"
	"fmt"
	"os"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

var update = flag.Bool("update", false, "write docs/readings.md from readings.go")

const readingsIntroduction = `# Our readings of the paper

<!-- Made from experiments/internal/claims/readings.go: go test ./experiments/internal/claims -update -->

The authors' code is not public, and their text has two errors and several gaps. Config keys are in brackets.
[Reproducing the paper](reproduce.md#does-it-depend-on-our-guesses) shows how much the verdicts depend on them.

| Topic | Reading | Why |
| --- | --- | --- |
`

func TestReadingsPageIsCurrent(t *testing.T) {
	const path = "../../../docs/readings.md"
	page := readingsIntroduction
	for _, r := range readings {
		page += fmt.Sprintf("| %s | %s | %s |\n", r.Topic, r.Reading, r.Reason)
	}
	if *update {
		if err := os.WriteFile(path, []byte(page), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	committed, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	if diff := cmp.Diff(page, strings.ReplaceAll(string(committed), "\r\n", "\n")); diff != "" {
		t.Errorf("docs/readings.md is out of date; run this test with -update:\n%s", diff)
	}
}
