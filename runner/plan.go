package runner

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"flowtopo/internal/once"
	"flowtopo/internal/version"
	"flowtopo/runner/internal/config"
	"flowtopo/runner/internal/plan"
)

// Plan is the jobs of some configs, checked and ready to run.
type Plan struct {
	configs   []*plan.Plan
	submitted []task // the jobs that a submission is to run; nil for any other plan
	hashes    []once.Fact
}

// newScope returns the scope of one run, which need not read the inputs again.
func (p Plan) newScope() *once.Scope {
	scope := new(once.Scope)
	scope.Learn(p.hashes)
	return scope
}

var thisProgram = sync.OnceValues(func() (plan.Program, error) {
	program := plan.Program{Version: version.String()}
	path, err := version.Executable()
	if err == nil {
		program.SHA256, err = once.Hash(context.Background(), path)
	}
	if err == nil {
		program.Code, err = version.Code()
	}
	if err != nil {
		return program, fmt.Errorf("cannot identify this program: %w", err)
	}
	return program, nil
})

// Plan checks the configs, reads their input files and gives each job its key. It writes nothing.
func (c Catalog) Plan(sources ...Source) (Plan, error) {
	program, err := thisProgram()
	if err != nil {
		return Plan{}, err
	}
	return c.plan(program, sources)
}

func (c Catalog) plan(program plan.Program, sources []Source) (Plan, error) {
	var all Plan
	var scope once.Scope
	taken := map[string]string{} // in lower case, as some file systems ignore it
	for _, source := range sources {
		configs, err := config.Load(config.Source(source), c.registries())
		if err != nil {
			return Plan{}, err
		}
		for _, loaded := range configs {
			if other, found := taken[strings.ToLower(loaded.Name)]; found {
				return Plan{}, fmt.Errorf("%s and %s would both write to the folder %s: give one another \"name\"",
					other, source.Path, loaded.Name)
			}
			taken[strings.ToLower(loaded.Name)] = source.Path
			p, err := plan.New(scope.In(context.Background()), loaded, c.registries(), program)
			if err != nil {
				return Plan{}, fmt.Errorf("%s: %w", source.Path, err)
			}
			all.configs = append(all.configs, p)
		}
	}
	all.hashes = scope.Facts()
	return all, nil
}

// CheckNoCommands returns an error if the plan would run an external command. [Folder.Run] does not ask: call
// this first unless the user trusts the configs.
func (p Plan) CheckNoCommands() error {
	for _, c := range p.configs {
		if c.Commands != nil {
			return fmt.Errorf("the config %s runs the command %q", c.Name, c.Commands[0])
		}
	}
	return nil
}

// Commands returns the external commands that the plan names, without passwords.
func (p Plan) Commands() []string { return p.gather(func(c *plan.Plan) []string { return c.Commands }) }

// Downloads returns the URLs that the plan names, without passwords.
func (p Plan) Downloads() []string {
	return p.gather(func(c *plan.Plan) []string { return c.Downloads })
}

func (p Plan) gather(of func(*plan.Plan) []string) []string {
	var all []string
	for _, c := range p.configs {
		all = append(all, of(c)...)
	}
	return slices.Compact(slices.Sorted(slices.Values(all)))
}

// task is one job of a plan.
type task struct {
	plan *plan.Plan
	job  int
}

func (t task) key() string { return t.plan.Keys[t.job] }

// String names the job with its config.
func (t task) String() string { return t.plan.Name + ": " + t.plan.Describe(t.job) }

func tasksOf(plans ...*plan.Plan) []task {
	var tasks []task
	for _, p := range plans {
		for job := range p.Keys {
			tasks = append(tasks, task{p, job})
		}
	}
	return tasks
}

func (c Catalog) registries() config.Registries {
	return config.Registries{
		Experiments: c.Experiments.Holders(), Datasets: c.Datasets, Methods: c.Methods,
		Accepts: func(options, method config.Choice) error {
			experiment, err := c.Experiments.New(options.Name, options.Settings...)
			if err != nil {
				return err
			}
			return experiment.Accepts(Choice(method))
		},
	}
}
