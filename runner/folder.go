package runner

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"flowtopo/internal/atomicfile"
	"flowtopo/internal/secret"
	"flowtopo/runner/internal/config"
	"flowtopo/runner/internal/plan"
	"flowtopo/runner/internal/store"
)

const (
	plansFolder  = "plans"
	resolvedFile = "config.yaml"
)

// Folder is a result folder. It holds every config that was run into it; a config replaces one of its own name.
// Several processes may use a folder at once.
type Folder struct {
	// Progress and Log, if set, are told how far the work is and what went wrong, from any goroutine.
	Progress func(stage string, done, total int)
	Log      func(line string)
	// Reuse says what Run, Submit and Preview make of stored results.
	Reuse Reuse
	// Strict makes a skipped job keep a merge from being written, as a failed one does.
	Strict bool
	// Isolate, if set, is the arguments that make this program call [Catalog.Serve]. Jobs then run in such processes if
	// they have a time limit, or once a process has been killed, so that none can stall or end the run.
	Isolate []string

	dir     string
	catalog Catalog
	store   store.Store
}

// Open returns the result folder at dir, which need not exist yet.
func Open(dir string, catalog Catalog) (*Folder, error) {
	if info, err := os.Stat(dir); err == nil && !info.IsDir() {
		return nil, fmt.Errorf("%s is a file, and a result folder is needed", dir)
	}
	jobs, err := store.Open(dir)
	if err != nil {
		return nil, err
	}
	return &Folder{dir: dir, catalog: catalog, store: jobs}, nil
}

func (f *Folder) logf(format string, args ...any) {
	if f.Log != nil {
		f.Log(secret.Hide(fmt.Sprintf(format, args...)))
	}
}

func (f *Folder) progress(stage string, done, total int) {
	if f.Progress != nil {
		f.Progress(stage, done, total)
	}
}

// record makes the plan the one that merge and status go by.
func (f *Folder) record(p Plan) error {
	for _, c := range p.configs {
		if err := f.checkNotUsers(c.Name); err != nil {
			return err
		}
	}
	if err := f.store.Create(); err != nil {
		return err
	}
	recorded, _ := f.plans() // a damaged plan is replaced here, or reported by the merge
	for _, c := range p.configs {
		if i := slices.IndexFunc(recorded, func(r *plan.Plan) bool { return r.Name == c.Name }); i >= 0 {
			if c.Position = recorded[i].Position; c.Outdates(recorded[i]) {
				if err := f.remember(recorded[i]); err != nil {
					return err
				}
			}
		} else {
			if len(recorded) > 0 {
				c.Position = recorded[len(recorded)-1].Position + 1
			}
			recorded = append(recorded, c)
		}
		if err := store.Put(f.store, plansFolder+"/"+c.Name, c); err != nil {
			return err
		}
		// One that is there already describes the tables beside it, until a merge replaces both.
		if _, err := os.Stat(filepath.Join(f.dir, c.Name, resolvedFile)); err != nil {
			if err := f.writeResolved(c); err != nil {
				return err
			}
		}
	}
	return nil
}

func (f *Folder) checkNotUsers(name string) error {
	path := filepath.Join(f.dir, name, resolvedFile)
	content, err := os.ReadFile(path)
	text := strings.ReplaceAll(string(content), "\r", "")
	// After a crash of the machine, ours can be cut short or full of zeros.
	if err != nil || strings.HasPrefix(text, config.ResolvedMark) ||
		strings.HasPrefix(config.ResolvedMark, strings.Trim(text, "\x00")) {
		return nil
	}
	return fmt.Errorf("%s was not written by flowtopo and would be overwritten: move it, or choose another folder", path)
}

func (f *Folder) writeResolved(p *plan.Plan) error {
	if err := os.MkdirAll(filepath.Join(f.dir, p.Name), 0o777); err != nil {
		return err
	}
	return atomicfile.WriteBytes(filepath.Join(f.dir, p.Name, resolvedFile), []byte(p.Resolved))
}

// plans returns the recorded plans in the order of their first runs. With an error come those that could be read.
func (f *Folder) plans() ([]*plan.Plan, error) {
	names, firstErr := f.store.List(plansFolder)
	var plans []*plan.Plan
	for _, name := range names {
		p, err := f.plan(name)
		if err == nil {
			plans = append(plans, p)
		} else if firstErr == nil && !errors.Is(err, fs.ErrNotExist) {
			firstErr = fmt.Errorf("%w: run the config %s again, which keeps its finished jobs", err, name)
		}
	}
	if plans == nil && firstErr == nil {
		firstErr = fmt.Errorf("%s is not a result folder: no config has been run into it", f.dir)
	}
	slices.SortStableFunc(plans, func(a, b *plan.Plan) int { return cmp.Compare(a.Position, b.Position) })
	return plans, firstErr
}

func (f *Folder) plan(name string) (*plan.Plan, error) {
	p, err := store.Get[plan.Plan](f.store, plansFolder+"/"+name)
	if err != nil {
		return nil, err
	}
	if p.Name != name || !config.IsName(name) || !p.IsConsistent() {
		return nil, fmt.Errorf("the plan of %q is %w", name, store.ErrDamaged)
	}
	p.HidePasswords()
	return &p, nil
}
