package plan

import (
	"crypto/sha256"
	"fmt"
	"path/filepath"
	"slices"
	"strings"

	"flowtopo/runner/internal/config"
)

// ProgramChanged is the reason why another program's results are stale.
const ProgramChanged = "the program changed"

func contentChanged(input Input) string { return "the content of " + input.Name() + " changed" }

// Outdates reports whether p makes results of an earlier plan stale: it has other code, or other content in a file.
func (p *Plan) Outdates(earlier *Plan) bool {
	return !p.Program.SameCode(earlier.Program) || changedInputs(p.Inputs, earlier.Inputs) != nil
}

func changedInputs(now, then []Input) []string {
	hashes := map[string]string{}
	for _, input := range then {
		hashes[input.Path] = input.SHA256
	}
	var reasons []string
	for _, input := range now {
		if sum, known := hashes[input.Path]; known && sum != input.SHA256 {
			reasons = append(reasons, contentChanged(input))
		}
	}
	return reasons
}

// Predecessors returns a function that finds a job of p in an earlier plan, where it had the same settings but another
// program or other content in its files. It returns the key that the job had there, or nothing, and what has changed.
func (p *Plan) Predecessors(earlier *Plan, registries config.Registries) func(job int) (key, reason string) {
	m, points := newManual(registries), map[recipe][]int{}
	for i, point := range earlier.Points {
		r := m.recipe(earlier, point)
		points[r] = append(points[r], i)
	}
	find := func(job int) int {
		now, candidates := p.InputsOf(job), points[m.recipe(p, p.Point(job))]
		// A file may have moved, or changed in its place.
		for _, trait := range []func(Input) string{
			func(i Input) string { return i.SHA256 }, func(i Input) string { return i.Path },
		} {
			for _, candidate := range candidates {
				if !slices.ContainsFunc(earlier.InputsOf(candidate*earlier.Config.Repeats), func(then Input) bool {
					return !slices.ContainsFunc(now, func(input Input) bool { return trait(input) == trait(then) })
				}) {
					return candidate
				}
			}
		}
		return -1
	}
	last, found := -1, -1
	return func(job int) (key, reason string) {
		if point := job / p.Config.Repeats; point != last {
			last, found = point, find(job)
		}
		if found < 0 || p.Repeat(job) >= earlier.Config.Repeats {
			return "", ""
		}
		counterpart := found*earlier.Config.Repeats + p.Repeat(job)
		reasons := p.staleness(job, earlier, counterpart)
		if reasons == nil {
			return "", ""
		}
		return earlier.Keys[counterpart], strings.Join(reasons, "; ")
	}
}

func (p *Plan) staleness(job int, earlier *Plan, counterpart int) []string {
	reasons := changedInputs(p.InputsOf(job), earlier.InputsOf(counterpart))
	if !p.Program.SameCode(earlier.Program) {
		return slices.Insert(reasons, 0, ProgramChanged)
	}
	return reasons
}

// recipe is a hash of what a point asks for, whichever program planned it and wherever its files lie.
type recipe [sha256.Size]byte

func (m manual) recipe(p *Plan, point config.Point) recipe {
	chosen, text := p.Config.At(point), fmt.Appendf(nil, "%d", p.Config.Seed)
	for _, section := range config.Sections {
		choice := chosen.Of(section)
		text = fmt.Appendf(text, " %q %q", choice.Name, choice.Label)
		for _, setting := range m.params(section, choice.Name) {
			value, known := choice.Lookup(setting.Name)
			if !known { // the earlier program had no such parameter
				value = setting.String()
			}
			words := []string{value}
			if setting.Input || setting.Exec {
				words = config.Texts(setting, value)
				for i, word := range words {
					if name, path, _ := strings.Cut(word, "="); filepath.IsAbs(word) {
						words[i] = filepath.Base(word)
					} else if filepath.IsAbs(path) {
						words[i] = name + "=" + filepath.Base(path)
					}
				}
			}
			if !setting.Incidental {
				text = fmt.Appendf(text, " %q", words)
			}
		}
	}
	return sha256.Sum256(text)
}
