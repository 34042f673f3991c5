package runner

import (
	"context"
	"crypto/rand"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"flowtopo/internal/atomicfile"
	"flowtopo/internal/once"
	"flowtopo/internal/version"
	"flowtopo/runner/internal/config"
	"flowtopo/runner/internal/plan"
	"flowtopo/runner/internal/store"
)

// frozen is all that the workers of a submission go by. They read no config and compute no key.
type frozen struct {
	Plans   []*plan.Plan `json:"plans"`
	Missing []int        `json:"missing"` // positions among the jobs of all plans
}

// The folders of the store that serve submissions.
const (
	submissionsFolder = "slurm"
	programsFolder    = "programs"
	downloadsFolder   = "downloads"
)

func submissionFolder(id string) string { return submissionsFolder + "/" + id }

func (s frozen) tasks() []task {
	all, tasks := tasksOf(s.Plans...), []task{}
	for _, i := range s.Missing {
		tasks = append(tasks, all[i])
	}
	return tasks
}

func (f *Folder) frozen(id string) (frozen, error) {
	return store.Get[frozen](f.store, submissionFolder(id)+"/submission")
}

// freeze stores a submission under a new id, with the resolved configs beside it for people to read.
func (f *Folder) freeze(submission frozen) (id string, err error) {
	id = time.Now().UTC().Format("20060102-150405.000-") + strings.ToLower(rand.Text()[:6])
	if err := store.Put(f.store, submissionFolder(id)+"/submission", submission); err != nil {
		return "", err
	}
	for _, p := range submission.Plans {
		if err := atomicfile.WriteBytes(f.store.Path(submissionFolder(id)+"/"+p.Name+".yaml"), []byte(p.Resolved)); err != nil {
			return "", err
		}
	}
	return id, nil
}

// freezeProgram copies the running program into the store, once for each build, and returns the copy's path.
func (f *Folder) freezeProgram(ctx context.Context, program plan.Program) (string, error) {
	path := f.store.Path(programsFolder + "/" + program.SHA256[:16] + "/flowtopo")
	if sum, _ := once.Hash(ctx, path); sum != program.SHA256 {
		self, err := version.Executable()
		if err != nil {
			return "", err
		}
		content, err := os.ReadFile(self)
		if err != nil {
			return "", err
		}
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			return "", err
		}
		if err := atomicfile.WriteBytes(path, content); err != nil {
			return "", err
		}
	}
	if info, err := os.Stat(path); err == nil && info.Mode()&0o100 != 0 {
		return path, nil // perhaps another user's, whose mode we could not set
	}
	return path, os.Chmod(path, 0o755)
}

// Submitted returns the plan that [Folder.Submit] froze under an id. Running it runs the jobs that were missing
// then, and records nothing.
func (f *Folder) Submitted(id string) (Plan, error) {
	if !config.IsName(id) {
		return Plan{}, fmt.Errorf("%q is not the id of a submission", id)
	}
	submission, err := f.frozen(id)
	if err != nil {
		return Plan{}, err
	}
	self, err := thisProgram()
	if err != nil {
		return Plan{}, err
	}
	if slices.ContainsFunc(submission.Plans, func(p *plan.Plan) bool { return !p.Program.SameCode(self) }) {
		return Plan{}, fmt.Errorf("the submission %s was planned by another build of flowtopo", id)
	}
	return Plan{configs: submission.Plans, submitted: submission.tasks()}, nil
}
