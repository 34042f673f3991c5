package runner

import (
	"context"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"

	"flowtopo/param"
	"flowtopo/runner/internal/plan"
)

// PruneOptions says what [Folder.Prune] does besides its usual work.
type PruneOptions struct {
	Drop   []string // configs to take out of the folder first; their tables and figures stay
	DryRun bool     // only count
}

// Pruned counts what was removed.
type Pruned struct {
	Results int
	Bytes   int64
}

// Prune removes the results that no recorded plan asks for, stale ones included, and what ended submissions have left
// but for the last one's logs. It spares whatever a queued submission needs, and the log of a process that is running.
func (f *Folder) Prune(ctx context.Context, options PruneOptions) (Pruned, error) {
	plans, err := f.plans()
	if err != nil {
		return Pruned{}, err
	}
	unwanted := []string{earlierFolder}
	for _, name := range options.Drop {
		if !slices.Contains(namesOf(plans), name) {
			return Pruned{}, param.Unknown("config", name, namesOf(plans))
		}
		plans = slices.DeleteFunc(plans, func(p *plan.Plan) bool { return p.Name == name })
		unwanted = append(unwanted, plansFolder+"/"+name+".rec")
	}
	if !options.DryRun {
		unlock, err := f.lockSubmissions(ctx)
		if err != nil {
			return Pruned{}, err
		}
		defer unlock()
	}
	queued, leftovers := f.leftovers(ctx)
	wanted := map[string]bool{}
	for _, t := range tasksOf(append(plans, queued...)...) {
		wanted[t.key()] = true
	}
	results, err := f.store.Prune(ctx, func(key string) bool { return wanted[key] }, options.DryRun)
	if err != nil {
		return Pruned{}, err
	}
	pruned := Pruned(results)
	for _, name := range append(unwanted, leftovers...) {
		if pruned.Bytes += sizeOf(f.store.Path(name)); !options.DryRun {
			if err := os.RemoveAll(f.store.Path(name)); err != nil {
				return pruned, fmt.Errorf("cannot prune: %w", err)
			}
		}
	}
	return pruned, nil
}

// leftovers returns the plans of the submissions that may still run, and the folders that none of those needs.
func (f *Folder) leftovers(ctx context.Context) (queued []*plan.Plan, folders []string) {
	all := f.submissions(ctx)
	for i, s := range all {
		if submission, err := f.frozen(s.id); err == nil && s.mayBeActive() {
			queued = append(queued, submission.Plans...)
		} else if i < len(all)-1 {
			folders = append(folders, submissionFolder(s.id))
		}
	}
	if queued == nil {
		folders = append(folders, programsFolder, downloadsFolder)
	}
	return queued, folders
}

func namesOf(plans []*plan.Plan) []string {
	names := make([]string, len(plans))
	for i, p := range plans {
		names[i] = p.Name
	}
	return names
}

func sizeOf(root string) (bytes int64) {
	_ = filepath.Walk(root, func(_ string, info fs.FileInfo, err error) error { // what cannot be read is not counted
		if err == nil && !info.IsDir() {
			bytes += info.Size()
		}
		return nil
	})
	return bytes
}
