package plan

import (
	"cmp"
	"context"
	"fmt"

	"flowtopo/internal/once"
	"flowtopo/runner/internal/glob"
)

// Input is a file that results depend on.
type Input struct {
	Path    string `json:"path"`
	SHA256  string `json:"sha256"`
	Written string `json:"written,omitempty"` // the path as the config has it
	Stamp   string `json:"stamp,omitempty"`   // while the file has this one, it need not be read to know its hash
	Fault   string `json:"fault,omitempty"`   // why a file that a pattern found cannot be read
	// Doubtful marks a file that a command is given after its script. It may as well be one that the command writes.
	Doubtful bool `json:"doubtful,omitempty"`
}

// Name returns what messages and tables call the file.
func (i Input) Name() string { return cmp.Or(i.Written, i.Path) }

// Program identifies the binary that planned the jobs.
type Program struct {
	Version string `json:"version"`
	SHA256  string `json:"sha256"`
	Code    string `json:"code,omitempty"` // the hash that keys go by, which a commit alone does not change
}

// SameCode reports whether two programs compute the same.
func (p Program) SameCode(other Program) bool {
	return cmp.Or(p.Code, p.SHA256) == cmp.Or(other.Code, other.SHA256)
}

// CheckInputs returns an error if an input of a job is not what was planned. Of doubtful ones it returns the names.
func (p *Plan) CheckInputs(ctx context.Context, job int) (doubts []string, err error) {
	for _, input := range p.InputsOf(job) {
		sum, err := once.Hash(ctx, input.Path)
		switch {
		case err == nil && sum == input.SHA256:
		case input.Doubtful:
			doubts = append(doubts, input.Name())
		case err != nil:
			return nil, err
		default:
			return nil, fmt.Errorf("%s has changed since the jobs were planned: start the run again", input.Path)
		}
	}
	return doubts, nil
}

// Outdated says which inputs have changed since the plan was made. A file that is gone says nothing: the results
// may have been copied to another machine.
func (p *Plan) Outdated(ctx context.Context) []string {
	var reasons []string
	for _, input := range p.Inputs {
		if stamp, err := once.Stamp(input.Path); err != nil || stamp == input.Stamp {
			continue
		}
		if sum, err := once.Hash(ctx, input.Path); err == nil && sum != input.SHA256 {
			reasons = append(reasons, contentChanged(input))
		}
	}
	for _, planned := range p.Patterns {
		if pattern, ok := glob.Parse(planned.Path); ok {
			if now, err := pattern.Find(); err == nil && len(now) > 0 && len(now) != planned.Matches {
				reasons = append(reasons, fmt.Sprintf("%s now matches %d files, not %d", planned.Written, len(now), planned.Matches))
			}
		}
	}
	return reasons
}
