// Package config reads a config, checks it against the registries, and expands its sweep.
package config

import (
	"fmt"
	"math/big"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"flowtopo/param"
)

const (
	// Version is the version of the config format.
	Version = 1
	// MaxJobs is the most jobs that one config may have.
	MaxJobs = 200_000
)

// Keys are the top-level keys of a config.
var Keys = []string{
	"version", "name", "experiment", "seed", "repeats", string(Options), string(Datasets), string(Methods), "sweep",
	"exclude", "paired", "budget", "budget_axes", "time_limit",
}

// Config is a checked config with every default filled in.
type Config struct {
	Name       string   `json:"-"`          // of its folder of results
	Experiment Choice   `json:"experiment"` // its settings are the options
	Seed       uint64   `json:"seed"`
	Repeats    int      `json:"repeats"`
	Datasets   []Choice `json:"datasets"`
	Methods    []Choice `json:"methods"`
	Axes       []Axis   `json:"axes"`
	// Budget is the most combinations of the sampled axes that are tried, or 0 for all.
	Budget    int           `json:"budget,omitempty"`
	TimeLimit time.Duration `json:"time_limit,omitempty"` // of one job, or 0 for none
	// Resolved is the config as YAML, with every default written out and its patterns as they are. Loading it gives
	// the same jobs.
	Resolved string `json:"-"`
	Files    *Files `json:"-"`
}

// Choice is a plug-in with a value for each of its parameters.
type Choice struct {
	Name     string          `json:"name"`
	Label    string          `json:"label"`
	Settings []param.Setting `json:"settings"`
}

// Section is a part of a config that holds plug-ins.
type Section string

// The sections.
const (
	Options  Section = "options"
	Datasets Section = "dataset"
	Methods  Section = "methods"
)

// Registries is everything that a config can name.
type Registries struct {
	Experiments, Datasets, Methods param.Registry[param.Holder]
	// Accepts returns an error if the experiment cannot use the method.
	Accepts func(experiment, method Choice) error
}

// Of returns the registry of a section.
func (r Registries) Of(section Section) param.Registry[param.Holder] {
	switch section {
	case Options:
		return r.Experiments
	case Datasets:
		return r.Datasets
	}
	return r.Methods
}

// Source is a config that has not been read yet.
type Source struct {
	Path      string // gives the default name, and the folder that relative paths start from
	Content   []byte
	Overrides []string // KEY=VALUE; their relative paths start from the working folder
}

// loader holds a config while it is being read.
type loader struct {
	registries Registries
	plugins    map[Section][]*plugin
	axes       []Axis
	swept      []swept // one per axis
	files      *Files
}

// swept is where an axis was written, and the parameter that it sets.
type swept struct {
	place
	param param.Param
}

// Load reads and checks a file's configs, one per YAML document. Its errors name the file and the line.
func Load(source Source, registries Registries) ([]Config, error) {
	files := &Files{origins: map[string]origin{}}
	roots, err := parseFile(source, files)
	if err != nil {
		return nil, err
	}
	configs, jobs := make([]Config, len(roots)), new(big.Int)
	for i, root := range roots {
		if len(roots) > 1 && root.get("name") == nil {
			return nil, root.errorf("the file holds several configs, so each needs a \"name\"")
		}
		l := loader{registries: registries, plugins: map[Section][]*plugin{}, files: &Files{origins: files.origins}}
		if configs[i], err = load(root, source, l, jobs); err != nil {
			return nil, err
		}
	}
	return configs, nil
}

// load adds the config's jobs to the count for its file.
func load(root *node, source Source, l loader, jobs *big.Int) (Config, error) {
	if root.kind != mapping {
		return Config{}, root.errorf("this is not a config: it should be lines such as \"experiment: denoising\"")
	}
	later, err := overrideStructure(root, source, l.files)
	if err != nil {
		return Config{}, err
	}
	c, err := readHeader(root)
	if err != nil {
		return Config{}, err
	}
	if c.Name, err = readName(root, source.Path); err != nil {
		return Config{}, err
	}
	if err := l.files.readExclusions(root.get("exclude")); err != nil {
		return Config{}, err
	}
	if err := l.readPlugins(root); err != nil {
		return Config{}, err
	}
	if err := l.readSweep(root.get("sweep")); err != nil {
		return Config{}, err
	}
	for _, override := range later {
		if err := l.overrideParameter(override); err != nil {
			return Config{}, err
		}
	}
	if err := l.readDesign(root, &c); err != nil {
		return Config{}, err
	}
	c.Experiment, c.Datasets, c.Methods, c.Axes = l.choices(Options)[0], l.choices(Datasets), l.choices(Methods), l.axes
	c.Files = l.files
	if c.Resolved, err = c.Public().resolved(l.registries); err != nil {
		return Config{}, err
	}
	if err := l.expandPatterns(&c); err != nil {
		return Config{}, err
	}
	if err := l.checkAxes(c); err != nil {
		return Config{}, err
	}
	if jobs.Add(jobs, c.countJobs()).Cmp(big.NewInt(MaxJobs)) > 0 {
		return Config{}, fmt.Errorf("%s: the config has %s jobs, and the limit is %d: "+
			"sweep fewer values, set a budget, or split it",
			source.Path, jobs, MaxJobs)
	}
	return c, l.checkMethods(c)
}

func parseFile(source Source, files *Files) ([]*node, error) {
	if len(source.Content) > MaxBytes {
		return nil, fmt.Errorf("%s: larger than %d bytes, the limit for a config", source.Path, MaxBytes)
	}
	start := place{origin: source.Path, line: 1, dir: filepath.Dir(source.Path), files: files}
	roots, err := parse(decodeText(source.Content), start)
	if err == nil && roots == nil {
		err = start.errorf("the config is empty")
	}
	return roots, err
}

func readHeader(root *node) (Config, error) {
	c := Config{Seed: 1, Repeats: 1}
	// The version comes first: a later one may have keys that are unknown here.
	if n := root.get("version"); n != nil && n.text != strconv.Itoa(Version) {
		return c, n.errorf("version %q is unknown: this program reads configs of version %d", n.text, Version)
	}
	if err := root.only(Keys...); err != nil {
		return c, err
	}
	if n := root.get("seed"); n != nil {
		var err error
		if c.Seed, err = strconv.ParseUint(n.text, 10, 64); err != nil {
			return c, n.errorf("seed: %q is not a whole number from 0 to 2^64-1", n.text)
		}
	}
	if n := root.get("repeats"); n != nil {
		if err := set(RepeatsParam(&c.Repeats), n); err != nil {
			return c, err
		}
	}
	var err error
	c.TimeLimit, err = readTimeLimit(root.get("time_limit"))
	return c, err
}

// RepeatsParam binds the key "repeats".
func RepeatsParam(v *int) param.Param {
	return param.Int(v, "repeats", "number of noise draws").Between(1, MaxJobs)
}

func (l *loader) choices(section Section) []Choice {
	var choices []Choice
	for _, p := range l.plugins[section] {
		choices = append(choices, p.choice())
	}
	return choices
}

// checkMethods asks the experiment about each method at each point of the sweep.
func (l *loader) checkMethods(c Config) error {
	for _, point := range c.Points() {
		chosen := c.At(point)
		if err := l.registries.Accepts(chosen.Experiment, chosen.Method); err != nil {
			return l.plugins[Methods][point.Method].errorf("%w", err)
		}
	}
	return nil
}

// Lookup returns the value of the named parameter, and whether there is such a parameter.
func (c Choice) Lookup(name string) (string, bool) {
	if i := c.index(name); i >= 0 {
		return c.Settings[i].Value, true
	}
	return "", false
}

// Value returns the value of the named parameter, or nothing.
func (c Choice) Value(name string) string {
	value, _ := c.Lookup(name)
	return value
}

func (c Choice) index(name string) int {
	return slices.IndexFunc(c.Settings, func(s param.Setting) bool { return s.Name == name })
}
