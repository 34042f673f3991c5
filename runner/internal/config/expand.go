package config

import (
	"fmt"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"flowtopo/param"
	"flowtopo/runner/internal/glob"
)

// expandPatterns puts files in the place of patterns: a list or an axis grows, and a data set becomes several.
func (l *loader) expandPatterns(c *Config) error {
	for _, section := range Sections {
		for _, p := range l.plugins[section] {
			if err := l.expandLists(p); err != nil {
				return err
			}
		}
	}
	for i := range c.Axes {
		if err := l.expandAxis(&c.Axes[i], l.swept[i].param); err != nil {
			return err
		}
	}
	c.Experiment, c.Methods, c.Datasets = l.choices(Options)[0], l.choices(Methods), nil
	members, taken := map[string][]string{}, map[string]bool{}
	for _, p := range l.plugins[Datasets] {
		sets, err := l.expandDataset(p, c.Axes)
		if err != nil {
			return err
		}
		for _, set := range sets {
			if taken[set.Label] {
				return p.errorf("data set %q appears twice: tell them apart with \"label\"", set.Label)
			}
			taken[set.Label], members[p.label] = true, append(members[p.label], set.Label)
		}
		c.Datasets = append(c.Datasets, sets...)
	}
	for i, axis := range c.Axes {
		if axis.Section == Datasets {
			c.Axes[i].Labels = nil
			for _, label := range axis.Labels {
				c.Axes[i].Labels = append(c.Axes[i].Labels, members[label]...)
			}
		}
	}
	return nil
}

func (l *loader) expandLists(plugin *plugin) error {
	for _, p := range plugin.params {
		if p.Input && p.Kind == param.KindList {
			paths, err := l.files.expand(Texts(p, p.String()))
			if err != nil {
				return err
			}
			if err := p.Set(listValue(paths)); err != nil {
				return plugin.errorf("%w", err)
			}
		}
	}
	return nil
}

// expandAxis also sets the cells of an axis of paths.
func (l *loader) expandAxis(axis *Axis, p param.Param) (err error) {
	if p.Input && p.Kind == param.KindList {
		for i, value := range axis.Values {
			paths, err := l.files.expand(Texts(p, value))
			if err != nil {
				return err
			}
			axis.Values[i] = listValue(paths)
		}
	} else if p.Input {
		axis.Values, err = l.files.expand(axis.Values)
	}
	if p.Input || p.Exec {
		axis.Cells = make([]string, len(axis.Values))
		for i, value := range axis.Values {
			axis.Cells[i] = l.files.asWritten(p, value)
		}
	}
	return err
}

// expandDataset makes a data set of each match of the first parameter that has a pattern. A further pattern names the
// file that goes with the match, such as its labels: its wildcards stand for what those of the first matched.
func (l *loader) expandDataset(plugin *plugin, axes []Axis) ([]Choice, error) {
	whole := plugin.choice()
	var patterned []int
	for i, p := range plugin.params {
		swept := slices.ContainsFunc(axes, func(a Axis) bool { return a.Param == p.Name && a.appliesTo(Datasets, plugin.label) })
		if p.Input && p.Kind == param.KindText && !swept {
			if _, ok := glob.Parse(p.String()); ok {
				patterned = append(patterned, i)
			}
		}
	}
	if patterned == nil {
		return []Choice{whole}, nil
	}
	first := patterned[0]
	matches, err := l.files.find(whole.Settings[first].Value)
	if err != nil {
		return nil, err
	}
	sets, companions := make([]Choice, len(matches)), map[string]bool{}
	for m, label := range labelsOf(matches) {
		if plugin.label != plugin.name {
			label = plugin.label + "/" + label
		}
		sets[m] = Choice{Name: whole.Name, Label: label, Settings: slices.Clone(whole.Settings)}
		sets[m].Settings[first].Value = matches[m].Path
		for _, i := range patterned[1:] {
			o := l.files.origins[whole.Settings[i].Value]
			pattern, _ := glob.Parse(whole.Settings[i].Value)
			companion, err := pattern.Like(matches[m])
			if err != nil {
				return nil, o.errorf("%s: %w", o.written, err)
			}
			l.files.remember(o, pattern, companion)
			sets[m].Settings[i].Value = companion.Path
			companions[companion.Path] = companions[companion.Path] || companion.Path != matches[m].Path
		}
	}
	// With *.csv and *.beats.csv, the first pattern finds the companions too.
	return slices.DeleteFunc(sets, func(set Choice) bool { return companions[set.Settings[first].Value] }), nil
}

// labelsOf names each match by the parts of its path that have wildcards. It leaves out the extension unless that
// alone tells two files apart. So a label, which is part of a job's key, stays when other files come or go.
func labelsOf(matches []glob.Match) []string {
	long, short, uses := make([]string, len(matches)), make([]string, len(matches)), map[string]int{}
	for i, match := range matches {
		long[i] = filepath.ToSlash(filepath.Join(match.Varying...))
		if long[i] == "" { // ** stood for no folder
			long[i] = filepath.Base(match.Path)
		}
		if short[i] = long[i]; filepath.Base(long[i]) == filepath.Base(match.Path) {
			short[i] = strings.TrimSuffix(long[i], ".gz")
			short[i] = strings.TrimSuffix(short[i], filepath.Ext(short[i]))
		}
		uses[short[i]]++
	}
	for i := range short {
		if uses[short[i]] > 1 || short[i] == "" {
			short[i] = long[i]
		}
		if strings.ContainsFunc(short[i], unicode.IsControl) {
			short[i] = fmt.Sprintf("%q", short[i])
		}
	}
	return short
}
