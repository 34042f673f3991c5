package plan

import (
	"fmt"
	"strings"

	"flowtopo/runner/internal/config"
)

// Changes returns a function that tells how a job of p differs from its counterpart in an earlier plan, which
// may be nil. The answer is empty if the earlier plan has that very job.
func (p *Plan) Changes(earlier *Plan) func(job int) string {
	keys, counterparts := map[string]bool{}, map[string]int{}
	if earlier != nil {
		for job, key := range earlier.Keys {
			keys[key], counterparts[earlier.Describe(job)] = true, job
		}
	}
	return func(job int) string {
		if keys[p.Keys[job]] {
			return ""
		}
		counterpart, found := counterparts[p.Describe(job)]
		if !found {
			return "new job"
		}
		return strings.Join(p.differences(job, earlier, counterpart), "; ")
	}
}

func (p *Plan) differences(job int, earlier *Plan, counterpart int) []string {
	found := p.staleness(job, earlier, counterpart)
	if p.Config.Seed != earlier.Config.Seed {
		found = append(found, fmt.Sprintf("seed changed from %d to %d", earlier.Config.Seed, p.Config.Seed))
	}
	now, then := p.Config.At(p.Point(job)), earlier.Config.At(earlier.Point(counterpart))
	for _, section := range config.Sections {
		found = append(found, choiceDifferences(now.Of(section), then.Of(section))...)
	}
	return found
}

func choiceDifferences(now, then config.Choice) []string {
	if now.Name != then.Name {
		return []string{then.Name + " changed to " + now.Name}
	}
	var found []string
	for _, setting := range now.Settings {
		if before, known := then.Lookup(setting.Name); known && before != setting.Value {
			found = append(found, fmt.Sprintf("%s changed from %s to %s", setting.Name, before, setting.Value))
		}
	}
	return found
}
