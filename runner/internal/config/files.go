package config

import (
	"encoding/json"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"flowtopo/param"
	"flowtopo/runner/internal/glob"
)

// Files is what a config's paths were before they became absolute and single.
type Files struct {
	origins  map[string]origin // by absolute path
	Patterns []Pattern
	exclude  []string        // paths and patterns
	excluded map[string]bool // the files that they stand for
}

type origin struct {
	place
	written string
	matched bool
}

// Pattern is a path with wildcards, and how many files it stood for.
type Pattern struct {
	Path    string `json:"path"`
	Written string `json:"written"`
	Matches int    `json:"matches"`
}

// Written returns a path as the config has it.
func (f *Files) Written(path string) string {
	if o, known := f.origins[path]; known {
		return o.written
	}
	return path
}

// Matched reports whether a pattern found the file. If such a file cannot be read, the config is not at fault.
func (f *Files) Matched(path string) bool { return f.origins[path].matched }

// ExcludeParam binds the key "exclude".
func ExcludeParam(v *[]string) param.Param {
	return param.Texts(v, "exclude", "files or patterns that the config's patterns pass over").AsInput()
}

func (f *Files) readExclusions(n *node) error {
	if n == nil {
		return nil
	}
	if err := set(ExcludeParam(&f.exclude), n); err != nil {
		return err
	}
	f.excluded = map[string]bool{}
	for _, path := range f.exclude {
		f.excluded[filepath.Clean(path)] = true
		if pattern, ok := glob.Parse(path); ok {
			matches, err := pattern.Find()
			if err != nil {
				return n.errorf("%s: %w", f.Written(path), err)
			}
			for _, match := range matches {
				f.excluded[match.Path] = true
			}
		} else if info, err := os.Lstat(path); err != nil || info.IsDir() { // a slip must not leave a file in the study
			return n.errorf("exclude: %s is no file, and no pattern such as lab/s07/*", f.Written(path))
		}
	}
	return nil
}

// locate makes text absolute if it is an input, or an argument of a command that names a file, be it after a sign
// of equality. A command's first word without a slash is left to the search of PATH.
func locate(p param.Param, text string, position int, at place) (string, error) {
	if text == "" || !p.Input && !p.Exec || p.Exec && position == 0 && filepath.Base(text) == text {
		return text, nil
	}
	_, value, _ := strings.Cut(text, "=")
	for _, written := range []string{text, value} {
		path := written
		if !filepath.IsAbs(path) {
			var err error
			if path, err = filepath.Abs(filepath.Join(at.dir, written)); err != nil {
				return "", at.errorf("%s: %w", p.Name, err)
			}
		}
		if info, err := os.Stat(path); p.Input || err == nil && !info.IsDir() {
			at.files.origins[path] = origin{place: at, written: written}
			return strings.TrimSuffix(text, written) + path, nil
		}
	}
	return text, nil
}

// asWritten returns a value of p with its paths as the config has them.
func (f *Files) asWritten(p param.Param, value string) string {
	texts := Texts(p, value)
	for i, text := range texts {
		if name, path, found := strings.Cut(text, "="); found && f.Written(text) == text {
			texts[i] = name + "=" + f.Written(path)
		} else {
			texts[i] = f.Written(text)
		}
	}
	if p.Kind == param.KindList {
		return listValue(texts)
	}
	return strings.Join(texts, "")
}

func listValue(texts []string) string {
	value, _ := json.Marshal(append([]string{}, texts...)) // strings always marshal
	return string(value)
}

// find returns the matches of a path, or none if it is no pattern.
func (f *Files) find(path string) ([]glob.Match, error) {
	pattern, ok := glob.Parse(path)
	if !ok {
		return nil, nil
	}
	o := f.origins[path]
	matches, err := pattern.Find()
	if err != nil {
		return nil, o.errorf("%s: %w", o.written, err)
	} else if matches == nil {
		return nil, o.errorf("no file matches %s (sought as %s)", o.written, path)
	}
	if found := (Pattern{path, o.written, len(matches)}); !slices.Contains(f.Patterns, found) {
		f.Patterns = append(f.Patterns, found)
	}
	if matches = slices.DeleteFunc(matches, func(m glob.Match) bool { return f.excluded[m.Path] }); len(matches) == 0 {
		return nil, o.errorf("every file that matches %s is excluded", o.written)
	}
	for _, match := range matches {
		f.remember(o, pattern, match)
	}
	return matches, nil
}

// remember notes how the config would have written a match: as the pattern, with the wildcards filled in.
func (f *Files) remember(o origin, pattern glob.Pattern, match glob.Match) {
	parts := strings.Split(filepath.ToSlash(o.written), "/")
	o.written = strings.Join(append(parts[:max(0, len(parts)-pattern.Depth())], filepath.ToSlash(match.Rest)), "/")
	o.matched = true
	f.origins[match.Path] = o
}

// expand returns the paths with each pattern replaced by its matches.
func (f *Files) expand(paths []string) ([]string, error) {
	var all []string
	for _, path := range paths {
		matches, err := f.find(path)
		if err != nil {
			return nil, err
		} else if matches == nil {
			all = append(all, path)
		}
		for _, match := range matches {
			all = append(all, match.Path)
		}
	}
	return all, nil
}
