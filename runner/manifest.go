package runner

import (
	"encoding/json"
	"math"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"time"

	"flowtopo/internal/atomicfile"
	"flowtopo/internal/version"
	"flowtopo/runner/internal/plan"
)

const (
	manifestFile    = "manifest.json"
	manifestVersion = 1
)

// manifest holds what differs between two runs of the same configs, and so stays out of the tables.
type manifest struct {
	Version  int              `json:"version"`
	Complete bool             `json:"complete"`
	Merged   time.Time        `json:"merged"`
	Flowtopo string           `json:"flowtopo"` // this and the next two are of the program that merged
	Go       string           `json:"go"`
	Platform string           `json:"platform"`
	Configs  []configManifest `json:"configs"`
}

type configManifest struct {
	Name         string          `json:"name"`
	Experiment   string          `json:"experiment"`
	Seed         uint64          `json:"seed"`
	ConfigSHA256 string          `json:"config_sha256"`
	Program      plan.Program    `json:"program"`
	Inputs       []manifestInput `json:"inputs,omitempty"`
	Jobs         int             `json:"jobs"`
	States       map[State]int   `json:"states"`
	JobSeconds   float64         `json:"job_seconds"` // wall time, summed over the stored jobs
	Hosts        []string        `json:"hosts,omitempty"`
	Warnings     []string        `json:"warnings,omitempty"`
	Files        []string        `json:"files,omitempty"` // within the config's folder
}

type manifestInput struct {
	Path   string `json:"path"`
	SHA256 string `json:"sha256"`
}

func newManifest() manifest {
	return manifest{
		Version: manifestVersion, Complete: true, Merged: time.Now().UTC().Truncate(time.Second),
		Flowtopo: version.String(), Go: runtime.Version(), Platform: runtime.GOOS + "/" + runtime.GOARCH,
	}
}

func (m *manifest) add(c *collected, o outcome, files []string) {
	p := c.plan
	entry := configManifest{
		Name: p.Name, Experiment: p.Config.Experiment.Name, Seed: p.Config.Seed, ConfigSHA256: o.Hash,
		Program: p.Program, Jobs: o.Jobs, States: c.counts, Warnings: o.Warnings, Files: files,
		JobSeconds: math.Round(c.seconds*1000) / 1000, Hosts: slices.Sorted(slices.Values(c.hosts)),
	}
	for _, input := range p.Inputs {
		entry.Inputs = append(entry.Inputs, manifestInput{input.Path, input.SHA256})
	}
	m.Complete = m.Complete && c.absent == nil
	m.Configs = append(m.Configs, entry)
}

func (m manifest) files(config string) []string {
	if i := slices.IndexFunc(m.Configs, func(c configManifest) bool { return c.Name == config }); i >= 0 {
		return m.Configs[i].Files
	}
	return nil
}

// readManifest returns an empty manifest if there is none to read.
func (f *Folder) readManifest() manifest {
	var m manifest
	content, err := os.ReadFile(filepath.Join(f.dir, manifestFile))
	if err != nil || json.Unmarshal(content, &m) != nil {
		return manifest{}
	}
	return m
}

func (f *Folder) writeManifest(m manifest) error {
	content, err := json.MarshalIndent(m, "", "  ")
	if err != nil {
		return err
	}
	return atomicfile.WriteBytes(filepath.Join(f.dir, manifestFile), append(content, '\n'))
}
