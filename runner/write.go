package runner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"flowtopo/internal/atomicfile"
	"flowtopo/runner/internal/config"
	"flowtopo/runner/internal/plan"
)

// role is what a merge does with a config.
type role int

const (
	own       role = iota // write it, and log its warnings
	other                 // write it
	unsettled             // only name it in the report
)

// write goes on after an experiment's error, so that one config cannot cost the others their report.
func (f *Folder) write(ctx context.Context, all []*collected, roleOf func(*collected) role) (Conclusion, error) {
	earlier := f.readManifest()
	current := newManifest()
	var outcomes []outcome
	var analysisErr error
	for _, c := range all {
		o, role := c.outcome(), roleOf(c)
		f.logNotices(c, o, role)
		files := earlier.files(c.plan.Name)
		if role != unsettled {
			if err := f.analyse(c, &o); err != nil && c.absent == nil {
				analysisErr = cmp.Or(analysisErr, fmt.Errorf("%s: %w", c.plan.Name, err))
			} else if err != nil {
				f.logf("warning: %s: too few jobs are done for all summaries and figures: %v", c.plan.Name, err)
			}
			if err := cmp.Or(f.writeConfig(c.plan, o, files), c.err()); err != nil {
				return Conclusion{}, err
			}
			files = o.Files()
		}
		outcomes = append(outcomes, o)
		current.add(c, o, files)
	}
	if err := f.writeManifest(current); err != nil {
		return Conclusion{}, err
	}
	conclusion, err := publish(ctx, f.dir, f.catalog, outcomes)
	for _, c := range all {
		err = cmp.Or(c.err(), err)
	}
	return conclusion, cmp.Or(analysisErr, err)
}

func (f *Folder) logNotices(c *collected, o outcome, role role) {
	const shown = 10
	name := o.Name
	if c.absent != nil {
		f.logf("warning: %s is incomplete: %d of %d jobs have no result", name, len(c.absent), o.Jobs)
	}
	if role != own {
		return
	}
	for _, warning := range o.Warnings[:min(shown, len(o.Warnings))] {
		f.logf("warning: %s: %s", name, warning)
	}
	if len(o.Warnings) > shown {
		f.logf("warning: %s: %d more warnings are in %s", name, len(o.Warnings)-shown, manifestFile)
	}
}

// writeConfig writes a config's tables, and removes those of its earlier files that it no longer has.
func (f *Folder) writeConfig(p *plan.Plan, o outcome, earlier []string) error {
	if err := f.writeResolved(p); err != nil {
		return err
	}
	tables := filepath.Join(f.dir, p.Name, "tables")
	if err := os.MkdirAll(tables, 0o777); err != nil {
		return err
	}
	for _, t := range o.results.Tables {
		if !config.IsName(t.Name) {
			return fmt.Errorf("%s: %q cannot be the name of a table's file", p.Name, t.Name)
		}
		if err := atomicfile.Write(filepath.Join(tables, t.Name+".csv"), t.WriteCSV); err != nil {
			return err
		}
	}
	return removeObsolete(filepath.Join(f.dir, p.Name), earlier, o.Files())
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
