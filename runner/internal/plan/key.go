package plan

import (
	"context"
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"flowtopo/internal/once"
	"flowtopo/internal/secret"
	"flowtopo/param"
	"flowtopo/runner/internal/config"
)

// manual looks up the parameters of plug-ins, with their defaults.
type manual struct {
	registries config.Registries
	known      map[string]param.List // by section and plug-in
}

func newManual(registries config.Registries) manual {
	return manual{registries, map[string]param.List{}}
}

// params returns none for a plug-in that only another program has.
func (m manual) params(section config.Section, name string) param.List {
	id := string(section) + " " + name
	if _, known := m.known[id]; !known {
		if plugin, err := m.registries.Of(section).Find(name); err == nil {
			m.known[id] = plugin.New().Params()
		}
	}
	return m.known[id]
}

// keyer adds keys and inputs to a plan.
type keyer struct {
	manual
	plan   *Plan
	inputs map[string]int // by path
	values map[string]described
}

// described is a value as keys see it, and the positions of the inputs that it names.
type described struct {
	words []string
	reads []int
}

func (k *keyer) addPoint(ctx context.Context, chosen config.Chosen) error {
	reads := []int{}
	text := fmt.Appendf(nil, "code %s\nseed %d\n", k.plan.Program.Code, k.plan.Config.Seed)
	for _, section := range config.Sections {
		choice := chosen.Of(section)
		text = fmt.Appendf(text, "%s %q %q\n", section, choice.Name, choice.Label)
		for _, p := range k.params(section, choice.Name) {
			if p.Incidental {
				continue
			}
			value, err := k.describe(ctx, section, choice, p)
			if err != nil {
				return fmt.Errorf("%s: %s: %w", choice.Label, p.Name, err)
			}
			text, reads = fmt.Appendf(text, "%s %q\n", p.Name, value.words), append(reads, value.reads...)
		}
	}
	slices.Sort(reads)
	k.plan.Reads = append(k.plan.Reads, slices.Compact(reads))
	for repeat := range k.plan.Config.Repeats {
		sum := sha256.Sum256(fmt.Appendf(text, "repeat %d\n", repeat))
		k.plan.Keys = append(k.plan.Keys, fmt.Sprintf("%x", sum[:16]))
	}
	return nil
}

func (k *keyer) describe(
	ctx context.Context, section config.Section, choice config.Choice, p param.Param,
) (described, error) {
	value := choice.Value(p.Name)
	if p.URL && value != "" { // a new password is no new file
		if value = secret.HideURL(value); !slices.Contains(k.plan.Downloads, value) {
			k.plan.Downloads = append(k.plan.Downloads, value)
		}
	} else if section != config.Datasets && secret.HideURL(value) != value {
		k.plan.Secret = choice.Label + ": " + p.Name
	}
	if !p.Input && !p.Exec {
		return described{words: []string{value}}, nil
	}
	var outputs []string
	for _, other := range k.params(section, choice.Name) {
		if other.Output {
			outputs = append(outputs, config.Texts(other, choice.Value(other.Name))...)
		}
	}
	id := fmt.Sprintf("%s %q %s %q %q", section, choice.Name, p.Name, value, outputs)
	d, known := k.values[id]
	if known {
		return d, nil
	}
	var err error
	if p.Exec {
		d, err = k.command(ctx, config.Texts(p, value), outputs)
	} else {
		d, err = k.files(ctx, p, config.Texts(p, value))
	}
	k.values[id] = d
	return d, err
}

func (k *keyer) files(ctx context.Context, p param.Param, paths []string) (described, error) {
	var d described
	for _, path := range paths {
		files := k.plan.Config.Files
		inputs := []Input{{Path: path, Written: files.Written(path)}}
		if _, err := once.Stamp(path); err == nil && p.Companions != nil {
			for _, companion := range p.Companions(path) {
				beside, _ := filepath.Rel(filepath.Dir(path), companion) // both are absolute
				inputs = append(inputs, Input{Path: companion, Written: filepath.Join(filepath.Dir(files.Written(path)), beside)})
			}
		}
		for _, input := range inputs {
			if err := k.add(ctx, &d, input, files.Matched(path)); err != nil {
				return d, err
			}
		}
	}
	return d, nil
}

// add describes a file by its content and its base name, which can decide its format and appears in captions, and
// not by its folder.
func (k *keyer) add(ctx context.Context, d *described, input Input, mayFail bool) error {
	i, known := k.inputs[input.Path]
	if !known {
		var err error
		input.Stamp, _ = once.Stamp(input.Path) // Hash gives the same error
		if input.SHA256, err = once.Hash(ctx, input.Path); err != nil && !mayFail {
			return err
		} else if err != nil {
			input.Fault = strings.ReplaceAll(err.Error(), input.Path, input.Name())
		}
		i, k.inputs[input.Path] = len(k.plan.Inputs), len(k.plan.Inputs)
		k.plan.Inputs = append(k.plan.Inputs, input)
	}
	added := &k.plan.Inputs[i]
	added.Doubtful = added.Doubtful && input.Doubtful
	d.words, d.reads = append(d.words, filepath.Base(added.Path)+" "+added.SHA256+added.Fault), append(d.reads, i)
	return nil
}
