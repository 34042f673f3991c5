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

The authors' code is not public, and their text has two errors and several gaps. This page says how flowtopo reads
each, and why; every report carries the same list.
[Reproducing the paper](reproduce.md#does-it-depend-on-our-guesses) shows how much the verdicts depend on them.
`

func TestReadingsPageIsCurrent(t *testing.T) {
	const path = "../../../docs/readings.md"
	page := readingsIntroduction
	for _, r := range readings {
		page += fmt.Sprintf("\n## %s\n\n%s\n\n%s\n", r.Topic, wrap(r.Reading), wrap("*Why.* "+r.Reason))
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

func wrap(paragraph string) string {
	const width = 116
	lines := []string{""}
	for word := range strings.FieldsSeq(paragraph) {
		if last := &lines[len(lines)-1]; len(*last)+len(word) < width {
			*last = strings.TrimSpace(*last + " " + word)
		} else {
			lines = append(lines, word)
		}
	}
	return strings.Join(lines, "\n")
}
