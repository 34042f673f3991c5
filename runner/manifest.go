package runner

import (
	"encoding/json"
	"errors"
	"io/fs"
	"math"
	"os"
	"path"
	"path/filepath"
	"runtime"
	"slices"
	"strings"
	"time"

	"flowtopo/internal/atomicfile"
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
	Name         string       `json:"name"`
	Experiment   string       `json:"experiment"`
	Seed         uint64       `json:"seed"`
	ConfigSHA256 string       `json:"config_sha256"`
	Program      plan.Program `json:"program"`
	Inputs       []plan.Input `json:"inputs,omitempty"`
	Jobs         int          `json:"jobs"`
	States       Counts       `json:"states"`
	JobSeconds   float64      `json:"job_seconds"` // wall time, summed over the stored jobs
	Hosts        []string     `json:"hosts,omitempty"`
	Warnings     []string     `json:"warnings,omitempty"`
	Files        []string     `json:"files,omitempty"` // within the config's folder
}

func newManifest() manifest {
	return manifest{
		Version: manifestVersion, Complete: true, Merged: time.Now().UTC().Truncate(time.Second),
		Flowtopo: Version(), Go: runtime.Version(), Platform: runtime.GOOS + "/" + runtime.GOARCH,
	}
}

func (m *manifest) add(c collected, o outcome, files []string) {
	p := c.plan
	entry := configManifest{
		Name: p.Name, Experiment: p.Config.Experiment.Name, Seed: p.Config.Seed, ConfigSHA256: o.ConfigHash,
		Program: p.Program, Inputs: p.Inputs, Jobs: o.Jobs, States: Count(c.jobs), Warnings: o.Warnings, Files: files,
	}
	for _, result := range c.results {
		entry.JobSeconds += result.Seconds
		if result.Host != "" && !slices.Contains(entry.Hosts, result.Host) {
			entry.Hosts = append(entry.Hosts, result.Host)
		}
	}
	entry.JobSeconds = math.Round(entry.JobSeconds*1000) / 1000
	slices.Sort(entry.Hosts)
	m.Complete = m.Complete && o.Missing == nil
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

// files returns the paths of the tables and figures within the config's folder.
func (o outcome) files() []string {
	var files []string
	for _, t := range o.Results.Tables {
		files = append(files, "tables/"+t.Name+".csv")
	}
	for _, figure := range o.Figures {
		for _, format := range []string{"svg", "png", "pdf"} {
			files = append(files, "figures/"+figure.Name+"."+format)
		}
	}
	return files
}

// removeObsolete removes from a config's folder what only an earlier merge wrote, and the temporary files of a
// merge that was killed. Going by the earlier list spares the user's own files.
func removeObsolete(folder string, earlier, current []string) error {
	const abandoned = time.Minute // a younger file may be another process's
	for _, kind := range []string{"tables", "figures"} {
		entries, _ := os.ReadDir(filepath.Join(folder, kind)) // there may be no such folder yet
		for _, entry := range entries {
			file := path.Join(kind, entry.Name())
			obsolete := slices.Contains(earlier, file) && !slices.Contains(current, file)
			if strings.HasPrefix(entry.Name(), ".tmp-") {
				info, err := entry.Info()
				obsolete = err == nil && time.Since(info.ModTime()) > abandoned
			}
			if !obsolete {
				continue
			}
			if err := os.Remove(filepath.Join(folder, kind, entry.Name())); err != nil && !errors.Is(err, fs.ErrNotExist) {
				return err
			}
		}
	}
	return nil
}
