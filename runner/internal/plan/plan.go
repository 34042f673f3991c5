// Package plan turns a config into a list of jobs, each with a key that stands for all that its result depends on.
package plan

import (
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"flowtopo/param"
	"flowtopo/runner/internal/config"
)

// Plan is a config's jobs. It is complete in itself: a later program can read it without computing a key.
type Plan struct {
	Name     string         `json:"name"`
	Position int            `json:"position"` // among the configs of a result folder
	Program  Program        `json:"program"`
	Config   config.Config  `json:"config"`
	Resolved string         `json:"resolved"`
	Inputs   []Input        `json:"inputs"`
	Points   []config.Point `json:"points"`
	Reads    [][]int        `json:"reads"`   // for each point, the positions of its inputs
	Keys     []string       `json:"keys"`    // one per job: point by point, then repeat by repeat
	Command  string         `json:"command"` // the first external command, or empty if there is none
}

// New plans the jobs of a config. It reads every input file.
func New(c config.Config, registries config.Registries, program Program) (*Plan, error) {
	resolved, err := c.Resolved(registries)
	if err != nil {
		return nil, err
	}
	p := &Plan{Name: c.Name, Program: program, Config: c, Resolved: resolved, Points: c.Points()}
	k := keyer{plan: p, registries: registries, params: map[string]param.List{}, inputs: map[string]int{}}
	for _, point := range p.Points {
		if err := k.addPoint(c.At(point)); err != nil {
			return nil, err
		}
	}
	return p, nil
}

// keyer adds keys and inputs to a plan.
type keyer struct {
	plan       *Plan
	registries config.Registries
	params     map[string]param.List // by section and plug-in
	inputs     map[string]int        // by path
	reads      []int                 // of the current point
}

func (k *keyer) addPoint(chosen config.Chosen) error {
	k.reads = []int{}
	text := fmt.Appendf(nil, "program %s\nseed %d\n", k.plan.Program.SHA256, k.plan.Config.Seed)
	for _, section := range config.Sections {
		choice := chosen.Of(section)
		params, err := k.paramsOf(section, choice.Name)
		if err != nil {
			return err
		}
		text = fmt.Appendf(text, "%s %q %q\n", section, choice.Name, choice.Label)
		for _, p := range params {
			words, err := k.words(p, choice.Value(p.Name))
			if err != nil {
				return fmt.Errorf("%s: %s: %w", choice.Label, p.Name, err)
			}
			text = fmt.Appendf(text, "%s %q\n", p.Name, words)
		}
	}
	k.plan.Reads = append(k.plan.Reads, k.reads)
	for repeat := range k.plan.Config.Repeats {
		sum := sha256.Sum256(fmt.Appendf(text, "repeat %d\n", repeat))
		k.plan.Keys = append(k.plan.Keys, fmt.Sprintf("%x", sum[:16]))
	}
	return nil
}

func (k *keyer) paramsOf(section config.Section, name string) (param.List, error) {
	id := string(section) + " " + name
	if _, known := k.params[id]; !known {
		holder, err := k.registries.Of(section).New(name)
		if err != nil {
			return nil, err
		}
		k.params[id] = holder.Params()
	}
	return k.params[id], nil
}

// words returns a value as keys see it. A file counts by its content and its base name, which can decide its
// format and appears in captions, and not by its folder.
func (k *keyer) words(p param.Param, value string) ([]string, error) {
	if !p.Input && !p.Exec {
		return []string{value}, nil
	}
	words := config.Texts(p, value)
	if p.Exec && k.plan.Command == "" {
		k.plan.Command = strings.Join(words, " ")
	}
	for i, word := range words {
		if namesFile := p.Input || filepath.IsAbs(word) && isFile(word); !namesFile {
			continue
		}
		input, err := k.input(word)
		if err != nil {
			return nil, err
		}
		words[i] = filepath.Base(word) + " " + input.SHA256
		if !p.Input && i > 0 {
			break // that was the script; a later argument may be a file that the command writes
		}
	}
	return words, nil
}

func (k *keyer) input(path string) (Input, error) {
	i, known := k.inputs[path]
	if !known {
		sum, err := hashFile(path)
		if err != nil {
			return Input{}, err
		}
		i, k.inputs[path] = len(k.plan.Inputs), len(k.plan.Inputs)
		k.plan.Inputs = append(k.plan.Inputs, Input{Path: path, SHA256: sum})
	}
	if !slices.Contains(k.reads, i) {
		k.reads = append(k.reads, i)
	}
	return k.plan.Inputs[i], nil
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

var keyForm = regexp.MustCompile(`^[0-9a-f]{32}$`)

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
		!slices.ContainsFunc(p.Keys, func(key string) bool { return !keyForm.MatchString(key) })
}
