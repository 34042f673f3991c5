package claims

import (
	"fmt"
	"os"
	"slices"
	"strings"
	"testing"

	"flowtopo/internal/fixture"
	"flowtopo/runner"
)

func TestTheWalkCountsTheReferenceVerdicts(t *testing.T) {
	walk, err := os.ReadFile("../../../docs/reproduce.md")
	if err != nil {
		t.Fatal(err)
	}
	records := fixture.Records(t, "../../../results/reference/claims.csv")
	kinds := map[string][]finding{}
	for _, record := range records[1:] {
		kind := "Statements"
		if strings.HasPrefix(record[0], "scale-") {
			kind = "Scales"
		}
		kinds[kind] = append(kinds[kind], finding{verdict: runner.Verdict(record[slices.Index(records[0], "verdict")])})
	}
	for _, kind := range []string{"Statements", "Scales"} {
		all := kinds[kind]
		row := fmt.Sprintf("| %s | %d | %d | %d | %d | %d | %d |", kind, len(all), count(all, runner.Reproduced),
			count(all, runner.Partly), count(all, runner.Inconclusive), count(all, runner.NotReproduced),
			count(all, runner.NotTestable))
		if !strings.Contains(string(walk), row) {
			t.Errorf("docs/reproduce.md lacks the row %s; check its prose too", row)
		}
	}
}
