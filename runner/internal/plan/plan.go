// Package plan turns a config into a list of jobs, each with a key that stands for all that its result depends on.
package plan

import (
	"context"
	"crypto/sha256"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"flowtopo/internal/secret"
	"flowtopo/runner/internal/config"
	"flowtopo/runner/internal/store"
)

// Plan is a config's jobs. It is complete in itself: a later program can read it without computing a key. Its
// exported fields hold no password.
type Plan struct {
	Name      string           `json:"name"`
	Position  int              `json:"position"` // among the configs of a result folder
	Program   Program          `json:"program"`
	Config    config.Config    `json:"config"`
	Resolved  string           `json:"resolved"`
	Inputs    []Input          `json:"inputs"`
	Patterns  []config.Pattern `json:"patterns,omitempty"`
	Points    []config.Point   `json:"points"`
	Reads     [][]int          `json:"reads"` // for each point, the positions of its inputs
	Keys      []string         `json:"keys"`  // one per job: point by point, then repeat by repeat
	Commands  []string         `json:"commands,omitempty"`
	Downloads []string         `json:"downloads,omitempty"`
	// Secret names a setting whose password the jobs need, so that they cannot run from the stored plan.
	Secret string `json:"-"`

	private *config.Config // with its passwords; nil in a plan that was read from a store
}

// New plans the jobs of a config. It reads every input file.
func New(ctx context.Context, c config.Config, registries config.Registries, program Program) (*Plan, error) {
	p := &Plan{
		Name: c.Name, Program: program, Config: c.Public(), private: &c,
		Resolved: c.Resolved, Patterns: c.Files.Patterns, Points: c.Points(),
	}
	k := keyer{manual: newManual(registries), plan: p, inputs: map[string]int{}, values: map[string]described{}}
	for _, point := range p.Points {
		if err := k.addPoint(ctx, c.At(point)); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// HidePasswords is for a plan from a store of version 1, which kept them.
func (p *Plan) HidePasswords() { p.Config, p.Resolved = p.Config.Public(), secret.Hide(p.Resolved) }

// Chosen returns the plug-ins that a job runs, passwords and all.
func (p *Plan) Chosen(job int) config.Chosen {
	if p.private != nil {
		return p.private.At(p.Point(job))
	}
	return p.Config.At(p.Point(job))
}

// Publish returns a message about a job as it may be stored: without passwords, and with paths as the config has them.
func (p *Plan) Publish(job int, message string) string {
	for _, input := range p.InputsOf(job) {
		message = strings.ReplaceAll(message, input.Path, input.Name())
	}
	return secret.Hide(message)
}

// Point returns the point of a job, which is a position in Keys.
func (p *Plan) Point(job int) config.Point { return p.Points[job/p.Config.Repeats] }

// Repeat returns a job's repeat, from 0.
func (p *Plan) Repeat(job int) int { return job % p.Config.Repeats }

// Featured reports whether a job is the one of its method and data set that pictures are drawn from.
func (p *Plan) Featured(job int) bool { return p.Repeat(job) == 0 && p.Point(job).Featured }

// InputsOf returns the files that a job depends on.
func (p *Plan) InputsOf(job int) []Input {
	var inputs []Input
	for _, i := range p.Reads[job/p.Config.Repeats] {
		inputs = append(inputs, p.Inputs[i])
	}
	return inputs
}

// Describe names a job, as in "chirp, snr_db=20, ellipsoid, k=15, repeat 3".
func (p *Plan) Describe(job int) string {
	point := p.Point(job)
	shared := []string{p.Config.Datasets[point.Dataset].Label}
	own := []string{p.Config.Methods[point.Method].Label}
	for a, axis := range p.Config.Axes {
		if point.Values[a] == config.Unswept {
			continue
		}
		if text := axis.Name() + "=" + axis.Cells[point.Values[a]]; axis.Section == config.Methods {
			own = append(own, text)
		} else {
			shared = append(shared, text)
		}
	}
	return strings.Join(append(shared, own...), ", ") + ", repeat " + strconv.Itoa(p.Repeat(job))
}

// Same reports whether two plans have the same name and jobs.
func (p *Plan) Same(other *Plan) bool {
	return p.Name == other.Name && slices.Equal(p.Keys, other.Keys)
}

// ConfigHash returns the SHA-256 of the resolved config.
func (p *Plan) ConfigHash() string { return fmt.Sprintf("%x", sha256.Sum256([]byte(p.Resolved))) }

// IsConsistent reports whether a plan that was read from a file fits together, so that no position in it is out
// of range and no key leads out of the store.
func (p *Plan) IsConsistent() bool {
	c := p.Config
	within := func(i, length int) bool { return 0 <= i && i < length }
	fits := c.Repeats > 0 && len(c.Datasets) > 0 && len(p.Keys) == len(p.Points)*c.Repeats && len(p.Reads) == len(p.Points)
	for _, point := range p.Points {
		fits = fits && within(point.Dataset, len(c.Datasets)) && within(point.Method, len(c.Methods)) &&
			len(point.Values) == len(c.Axes)
		for a, v := range point.Values {
			fits = fits && (v == config.Unswept || within(v, min(len(c.Axes[a].Values), len(c.Axes[a].Cells))))
		}
	}
	return fits && !slices.ContainsFunc(slices.Concat(p.Reads...), func(i int) bool { return !within(i, len(p.Inputs)) }) &&
		!slices.ContainsFunc(p.Keys, func(key string) bool { return !store.IsKey(key) })
}
