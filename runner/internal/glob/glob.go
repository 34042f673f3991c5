// Package glob finds the files that a pattern such as lab/*/imu.csv stands for. Unlike filepath.Glob it tells what
// each wildcard matched, by which a file is labelled and its companions are found.
package glob

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"syscall"
)

const (
	separator = string(filepath.Separator)
	anyDepth  = "**"
)

var wildcard = regexp.MustCompile(`\*+|\?|\[[^\]]+\]|\{[^{}]*,[^{}]*\}`)

// Pattern is a folder, and the parts of a path below it, of which the first has a wildcard.
type Pattern struct {
	root  string
	parts []string
}

// Match is a file that a pattern stands for.
type Match struct {
	Path     string
	Rest     string   // of the path, from the first part with a wildcard on
	Varying  []string // the parts of the path that have a wildcard
	Captures []string // what each wildcard matched
}

// Parse reads an absolute path, and reports whether it is a pattern. A name that exists stands for itself,
// whatever signs it holds.
func Parse(path string) (Pattern, bool) {
	parts := strings.Split(path, separator)
	for i, part := range parts {
		if !wildcard.MatchString(part) {
			continue
		}
		if _, err := os.Lstat(strings.Join(parts[:i+1], separator)); err != nil {
			return Pattern{strings.Join(parts[:i], separator) + separator, parts[i:]}, true
		}
	}
	return Pattern{}, false
}

// Depth returns the number of parts from the first wildcard on.
func (p Pattern) Depth() int { return len(p.parts) }

// Find returns the matches in the order of their paths. As in a shell, a wildcard passes over hidden names.
func (p Pattern) Find() ([]Match, error) {
	parts := p.parts
	if parts[len(parts)-1] == anyDepth {
		parts = append(slices.Clip(parts), "*")
	}
	matches, err := p.walk(Match{}, parts)
	slices.SortStableFunc(matches, func(a, b Match) int { return strings.Compare(a.Path, b.Path) })
	return slices.CompactFunc(matches, func(a, b Match) bool { return a.Path == b.Path }), err
}

// Like returns the file that p stands for where its wildcards are those of another pattern's match.
func (p Pattern) Like(other Match) (Match, error) {
	rest, used := strings.Join(p.parts, separator), 0
	if count := len(wildcard.FindAllString(rest, -1)); count > len(other.Captures) {
		return Match{}, fmt.Errorf("it has %d wildcards, and the pattern that it goes with has %d", count, len(other.Captures))
	}
	rest = filepath.Join(".", wildcard.ReplaceAllStringFunc(rest, func(string) string {
		used++
		return other.Captures[used-1]
	}))
	return Match{Path: filepath.Join(p.root, rest), Rest: rest}, nil
}

func (p Pattern) walk(at Match, parts []string) ([]Match, error) {
	at.Path = filepath.Join(p.root, at.Rest)
	switch {
	case len(parts) == 0:
		if _, err := os.Lstat(at.Path); isAbsent(err) {
			return nil, nil
		}
		return []Match{at}, nil // one that cannot be read is a match too: it must fail, and not vanish
	case parts[0] == anyDepth:
		return p.descend(at, "", parts[1:])
	case !wildcard.MatchString(parts[0]):
		at.Rest = filepath.Join(at.Rest, parts[0])
		return p.walk(at, parts[1:])
	}
	form, err := compile(parts[0])
	if err != nil {
		return nil, err
	}
	entries, err := list(at.Path, strings.HasPrefix(parts[0], "."))
	var matches []Match
	for _, entry := range entries {
		captures := form.FindStringSubmatch(entry.Name())
		if captures == nil || len(parts) == 1 && isFolder(filepath.Join(at.Path, entry.Name())) {
			continue
		}
		found, err := p.walk(at.enter(entry.Name(), captures[1:]), parts[1:])
		if err != nil {
			return nil, err
		}
		matches = append(matches, found...)
	}
	return matches, err
}

// descend tries the parts in a folder and in all below it. It follows no link, as links can form a circle.
func (p Pattern) descend(at Match, folder string, parts []string) ([]Match, error) {
	matches, err := p.walk(at.enter(folder, []string{folder}), parts)
	if err != nil {
		return nil, err
	}
	entries, err := list(filepath.Join(at.Path, folder), false)
	for _, entry := range entries {
		if entry.IsDir() {
			found, err := p.descend(at, filepath.Join(folder, entry.Name()), parts)
			if err != nil {
				return nil, err
			}
			matches = append(matches, found...)
		}
	}
	return matches, err
}

func (m Match) enter(name string, captures []string) Match {
	return Match{
		Rest: filepath.Join(m.Rest, name), Varying: append(slices.Clip(m.Varying), name),
		Captures: slices.Concat(m.Captures, captures),
	}
}

func list(folder string, hidden bool) ([]fs.DirEntry, error) {
	entries, err := os.ReadDir(folder)
	if isAbsent(err) {
		return nil, nil
	}
	return slices.DeleteFunc(entries, func(e fs.DirEntry) bool { return !hidden && strings.HasPrefix(e.Name(), ".") }), err
}

func isAbsent(err error) bool {
	return errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR)
}

func isFolder(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.IsDir()
}

// compile gives each wildcard of one part of a path a group.
func compile(part string) (*regexp.Regexp, error) {
	expression, literals := "", wildcard.Split(part, -1)
	for i, sign := range wildcard.FindAllString(part, -1) {
		group := ".*"
		switch sign[0] {
		case '?':
			group = "."
		case '[':
			group = strings.Replace(sign, "[!", "[^", 1)
		case '{':
			group = strings.NewReplacer(",", "|", `\*`, ".*", `\?`, ".").Replace(regexp.QuoteMeta(sign[1 : len(sign)-1]))
		}
		expression += regexp.QuoteMeta(literals[i]) + "(" + group + ")"
	}
	form, err := regexp.Compile("(?s)^" + expression + regexp.QuoteMeta(literals[len(literals)-1]) + "$")
	if err != nil {
		return nil, fmt.Errorf("%s is not a valid pattern", part)
	}
	return form, nil
}
